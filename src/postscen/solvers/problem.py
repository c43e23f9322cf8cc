"""A scenario as the arrays that methods work on. Side 0 is the origins, side 1 the destinations."""

import math
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from postscen.model.network import FREE, NO_HUB, Lanes, Network, coordinates, network_of
from postscen.model.pricing import hub_indexes
from postscen.model.result import Plan
from postscen.model.scenario import ROLES, Role, Scenario
from postscen.model.tariff import SLACK, Band, Tariff
from postscen.solvers.kernels import trunk as columns
from postscen.solvers.kernels.simd import HUGE, WIDTH
from postscen.solvers.kernels.trunk import FEW_TARIFFS, Trunk, add_plan_trunks

SIDES = (0, 1)
INDEX = np.uint32  # unsigned, so that kernels skip the test for negative indexes

Hubs = tuple[np.ndarray, np.ndarray]  # a plan: each side's hub by office
Masks = tuple[np.ndarray, np.ndarray]  # each side's lanes, as booleans by office and hub


@dataclass(frozen=True)
class Side:
    offices: np.ndarray  # positions in the scenario, ordered so that neighbours share a vector
    volume: np.ndarray
    capacity: np.ndarray  # by hub, with the slack; HUGE if unlimited
    cost: np.ndarray  # [office, hub]: access and handling; 0 where not reachable
    reachable: np.ndarray  # the lanes that could be used if their hubs were large enough
    allowed: np.ndarray

    def loads(self, hubs: np.ndarray) -> np.ndarray:
        return np.bincount(hubs, self.volume, len(self.capacity))

    def fits(self, hubs: np.ndarray) -> bool:
        return bool((self.loads(hubs) <= self.capacity).all())


@dataclass(frozen=True)
class Problem:
    sides: tuple[Side, Side]
    trunks: tuple[Trunk, Trunk]  # the same prices, seen from each side
    tariffs: tuple[Tariff, ...]  # as the trunks number them
    constant: float
    ceiling: float  # no feasible plan costs more

    @property
    def hubs(self) -> int:
        return len(self.sides[0].capacity)

    @property
    def flows(self) -> int:
        return len(self.sides[0].volume) * len(self.sides[1].volume)

    @property
    def is_large(self) -> bool:
        """Whether pricing every flow on every trunk lane takes more than about a second."""
        return self.flows * self.hubs**2 > 3e9

    def softened(self, barred: float) -> "Problem":
        """A relaxation in which a flow that cannot travel pays only `barred`."""
        first, second = (trunk._replace(barred=float(barred)) for trunk in self.trunks)
        return replace(self, trunks=(first, second))

    def allowed(self) -> Masks:
        return self.sides[0].allowed.copy(), self.sides[1].allowed.copy()

    def fits(self, hubs: Hubs) -> bool:
        return self.sides[0].fits(hubs[0]) and self.sides[1].fits(hubs[1])

    def cost(self, hubs: Hubs, origin_table: np.ndarray | None = None) -> float:
        """The plan's cost, above the ceiling if it uses a barred trunk. Capacities are ignored."""
        if origin_table is None:
            origin_table = self.table(0, hubs[1], hubs[0][:, None] == np.arange(self.hubs))
        origins, destinations = (np.arange(len(side)) for side in hubs)
        delivery = self.sides[1].cost[destinations, hubs[1]].sum()
        return float(self.constant + origin_table[hubs[0], origins].sum() + delivery)

    def table(
        self, side: int, other_hubs: np.ndarray, lanes: np.ndarray | None = None
    ) -> np.ndarray:
        """[hub, padded office]: the cost of each lane given the other side's hubs; else HUGE."""
        lanes = self.sides[side].allowed if lanes is None else lanes
        table = padded(np.where(lanes, self.sides[side].cost, HUGE).T, HUGE)
        hubs = other_hubs.astype(INDEX)
        add_plan_trunks(self.trunks[1 - side], hubs, reach_of(lanes), table, rate_scratch())
        return table

    def lane_costs(self, side: int, other_hubs: np.ndarray) -> np.ndarray:
        """`table` by office and hub, and infinite where a lane cannot be used."""
        costs = self.table(side, other_hubs)[:, : len(self.sides[side].volume)].T
        return np.where(costs < self.trunks[0].barred, costs, np.inf)

    def typical_trunk(self) -> np.ndarray:
        """Each flow's cost on a lane of middling length and price."""
        trunk = self.trunks[0]
        volume = trunk.volume[:, : len(self.sides[1].volume)]
        lanes = np.flatnonzero((np.diff(trunk.first_band)[trunk.tariff] > 0) & (trunk.km > 0))
        if not lanes.size:
            return np.zeros(volume.shape)
        middle = lanes[np.argsort(trunk.km.flat[lanes], kind="stable")[len(lanes) // 3]]
        cost = self.tariffs[trunk.tariff.flat[middle]].cost(volume, trunk.km.flat[middle])
        return np.where(np.isfinite(cost), cost, cost.max(initial=0, where=np.isfinite(cost)))

    @cached_property
    def hub_ranks(self) -> np.ndarray:
        """[hub, other]: 0 for the hub itself, 1 for the nearest, and so on."""
        return self.trunks[0].km.argsort(1, kind="stable").argsort(1)

    @cached_property
    def nearest(self) -> Hubs:
        """The cheapest hubs when the trunk and capacities are ignored."""
        first, second = (np.where(s.allowed, s.cost, np.inf).argmin(1) for s in self.sides)
        return first, second


def padded(array: np.ndarray, fill: float = 0.0) -> np.ndarray:
    """A copy whose last axis is whole vectors, starting on a cache line."""
    width = -(-array.shape[-1] // WIDTH) * WIDTH
    result = aligned((*array.shape[:-1], width), array.dtype.type)
    result[..., : array.shape[-1]], result[..., array.shape[-1] :] = array, fill
    return result


def aligned(shape: tuple[int, ...], dtype: type = np.float64) -> np.ndarray:
    size = math.prod(shape) * np.dtype(dtype).itemsize
    memory = np.zeros(size + 64, np.uint8)
    start = -memory.ctypes.data % 64
    return memory[start : start + size].view(dtype).reshape(shape)


def aligned_copy(array: np.ndarray) -> np.ndarray:
    result = aligned(array.shape, array.dtype.type)
    result[...] = array
    return result


def counted_lists(mask: np.ndarray) -> np.ndarray:
    """Each row as a count followed by the positions that are set."""
    lists = np.empty((len(mask), mask.shape[1] + 1), INDEX)
    lists[:, 0], lists[:, 1:] = mask.sum(1), np.argsort(~mask, axis=1, kind="stable")
    return lists


def cheapest_lanes(costs: np.ndarray, count: int) -> np.ndarray:
    """Each office's `count` cheapest lanes among those with a finite cost."""
    return (costs.argsort(1, kind="stable").argsort(1) < count) & np.isfinite(costs)


def reach_of(lanes: np.ndarray) -> np.ndarray:
    return counted_lists(np.logical_or.reduceat(lanes, np.arange(0, len(lanes), WIDTH)))


def rate_scratch() -> np.ndarray:
    return aligned((FEW_TARIFFS, 2 * WIDTH))


def build_problem(scenario: Scenario) -> Problem:
    network = network_of(scenario)
    origins, destinations = (build_side(scenario, network, role) for role in ROLES)
    flows = scenario.flows[np.ix_(origins.offices, destinations.offices)]
    lanes = network.lanes["trunk"]
    tariff, tariffs = _distinct_tariffs(lanes)
    first_band = np.cumsum([0, *(len(t.bands) for t in tariffs)]).astype(INDEX)
    bands = np.array([_band_row(band) for t in tariffs for band in t.bands]).reshape(-1, 7)
    constant = float(network.fixed.sum())
    ceiling = constant + _dearest_trunk(flows, bands, lanes.km.max())
    ceiling += sum(side.cost.max(1).sum() for side in (origins, destinations))
    ceiling = ceiling * 1.001 + 1e-6

    def trunk(volume: np.ndarray, km: np.ndarray, tariff: np.ndarray) -> Trunk:
        volume = logs = padded(volume)
        if (bands[:, columns.EXPONENT] != 1).any():
            logs = padded(np.log(np.maximum(volume, 1e-300)))
        return Trunk(volume, logs, km.copy(), tariff.copy(), first_band, bands, 2 * ceiling)

    trunks = trunk(flows, lanes.km, tariff), trunk(flows.T, lanes.km.T, tariff.T)
    return Problem((origins, destinations), trunks, tariffs, constant, ceiling)


def build_side(scenario: Scenario, network: Network, role: Role) -> Side:
    offices = np.flatnonzero(network.volume[role] > 0)
    offices = _neighbours_together(offices, coordinates(scenario.offices))
    volume, hubs = network.volume[role][offices], np.arange(len(scenario.hubs))
    capacity = np.minimum(network.capacity[role] * (1 + SLACK), HUGE)
    cost = network.access_cost(role, offices[:, None], hubs) + np.outer(volume, network.handling)
    locked = network.locked[role][offices, None]
    reachable = np.isfinite(cost) & (capacity > 0) & ((locked == NO_HUB) | (locked == hubs))
    allowed = reachable & (volume[:, None] <= capacity)
    return Side(offices, volume, capacity, np.where(reachable, cost, 0.0), reachable, allowed)


def plan_of(scenario: Scenario, problem: Problem, hubs: Hubs) -> Plan:
    pairs = (sorted(zip(s.offices.tolist(), h.tolist())) for s, h in zip(problem.sides, hubs))
    return Plan(*({scenario.offices[o].id: scenario.hubs[h].id for o, h in p} for p in pairs))


def hubs_of(scenario: Scenario, problem: Problem, plan: Plan) -> Hubs:
    """The plan's hubs, with the nearest in place of any that cannot be used now."""
    found = []
    for side, role, nearest in zip(problem.sides, ROLES, problem.nearest):
        hubs = hub_indexes(scenario, plan, role)[side.offices]
        usable = (hubs != NO_HUB) & side.allowed[np.arange(len(hubs)), hubs]
        found.append(np.where(usable, hubs, nearest))
    return found[0], found[1]


def _neighbours_together(offices: np.ndarray, points: np.ndarray) -> np.ndarray:
    """Halves the map again and again, so that the offices in one vector want the same hubs."""
    if len(offices) <= WIDTH:
        return offices
    longest = np.ptp(points[offices], axis=0).argmax()
    ordered = offices[np.argsort(points[offices, longest], kind="stable")]
    half = -(-len(offices) // (2 * WIDTH)) * WIDTH
    return np.concatenate([_neighbours_together(p, points) for p in np.split(ordered, [half])])


def _distinct_tariffs(lanes: Lanes) -> tuple[np.ndarray, tuple[Tariff, ...]]:
    """Each lane's position among the distinct tariffs in use, and those tariffs."""
    forbidden = -3
    used, inverse = np.unique(np.where(lanes.allowed, lanes.tariff, forbidden), return_inverse=True)
    distinct: dict[tuple[Band, ...], int] = {}
    positions = []
    for index in used:
        bands = lanes.tariffs[index].bands if index >= 0 else (Band(),) if index == FREE else ()
        positions.append(distinct.setdefault(bands, len(distinct)))
    tariff = np.array(positions, INDEX)[inverse].reshape(lanes.km.shape)
    return tariff, tuple(Tariff("", bands) for bands in distinct)


def _band_row(band: Band) -> list[float]:
    trips_per_unit = 1 / band.vehicle_size / (1 + SLACK) if band.vehicle_size else 0.0
    rates = band.fixed, band.per_km, band.per_unit, band.per_unit_km
    return [band.top * (1 + SLACK), *rates, band.exponent, trips_per_unit]


def _dearest_trunk(flows: np.ndarray, bands: np.ndarray, km: float) -> float:
    if not bands.size:
        return 0.0
    carried, exponents = flows[flows > 0], bands[:, columns.EXPONENT]
    trip = bands[:, columns.FIXED] + bands[:, columns.PER_KM] * km
    unit = bands[:, columns.PER_UNIT] + bands[:, columns.PER_UNIT_KM] * km
    units = np.maximum(carried ** exponents.min(), carried ** exponents.max()).sum()
    extra_trips = (trip * bands[:, columns.TRIPS_PER_UNIT]).max() * carried.sum()
    return float(trip.max() * carried.size + extra_trips + unit.max() * units)
