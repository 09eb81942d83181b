"""Invitations, password links, lockouts and mail."""
