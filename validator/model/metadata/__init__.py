"""XMP metadata, the document information dictionary, and the standards that a file claims."""
