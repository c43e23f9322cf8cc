"""The compiled part of free routing."""
