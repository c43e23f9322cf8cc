"""A base network with a list of changes, and the editing of that list."""
