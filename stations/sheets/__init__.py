"""Stations in and out of CSV and XLSX files."""
