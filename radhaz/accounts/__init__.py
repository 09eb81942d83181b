"""The first admin, invitations, password links, lockouts, API tokens and mail."""
