"""The problem model, its loader, solving a batch, and slips."""
