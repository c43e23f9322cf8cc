"""Finding good plans by simulated annealing.

An anneal shifts, swaps and ejects offices on one side, against a table of costs given the other
side. Hubs may overflow at a penalty that adapts for each hub. A second search runs many short
anneals among a few nearby hubs, which repacks full ones. Plans also come from rounding the bound's
shares. If the search finds no packing, HiGHS finds one or proves that there is none.

Full hubs. Where capacity is dear, each side is also repacked with its hubs' prices from the
transport LP added to the costs. This also finds a first plan where the anneals find none.

Rules. The penalty of a hub that may overflow is capped at its price. With `same_hub` or counted
moves, one anneal changes both sides at once, and sends an office home when a move would pass the
limit.

Optional hubs. Once a set of hubs is fixed, the searches above apply. Moves that open, close or swap
one hub are ranked from the plan's tables, with the LP's prices on capacity, and the likeliest are
annealed in turn. Descents also start from random changes to neighbouring hubs, and from the hubs
that the bound finds likeliest. If an anneal empties a hub that is dear to close, or may not close,
it runs again with one office pinned there.

Pooled trunks. Long anneals change both sides at once, on the true price. They keep the volumes
between hubs, and each office's volume to each hub, so a move costs one pass over the hubs.

Days and products. A hub has a row of loads for each day, of all mail and of each product that it
has a limit for, and its penalty is on its excess over all rows. A day is dropped if another
surpasses it at every office, unless a hub may overflow. Long anneals price a pooled lane by a
smooth estimate of its mean price, and short ones then price the days one by one.

Large networks. In the first plan, the offices that would lose most at their second hub choose
first, or else the largest. Offices keep their starting hubs while there is room. Where trunks are
barred, the next try uses only central hubs that can all reach each other. The first try is made
even if the time is up. Tables skip each block of eight pairs that has no mail.
"""
