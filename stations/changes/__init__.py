"""The log of who changed what, its reading, and what a new version of the method moved."""
