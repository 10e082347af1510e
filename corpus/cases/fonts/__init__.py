"""Fonts, CMaps and glyphs."""
