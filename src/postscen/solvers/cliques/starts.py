"""The cliques that are likeliest to hold a good plan."""

from postscen.solvers.cliques.conflicts import Conflicts, can_take_floors
from postscen.solvers.cliques.listing import Listing, Node
from postscen.solvers.problem.sides import LaneMasks
from postscen.solvers.runtime.context import Context
from postscen.solvers.search.first_plan import central_clique


def likely_cliques(context: Context) -> list[LaneMasks]:
    """Their lanes, from the lowest floor up."""
    problem = context.problem
    if not can_take_floors(problem):
        hubs = central_clique(problem)
        return [(problem.sides[0].allowed & hubs, problem.sides[1].allowed & hubs)]
    same_hub = bool(problem.pairing and problem.pairing.tied.any())
    # An optional hub is paid for once, so it is likely to serve both directions.
    for is_tied in [True] if same_hub else [True, False] if problem.sites else [False]:
        conflicts = Conflicts.for_search(problem, is_tied)
        if found := _dives(Listing(context, conflicts)):
            return [conflicts.lanes(node.roles.free) for node in sorted(found)]
    return []


def _dives(listing: Listing) -> list[Node]:
    context, found = listing.context, list[Node]()
    params, clock = (
        context.params.cliques,
        context.clock.portion(context.params.cliques.listing_time_fraction),
    )
    while listing.is_open and not clock.should_stop():
        if listing.floors_taken > params.first_floors * (1 if found else params.patience):
            break
        if node := listing.dive():
            found.append(node)
    return found
