"""Several antennas: their sums, keep-outs and contours."""
