"""An order of work: from today's plan to another, in steps that each leave a feasible network.

`interim` gives the inputs in force meanwhile, `stages` the networks between the two plans, `search`
puts them in order, and `order` is what pages and reports read.
"""
