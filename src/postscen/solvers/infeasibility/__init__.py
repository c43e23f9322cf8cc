"""Whether a scenario has any plan, why not, and the extra capacity that would give it one.

`infeasible` is reported only with a proof: an arithmetic check, HiGHS on one side's packing or on
both sides with their barred trunks and rules, or a bound above the cost of the dearest conceivable
plan.

The extra capacity is the overflow of a plan that keeps every other rule. It is offered only after
that plan has been priced on the enlarged network and breaks no rule. It is found in three steps.

- Each side is packed alone, largest offices first, and then by a MILP that minimises its overflow.
  That settles the matter where every trunk can carry every flow, and is a lower bound otherwise.
- Where trunks are restricted, a greedy plan is built around each hub in turn. Placing an office
  closes the other side's lanes that its flows could not reach.
- If the best plan is still above the bound, one MILP takes both sides and the trunks.

The total is called the least only if it meets a bound. With a price for capacity, `exact` then
solves the enlarged network. It also solves the scenario with that price as the `overflow_cost` of
every hard hub, and the overflow of that plan is the cheapest fix.
"""
