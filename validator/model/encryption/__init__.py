"""How a file is encrypted, and what its permissions allow."""
