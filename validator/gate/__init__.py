"""What decides whether a run passes: settings, ignored rules and baselines."""
