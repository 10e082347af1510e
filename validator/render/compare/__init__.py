"""Compares two files by eye: which pages belong together, and where they differ."""
