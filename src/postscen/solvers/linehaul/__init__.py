"""Planning the trunk with the offices: fleets, modes and transfers.

An *arc* is a trunk lane on one of its offers. A *path* takes mail from one hub to another over one
arc, or over two with a transfer. Transfers that would pay one unpooled tariff twice over no less
distance are dropped. If no choice is left, the run is the same as one without them.

One anneal moves offices and routes on the true cost. It keeps the volumes by pair of hubs and by
lane, and looks up a fleet's price in a staircase. A move sends one pair another way, moves up to
two offices, or takes all mail off a few lanes and puts each pair back where it adds least. A lane
runs on its cheapest arc. Where lateness is priced, its speed is a move too.

Anneals start in turn from all mail passing through a few central hubs, from the best plan with a
hub emptied, and from the best few plans as they are. The searches in `search`, at each pair's least
rate, supply starts for full hubs and rank the sets of optional ones. Those sets are changed one
hub at a time, from the best set and from the next best few.

On a small network, `exact` has HiGHS solve the exported model. On a larger one the tree branches on
offices if no arc is pooled. Otherwise the rounds go on, as a tree over offices cannot close a gap
that lies in the vehicles.
"""
