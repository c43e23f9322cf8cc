"""An order of work: from today's plan to another, in steps that each leave a feasible network.

`interim` gives the inputs in force meanwhile, `stages` the networks between the two plans, `search`
puts them in order, and `order` is what pages and reports read.

Moves that save money and wait for no hub come first. An office moves once, straight to its final
hubs, so the first step can save less than re-planning alone. Locks and the limits on hubs hold only
for the finished plan, so a hub may open before another closes. Savings are in running costs,
against today, at the first year's volumes. Not every order is tried, so one may exist where none is
found.
"""
