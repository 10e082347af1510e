"""Opens encrypted files (ISO 32000-2, 7.6)."""
