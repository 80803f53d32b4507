"""Generate, grade and audit engineering problems."""
