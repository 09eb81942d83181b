"""Saves of many stations, made ready before the write lock is taken."""
