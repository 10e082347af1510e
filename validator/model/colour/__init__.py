"""Colour spaces, ICC profiles and output intents."""
