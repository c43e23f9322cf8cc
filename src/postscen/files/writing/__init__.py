"""Scenarios as files and as packed bytes."""
