"""Feeds damaged input to pdfvet: whole files, or one parser at a time."""
