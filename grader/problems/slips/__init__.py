"""The catalogue of slips that people make, for the audit, distractors and feedback."""
