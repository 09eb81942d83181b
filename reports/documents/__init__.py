"""A study as a file: the exhibit and all that goes into it, signs, maps, and their cache."""
