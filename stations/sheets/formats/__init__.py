"""From a file's bytes to rows of cells: CSV, .xlsx, .xls and .ods."""
