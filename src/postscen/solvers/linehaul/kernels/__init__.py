"""The compiled parts of the search for routes."""
