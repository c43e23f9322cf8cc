"""How plans are searched for. Temperatures are fractions of the cost per office, and a pair of
numbers is a range to draw from."""

from dataclasses import dataclass


@dataclass(frozen=True)
class Annealing:
    """One anneal of a whole plan."""

    rounds: int
    temperature: float  # the first
    last_temperature: float = 0.0005


@dataclass(frozen=True)
class RegionAnnealing:
    """One short anneal of the offices at a few nearby hubs."""

    hubs: tuple[int, int] = (10, 20)
    temperature: tuple[float, float] = (0.01, 0.5)
    cooling: float = 20.0  # the first temperature over the last
    rounds: int = 20
    moves_per_office: int = 10


@dataclass(frozen=True)
class Repacking:
    """One anneal of a side with prices on capacity."""

    rounds: int
    hubs: tuple[int, int] | None  # of a region; None for the whole side
    temperature: tuple[float, float] = (0.01, 0.15)
    price_factor: tuple[float, float] = (0.65, 1.0)
    cooling: float = 5.0
    moves_per_office: int = 3
    lanes: int = 16
    least_penalty: float = 0.3  # for an overload of one average office
    penalty_rate: float = 0.3
    tolerated: float = 0.3  # the share of the first rounds in which a hub may be overloaded


@dataclass(frozen=True)
class Recombining:
    """Choosing among the hubs' packings from many anneals of a side."""

    anneals: int = 30
    repacking: Repacking = Repacking(
        1000, None, (0.1, 0.3), (0.8, 1.2), 2.0, least_penalty=2.0, penalty_rate=0.1, tolerated=0.15
    )
    kept_per_hub: int = 100
    offered_per_hub: int = 10  # to the MILP; those that its LP finds best
    most_nodes: int = 200
    time_fraction: float = 0.15  # of the time left


@dataclass(frozen=True)
class LongAnnealing:
    """One anneal for each thread, on a few lanes of each office, as long as the time allows."""

    trial: Annealing = Annealing(9, 0.1, last_temperature=0.05)  # which times a round
    time_fraction: float = 0.35  # of the time left; an anneal that is cut short ends hot
    temperature: tuple[float, float] = (0.12, 0.35)
    last_temperature: float = 0.02
    lanes: tuple[int, int] = (4, 8)
    emptying: float = 0.4  # the share of the anneals that start with a hub emptied
    rounds_times_offices: int = 150_000  # at the least effort
    most_rounds_per_office: int = 12
    fewest_rounds: int = 20
    regions: int = 20
    regions_fraction: float = 0.1  # of the time left


@dataclass(frozen=True)
class OfficeSearch:
    """Moving offices among the hubs that are open."""

    moves_per_office: int = 30  # in a round
    paired_moves_per_office: int = 12  # on each side, where both sides move at once
    one_sided: int = 12  # of 32 paired moves, those that change one direction only
    one_sided_without_pairing: int = 24
    moves_per_call: int = 2_000_000  # the clock is checked between calls
    longest_paired_round: int = 20_000  # moves; a large network splits a longer one into calls
    nearby_hubs: int = 10
    ranked_hubs: int = 64  # once there is a plan, a network with twice as many prices no others
    far_too_dear: float = 3.0  # a lane, in times the cost of every office's cheapest lane
    region: RegionAnnealing = RegionAnnealing()
    rounds_per_region: int = 6  # of a whole anneal, for each regional one that follows it
    repair: Annealing = Annealing(60, 0.005)  # of the plan that the bound suggests
    repacking: tuple[Repacking, ...] = (Repacking(2000, None), *[Repacking(500, (8, 20))] * 8)
    recombining: Recombining = Recombining()
    long: LongAnnealing = LongAnnealing()
    quick_packing: Annealing = Annealing(100, 0.02)  # a start for HiGHS
    quick_packing_regions: int = 20
    regions_after_packing: int = 40
    barred_prices: tuple[float, ...] = (
        0.015,
        0.05,
        0.15,
        0.5,
        2.0,
    )  # of a flow, while no plan is known


@dataclass(frozen=True)
class HubSearch:
    """Opening, closing and swapping optional hubs."""

    first_tries: int = 8
    quick: Annealing = Annealing(4, 0.01)
    thorough: Annealing = Annealing(40, 0.04, last_temperature=0.008)
    long: Annealing = Annealing(200, 0.03, last_temperature=0.008)
    close_call: float = 0.5  # a set this near the best gets the thorough anneal
    lanes: int = 6  # an office
    region_hubs: int = 10  # around each hub that opens or closes
    patience: int = 12  # sets in a row that gain nothing, before a descent ends
    descents: int = 3  # from a shaken plan, in a later round
    sets_reconsidered: int = 4
    sets_listed: int = 8  # in the result, beside the best
    full: float = 0.9  # the fill above which a hub's room has a price
    spare_room: float = 1.08  # of a first set of hubs, over the mail
    nearest_swaps: int = 10  # for each open hub, or its part of `swaps_in_all`
    swaps_in_all: int = 500
    cells_per_call: int = 1_000_000  # moves × offices; the clock is checked between calls
    best_openings: int = 4  # that are swapped for any open hub
    office_worth: float = 0.3  # of the way from its cheapest open hub to the next


@dataclass(frozen=True)
class FewHubs:
    """Sets of a few hubs to start from, where trunks are pooled."""

    most: int = 30
    spare_room: float = 1.03  # of the largest hubs, over the mail
    candidates: int = 3  # that are priced for each hub that is added or replaced
    most_replaced: int = 6  # in a larger set, hubs are only added
    patience: int = 3  # further hubs in a row that gain nothing
    sets: int = 2
    close_call: float = 0.08  # how much dearer than the best plan a set may seem
    time_fraction: float = 0.08  # of the time left


@dataclass(frozen=True)
class Steadying:
    """Taking back moves that save next to nothing."""

    share_of_gap: float = 0.75  # that may be spent on fewer moves; the proof has the rest
    most_lanes: int = 2_000_000  # flows × hubs, up to which the proof leaves room for that
    time_fraction: float = 0.02  # of the time limit
    annealing: Annealing = Annealing(8, 0.005)
    charges: tuple[float, ...] = (1.0, 0.4, 0.15, 0.05, 0.01)  # on a move, of the money left
