"""One antenna's inputs, and what follows from them alone."""
