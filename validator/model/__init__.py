"""What the objects mean. Lazy facts, and no verdicts."""
