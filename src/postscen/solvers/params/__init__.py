"""The solvers' tuning, in groups. A run gets one `Params`, which its terms then adjust."""

from dataclasses import dataclass, replace
from typing import Any

from postscen.solvers.params import bound, others, schedule, search
from postscen.solvers.params import cliques as barred
from postscen.solvers.params import linehaul as routes


@dataclass(frozen=True)
class Params:
    large_work: float = 3e9  # flows × trunk lanes, past which pricing them all takes over a second
    table_work_per_call: int = 5_000_000  # blocks of flows × hubs, between looks at the clock
    first: schedule.FirstRound = schedule.FirstRound()
    later: schedule.LaterRounds = schedule.LaterRounds()
    before_branching: schedule.BeforeBranching = schedule.BeforeBranching()
    offices: search.OfficeSearch = search.OfficeSearch()
    hubs: search.HubSearch = search.HubSearch()
    few_hubs: search.FewHubs = search.FewHubs()
    steadying: search.Steadying = search.Steadying()
    ascent: bound.Ascent = bound.Ascent()
    lists: bound.Lists = bound.Lists()
    tight_packing: bound.TightPacking = bound.TightPacking()
    bins: bound.Bins = bound.Bins()
    tree: bound.Tree = bound.Tree()
    pair_prices: bound.PairPrices = bound.PairPrices()
    hub_prices: bound.HubPrices = bound.HubPrices()
    lane_prices: bound.LanePrices = bound.LanePrices()
    row_weights: bound.RowWeights = bound.RowWeights()
    linehaul: routes.Linehaul = routes.Linehaul()
    cliques: barred.Cliques = barred.Cliques()
    paper: others.Paper = others.Paper()
    free_routing: others.FreeRouting = others.FreeRouting()
    remedies: others.Remedies = others.Remedies()

    def changed(self, **groups: dict[str, Any]) -> "Params":
        """Such as `changed(lists={"longest": 2})`."""
        changes = {name: replace(getattr(self, name), **new) for name, new in groups.items()}
        return replace(self, **changes)


USUAL = Params()
