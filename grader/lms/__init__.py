"""Other systems' question and gradebook formats."""
