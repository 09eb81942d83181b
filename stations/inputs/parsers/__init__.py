"""Typed text to values. The form, the admin, sheets and the command line all come through here."""
