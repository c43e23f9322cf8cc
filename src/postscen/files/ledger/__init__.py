"""A ledger in its owner's words, read as actuals.

`layout` finds its lines and columns, `amounts` reads those that are meant, `conversion` brings
them to the scenario's period and currency, and `matching` gives each line a part of the cost.
"""

LEDGER = "ledger"  # the name of its table, and the start of its questions' keys
