"""The paper's α: each consignment is priced alone on all three legs, and picks its own hubs.

These prices differ from the main model's unless tariffs are linear. So the cost stands beside that
of the best plan found with one hub for each office, at the same prices.

Locks, home offices, overflow, lateness, carbon and zones apply, and so do fleets on collection and
delivery. `same_hub`, limits and costs on moves, optional hubs, pooled tariffs, fleets on the trunk,
modes, transfers, fixed routes, `hub_products` and plans for the days are refused.
"""
