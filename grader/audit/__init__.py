"""Checking published answer keys."""
