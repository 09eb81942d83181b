"""The manual in docs/, served at /help/."""
