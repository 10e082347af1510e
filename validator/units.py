"""Lengths. A point is 1/72 inch (ISO 32000-1, 8.3.2.3)."""

MM_PER_INCH = 25.4
MM_PER_POINT = MM_PER_INCH / 72
