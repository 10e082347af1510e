"""Decodes JBIG2 data (ITU-T T.88), as PDF embeds it (ISO 32000-1, 7.4.7)."""
