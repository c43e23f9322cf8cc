"""Each rule's multipliers. `in_use.py` picks those that a problem needs.

Moves. `max_moves` adds a price to each move, set so that the expected count fits, and takes price ×
limit off the bound.

Overtime. A knapsack that may overflow pays for each bin beyond its room, and its hub has no λ.

Optional hubs. Such a hub's term is min(0, F + its two knapsacks), in which the home office always
counts. F is its fixed cost, plus the share of its opening cost or less that of its closing cost,
and so may be negative. `max_hubs` and `max_opened` are prices on opening, and `max_closed` is a
reward. Where few hubs must hold all the mail, a covering knapsack over the hubs adds a price for
each. The proof also bounds each hub's opening and closing, which removes most candidates. Each
office has a temperature in proportion to its volume and trunk cost. `exact` branches first on the
hub whose doubt moves the most mail the furthest, as choosing between two hubs side by side gains
nothing.

Pooled lanes. Each flow has a price of its own on each pooled lane. After each sweep the prices move
by the logarithms of the flows' shares, and isotonic regression brings them back within the lane's
concave price g. `exact` branches only once the gap is narrow or few lanes are left. Past the limits
of `LanePrices`, lanes are bounded as arcs are, without a tree.

Arcs. Each flow has a price on each arc, and takes its cheapest path by itself. On an unpooled arc
that is its true price. A pooled arc costs at least the least of a few lines a + b × V, which pass
through the loads at which vehicles or bands are full. After each sweep the prices are brought back
within those lines, day by day. Each arc mixes its lines with its least rate, in the proportion that
suits its volume. A transfer capacity has a price of its own.

Days and products. After each sweep, the weights of a hub's rows move towards those that the shares
fill most. A pooled lane's mean price is at least g(β × V) / β, where β is the most that any flow's
day is above its mean. A tariff of one band keeps its mean trips instead: at least V / size, and at
least the share of days on which the rarest flow has mail.
"""
