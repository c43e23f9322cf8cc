"""A scenario as the arrays that methods work on."""
