"""Warnings about input that can be read, but is probably not what was meant.

These checks never refuse a file.
"""
