"""The density at a point, and the searches over it."""
