"""Antennas and their keep-out zones on the ground."""
