"""Pure SI functions that formulas may call."""
