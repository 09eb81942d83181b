"""A site's terrain, buildings and picture: reading their files, and what is kept of them."""
