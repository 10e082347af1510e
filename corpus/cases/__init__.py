"""For every rule, a file that breaks it and one that keeps it."""
