"""Pixels: pages, ink plates and comparison. The only package that touches PDFium."""
