"""Many files: finding them, workers and the results store."""
