"""Limits, citations, envelopes and the bulletin's formulas."""
