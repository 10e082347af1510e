"""The parts of the comparison with the Arlington PDF Model."""
