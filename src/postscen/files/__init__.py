"""Reading and writing scenario tables.

Every sheet, column and row is used, or reported as left out. That is a warning if it may hold a
volume, capacity, price, distance or lock, and otherwise a note. Where a file has two readings, the
reader asks, and its message gives the command line's option in full. Error cells, formulas without
a stored value, and a dash or N/A for a capacity are refused, since any guess could be silently
wrong.
"""
