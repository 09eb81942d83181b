"""Results as they are printed: rounding, tables and JSON."""
