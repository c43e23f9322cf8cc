"""Bundled cities and country outlines."""
