"""Figures to start from, until the user enters the real ones."""
