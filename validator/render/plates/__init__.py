"""Ink plates: a page separated as a press would print it, and what is measured on that."""
