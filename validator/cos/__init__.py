"""The file: objects, cross-references, revisions, filters, decryption and recovery."""
