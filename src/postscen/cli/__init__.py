"""The postscen command."""
