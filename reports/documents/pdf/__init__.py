"""HTML to PDF with WeasyPrint, and the typeface that figures are measured in."""
