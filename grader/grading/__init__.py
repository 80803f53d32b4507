"""Answer files, marking and item analysis."""
