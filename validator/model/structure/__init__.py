"""Logical structure and tagged PDF (ISO 32000-1, 14.7 to 14.9)."""
