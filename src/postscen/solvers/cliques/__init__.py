"""Where trunk lanes are barred: the sets of hubs that can all reach each other.

Where all offices write to each other, the hubs in use must form such a set, which is a *clique*. A
hub with barred trunks is idle, or the hubs at their other ends are, or it shares one office with
one of them. Splitting on these cases lists the cliques. Each split gets a quick bound, its *floor*,
and sets without room for the mail are dropped. The floor of all hubs is also a run's first bound.

The cliques with the lowest floors get a search each. If the floors explain enough of the gap, both
methods solve each clique as a network of its own. If every clique is infeasible, so is the network.
This proof needs most of the mail to be at offices that all write to each other. The other offices
may then use any hub.
"""
