"""The reports of a comparison, one format a file."""
