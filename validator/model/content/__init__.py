"""Content streams: what they use (`use.py`) and what they paint (`paints.py`)."""
