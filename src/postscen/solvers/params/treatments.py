"""How optional hubs, pooled trunks, routes and cliques change the tuning. They combine."""

from dataclasses import replace

from postscen.solvers.params import Params
from postscen.solvers.params.bound import Cooling, Warming
from postscen.solvers.params.search import Annealing


def for_optional_hubs(params: Params) -> Params:
    """Most of the search goes on sets of hubs, and lists change as hubs open and close."""
    wide = (Annealing(200, 0.05),)
    warming = Warming(least_gap=0.01, hot_per_gap=1.0, hottest=0.1, cold_per_gap=0.0)
    return _without_usual_searches(params).changed(
        first={
            "proves_paper_bound": False,
            "second": wide,
            "second_until": 0.0,
            "fruitless_descents_for_exact": 1,  # the bound's hints find better sets sooner
            "cooling": Cooling(hot=0.05, cold=0.001, sweeps=60, proofs=3, time_fraction=0.75),
            "proofs_when_large": 3,
        },
        later={
            "wide": wide,
            "wide_only_when_full": True,
            "regions": 10,
            "cooling": Cooling(hot=0.02, cold=0.0003, sweeps=40, proofs=3, time_fraction=0.7),
        },
        before_branching={"few_lanes": 4000, "narrow_gap": 0.004},
        ascent={"warming": warming, "sweeps_per_proof": (7.0, 7.0)},
        lists={"depth": 12.0, "sweeps_per_listing": 3},
        bins={"fineness": 8},
        tree={
            "proofs_per_node": 3,
            "sweeps_per_proof": 6,
            "hot_per_gap": 0.8,
            "hot": (0.001, 0.015),
            "cold_per_gap": 0.2,
            "cold": (0.0002, 0.001),
            "follows_node": True,
            "bins_per_office": params.bins.first,
        },
    )


def for_pooled_trunks(params: Params) -> Params:
    """Plans differ widely, so most time goes on long anneals. A flow off the short lists pays a
    pooled lane only its lowest rate, so the lists are long."""
    no_warming = Warming(hottest=0.0, warmest_cold=0.0)
    return _without_usual_searches(params).changed(
        first={
            "quick": (Annealing(20, 0.02),),
            "descents_until": 0.2,
            "long_efforts": (1, 2, 4, 4),
            "cooling": Cooling(hot=0.1, cold=0.002, sweeps=120, proofs=4, time_fraction=0.8),
            "proofs_when_large": 4,
            "proofs_when_full": 4,
        },
        later={
            "most_effort": 8,
            "long_anneals": 3,
            "cooling": Cooling(hot=0.02, cold=0.001, sweeps=60, proofs=3, time_fraction=0.5),
            "colder": 0.0,
        },
        before_branching={"most_rounds": 8, "few_lanes": 120, "narrow_gap": 0.005},
        ascent={
            "warming": no_warming,
            "warming_when_full": no_warming,
            "follows_root": False,  # its shares are too mixed to suggest a plan
            "sweeps_per_proof": (params.ascent.sweeps_per_proof[0], 7.0),
        },
        lists={"most_pairs": 8_000_000, "depth": 40.0},
    )


def for_stepped_prices(params: Params) -> Params:
    """A step between bands is smaller than a whole truck, so plans settle in a narrower range."""
    long = replace(
        params.offices.long, temperature=(0.11, 0.19), last_temperature=0.05, lanes=(4, 6)
    )
    return params.changed(offices={"long": long})


def for_routes(params: Params, pools: bool, is_tiny: bool) -> Params:
    """Routes have one kind of anneal. Without pooled arcs the bound is nearly exact, and its
    shares lead to good plans."""
    searches = for_pooled_trunks(params)
    if not pools:
        first = replace(searches.first, cooling=params.first.cooling)
        later = replace(searches.later, cooling=params.later.cooling, colder=params.later.colder)
        return replace(params, first=first, later=replace(later, long_anneals=3))
    return searches.changed(
        first={
            "quick": (Annealing(100, 0.02),),
            "long_efforts": (1, 1, 1, 2, 2, 2),
            "long_anneals_for_exact": 6,
            "long_until": 0.2,
            "cooling": Cooling(hot=0.1, cold=0.004, sweeps=100, proofs=3, time_fraction=0.45),
        },
        later={
            "most_effort": 2 if is_tiny else 16,
            "most_stalled": params.later.most_stalled * (2 if is_tiny else 5) // 3,
            "long_anneals": 6,
            "cooling": Cooling(hot=0.02, cold=0.002, sweeps=60, proofs=2, time_fraction=0.35),
        },
        before_branching={"most_rounds": 0},
    )


def for_a_clique(params: Params) -> Params:
    """Most cliques are soon ruled out, so the first round is short."""
    first = params.first
    return params.changed(
        first={
            "proves_paper_bound": False,
            "second": (),
            "second_regions": 0,
            "vacating_tries": 0,
            "fruitless_descents": 0,
            "fruitless_descents_for_exact": 0,
            "long_efforts": (),
            "quick": first.quick or first.second,
            "cooling": replace(first.cooling, sweeps=first.cooling.sweeps // 4, proofs=3),
            "proofs_when_full": 3,
        }
    )


def _without_usual_searches(params: Params) -> Params:
    """They move one office at a time against fixed tables, which gains little in either case."""
    bins = params.bins.first
    return params.changed(
        first={
            "quick": (),
            "quick_regions": 0,
            "second": (),
            "second_regions": 0,
            "vacating_tries": 0,
        },
        later={"wide": (), "on_short_lists": (), "regions": 0},
        before_branching={"tries_without_crowding": False},
        lists={"shortest": 6, "widen": False},
        bins={"per_effort": bins, "most_per_office": bins},
    )
