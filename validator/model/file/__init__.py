"""Facts about the file as a container: its frame, cross-references, streams and sizes."""
