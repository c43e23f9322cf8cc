"""How routes are searched for and bounded. Temperatures are fractions of a usual lane's price."""

from dataclasses import dataclass


@dataclass(frozen=True)
class Linehaul:
    # The tables.
    most_days: int = 24  # that are priced one by one; of more, a sample is
    staircase_loads: float = 4.0  # of the largest vehicle, up to which every mix is listed
    most_steps: int = 256
    cells_in_all: int = 100_000  # of the staircases' indexes, so that they stay in the cache
    detour: float = 6.0  # times the least rate, past which a way is not tried
    fewest_ways: int = 4
    most_ways: int = 40
    few_hubs: int = 5  # up to here every move of an office is priced
    greatest_gain: float = 0.4  # in usual lanes, beside the office's own mail at the usual rate
    lanes: int = 6  # an office

    # One round of an anneal.
    office_moves: float = 4.0  # for each office and side
    route_moves: float = 12.0  # for each pair of hubs with mail
    rebuilds: float = 0.7  # likewise
    ways_per_piece: int = 250_000  # hubs³, for each look at the clock within a round
    rebuilt_lanes: int = 3
    penalty_step: float = 1.3
    penalty_range: float = 1e12  # by which a penalty could rise in an anneal, however short
    repairs: int = 30

    # The anneals.
    hot: tuple[float, float] = (0.25, 0.45)
    gathered: tuple[float, float] = (0.1, 0.22)  # from mail that passes through a few hubs
    centres: tuple[int, ...] = (1, 2, 1, 0, 3, 1, 2)  # their numbers, in turn
    centre_noise: float = 1.25
    tries: int = 3  # short anneals in place of a long one
    reheated: tuple[float, float] = (0.08, 0.18)
    repaired: tuple[float, float] = (0.02, 0.05)  # from the plan that the bound suggests
    cold: float = 0.03
    soft_share: float = 0.4  # of the anneals, in which what is barred starts cheap
    soft_until: float = 0.6  # of such an anneal
    quick_rounds: int = 40
    quick_time_fraction: float = 0.04  # of the time left, as are the other fractions
    rounds: int = 250  # at the least effort
    size_squared_per_round: int = 10  # offices on both sides and pairs of hubs; small ones need few
    time_fraction: float = 0.2
    tiny: int = 2500  # flows × pairs of hubs, up to which a few short rounds find the best plan
    kept_plans: int = 4
    linear_descents: int = 2  # through sets of optional hubs, in a row that gain nothing
    linear_until: float = 0.5  # of the time; what is left of those descents follows the bound
    sets_tried: int = 6  # of optional hubs, in a row that gain nothing
    sets_tried_later: int = 32  # likewise, once there is a bound
    rival_sets: int = 3  # the next best, whose own moves are tried too
    close_call: float = 0.01  # a set this near the best plan gets a longer anneal
    small_gain: float = 0.05  # below this, direct lanes get a run of their own
    direct_time_fraction: float = 0.5

    # The bound.
    most_arc_prices: int = 40_000_000  # flows × arcs, past which offices share prices in groups
    most_path_prices: int = 200_000_000  # flows × paths, likewise
    path_prices_a_second: int = 6_000_000  # of the time limit, so that a short run gets its bound
    flow_prices_a_second: int = 2_000_000  # likewise: groups × offices × pairs of hubs
    fixed_prices_factor: int = 40
    fewest_groups: int = 16  # with fewer, each pair of hubs keeps its least rate
    most_paths: int = 2_000_000
    prices_worth_sharing: int = 200_000
    price_step: float = 1.0  # as a multiple of the flows' temperature for a unit of volume
    first_weight: float = 0.7
    most_milp_columns: int = 12_000  # up to which `exact` hands the whole model to HiGHS
    milp_time_fraction: float = 0.7
