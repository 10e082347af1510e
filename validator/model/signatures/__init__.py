"""Digital signatures: what they cover, and whether they are intact (ISO 32000-2, 12.8)."""
