"""Checking a filed study: its logic and its wording."""
