"""Wiring: settings, URLs, commands, accounts and upkeep."""
