"""The inventory for programs. radhaz/api/ mounts these routes, and knows who is calling."""
