"""Compiled loops over arrays. They allocate nothing and release the interpreter lock."""
