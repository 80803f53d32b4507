"""Whole jobs, from input files to output folder, shared by the command line and Python."""
