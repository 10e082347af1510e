"""Loads the rules, walks the model and gathers findings."""
