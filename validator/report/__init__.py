"""Turns a finished report into text, JSON, HTML and the formats that CI systems read."""
