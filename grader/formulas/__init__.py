"""Parsing, checking, evaluating and typesetting formulas."""
