"""Each rule's multipliers. `in_use.py` picks those that a problem needs."""
