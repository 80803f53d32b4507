"""Reading, rounding and printing numbers and units."""
