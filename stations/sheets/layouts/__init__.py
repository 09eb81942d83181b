"""Where a table lies among the cells: its direction, its header, and rows that are no stations."""
