"""The one writer of stations and sites, behind services.py."""
