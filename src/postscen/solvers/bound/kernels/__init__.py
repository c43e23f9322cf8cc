"""The bound's compiled loops."""
