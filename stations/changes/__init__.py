"""What changed at a station: by a person's edit, or by a new version of the method."""
