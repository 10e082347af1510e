"""Parts that several cases share, built in code."""
