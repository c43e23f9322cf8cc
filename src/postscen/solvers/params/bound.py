"""How the bound is raised. Any values give a valid bound; these give a high one soon.

Temperatures are fractions of the cost per office.
"""

import math
from dataclasses import dataclass


@dataclass(frozen=True)
class Cooling:
    hot: float
    cold: float
    sweeps: int
    proofs: int
    time_fraction: float  # of the time left; sweeps are skipped to reach `cold` within it


@dataclass(frozen=True)
class Warming:
    """A multiplier moves about one temperature a sweep, so a wide gap needs higher ones."""

    least_gap: float = 0.0
    hot_per_gap: float = 2.0
    hottest: float = 0.3
    cold_per_gap: float = 0.1
    warmest_cold: float = 0.02


@dataclass(frozen=True)
class Lists:
    """The hubs of each office that a sweep works on."""

    shortest: int = 4
    longest: int = 12
    depth: float = 40.0  # a lane whose share is below e^−depth is left off
    most_messages: int = 80_000_000  # a side, before the lists of a block of offices are merged
    most_pairs: int = 0  # flows × pairs of hubs; if set, lists are as long as this allows
    widen: bool = True  # while the gap is wide
    longest_wide: int = 20
    wide_depth: float = 12.0
    fewest_wide_sweeps: int = 40  # that there must be time for, unless the first gap was very wide
    sweeps_per_listing: int = 0  # 0 renews them only at proofs


@dataclass(frozen=True)
class Ascent:
    wide_gap: float = 0.01
    very_wide_gap: float = 0.08
    warming: Warming = Warming()
    warming_when_full: Warming = Warming(hot_per_gap=6.0, hottest=1.0)
    full: float = 0.05  # hubs count as full where an office's room is worth more
    first_room_cost: float = 0.55  # of its worth; at the whole, too many lanes tie for the lists
    repacking_gap: float = 0.007  # above this, full hubs may have kept the search from better plans
    follows_root: bool = True  # whether the search tries the plan that the root's shares suggest
    sweeps_per_proof: tuple[float, float] = (0.0, math.inf)  # limits on its estimated cost
    most_priced_lanes: int = 2_000_000  # flows × hubs; up to here a proof prices them all
    far_margin: float = 10.0  # temperatures by which a lane must be dearer to go unpriced
    crowding_step: float = 1.5  # over-relaxed; Sinkhorn's own step is 1
    most_crowding_prices: int = 30_000_000  # a side; larger networks do without
    most_early_prices: int = 100_000_000  # flows × tariffs, up to which there is an early bound
    early_trunk_parts: tuple[float, ...] = (1.0, 0.7, 0.4, 0.2)  # of the trunk, that it tries
    skips_below: float = 0.7  # the share of blocks of flows with mail, for the others to be skipped
    most_pairs_for_lending: int = 400_000_000  # flows × pairs of hubs, to lend those prices
    sweeps_without_crowding: int = 40  # in the trial of whether those prices help
    work_per_call: int = 100_000_000  # lane pairs; the clock is checked between calls
    work_worth_sharing: int = 500_000


@dataclass(frozen=True)
class TightPacking:
    """Where hubs hold a few offices each, and the gap lies in how those fit together."""

    least_gap: float = 0.015
    most_spare: float = 0.05  # room, as a part of a side's mail
    most_offices_per_hub: float = 6.0
    most_pairs: int = 16_000_000  # flows × pairs of hubs, as the lists hold every lane
    bins_per_office: int = 512
    fineness: int = 8
    cooling: Cooling = Cooling(hot=0.15, cold=0.005, sweeps=80, proofs=2, time_fraction=0.8)
    steps: tuple[float, ...] = (0.3, 0.3, 0.2)  # in the price of room: gap over spare room
    least_spare: float = 0.003  # for that ratio
    temperatures: tuple[float, float] = (0.2, 0.06)  # of each trial
    sweeps: int = 8
    time_fraction: float = 0.3  # of the time left, after which no more prices are tried


@dataclass(frozen=True)
class Bins:
    """A knapsack rounds volumes down to bins."""

    first: int = 64  # an office
    per_effort: int = 256
    most_per_office: int = 1024
    fewest: int = 128  # a hub
    most: int = 16_384
    most_in_all: int = 20_000_000
    most_cells: int = 4_000_000  # of one hub's table in a proof
    fineness: int = 1  # a proof's bins for each of a sweep's
    fineness_when_full: int = 16
    sure_share: float = 0.7  # above which an office counts towards an overload that bins miss
    missed_part_of_gap: float = 0.3  # narrow bins slow every sweep, so it must be worth this
    missed_part_of_cost: float = 0.002  # and this


@dataclass(frozen=True)
class Tree:
    proofs_per_node: int = 2
    sweeps_per_proof: int = 8
    hot_per_gap: float = 10.0  # a node's first temperature,
    hot: tuple[float, float] = (0.004, 0.03)  # within these limits
    cold_per_gap: float = 1.0  # and its last
    cold: tuple[float, float] = (0.0004, 0.003)
    follows_node: bool = False  # whether that gap is the node's own, or the root's
    bins_per_office: int = 512
    regions: int = 20  # polished after each search from a node
    least_barred_use: float = 0.1  # of each end of a barred trunk, in offices, to branch on it
    most_state_bytes: int = 150 * 2**20  # of parents' multipliers; later nodes take the root's
    most_working_bytes: int = 1200 * 2**20  # of nodes being solved; threads share a larger one
    most_node_bytes: int = 100 * 2**20  # past this the tree goes depth first, which adds no nodes
    most_copied_bytes: int = 300 * 2**20  # of a node's terms, past which there is no tree


@dataclass(frozen=True)
class PairPrices:
    """Weights are shares of the temperature, beside that of the office's flows."""

    tied_weight: float = 1.0
    move_weight: float = 0.5
    least_weight: float = 0.2
    longest_step: float = 10.0  # of the price of a move, in temperatures


@dataclass(frozen=True)
class HubPrices:
    """For optional hubs. A heat is a multiple of an average office's temperature."""

    knapsack_heat: float = 0.8
    hub_heat: float = 15.0
    momentum: float = 0.9  # of the drift in the price of room
    near: float = 5.0  # temperatures of v, within which a lane takes room and is priced more often
    sweeps_per_near_pricing: int = 3
    sweeps_per_full_pricing: int = 9
    unlikely: float = 1e-3  # the chance of being open below which a hub gets the fewest bins
    least_doubt: float = 0.03  # in that chance, below which the tree branches on offices
    cover_bins: int = 400
    cover_heat: float = 0.5  # of the hubs' temperature
    most_hubs_covering: int = 15  # where more are needed, rounding leaves the cover too weak


@dataclass(frozen=True)
class LanePrices:
    """For pooled lanes."""

    most: int = 160_000_000  # flows × lanes; past any of these limits, the prices are on arcs
    most_in_use: int = 4_000_000  # counting only the lanes between hubs that may be used
    most_in_steps: int = 20_000  # likewise, for a tariff in steps
    step: float = 1.8  # over-relaxed, as a multiple of the flows' temperature for a unit of volume


@dataclass(frozen=True)
class RowWeights:
    """For hubs with several loads. A logit moves by these times its row's fill below the most."""

    first_step: float = 30.0  # from the best plan
    step: float = 6.0  # in each sweep
