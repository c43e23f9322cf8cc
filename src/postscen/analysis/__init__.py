"""Breakdowns, comparisons and studies as plain tables."""
