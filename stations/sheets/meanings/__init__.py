"""Which field each column holds, and in what unit."""
