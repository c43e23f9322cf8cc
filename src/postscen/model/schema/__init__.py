"""The tables' columns, the values that they may hold, and the hash of a scenario."""
