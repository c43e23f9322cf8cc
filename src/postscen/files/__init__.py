"""Reading and writing scenario tables."""
