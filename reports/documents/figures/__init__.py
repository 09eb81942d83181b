"""Vector figures, drawn from a study. The same SVG goes on the page and into the PDF."""
