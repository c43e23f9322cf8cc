"""Figures and maps drawn from analysis tables."""
