"""Issuing, approving and withdrawing revisions, and how they compare with the present."""
