"""Functions of types 0, 2, 3 and 4: what they state, where they are used, and their values."""
