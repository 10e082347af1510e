"""Images: their dictionaries, the headers of their codecs, and their samples."""
