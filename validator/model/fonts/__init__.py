"""Fonts: what each character code selects, how wide it is and which text it stands for."""
