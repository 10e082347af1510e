"""Embedded font programs, read only as far as the glyphs shown need."""
