"""Reading each form of input, and the index on disk."""
