"""The one way to run long work and show its progress."""
