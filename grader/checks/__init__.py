"""Linting and stress-testing problems before students see them."""
