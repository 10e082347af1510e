"""The dictionary tables: their format, their compiler, and the walk that holds a file against them."""
