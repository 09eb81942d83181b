"""What the settings read from the environment, and how each value is refused."""
