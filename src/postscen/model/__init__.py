"""Frozen scenarios, plans and results, with the rules that validate and price them."""
