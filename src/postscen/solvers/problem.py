"""A scenario as the arrays that methods work on. Side 0 is the origins, side 1 the destinations."""

from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from postscen.model.costs.network import NO_HUB, NO_OFFICE, Network, coordinates, network_of
from postscen.model.costs.pricing import hub_indexes
from postscen.model.result import Plan
from postscen.model.scenario import ROLES, Role, Scenario
from postscen.model.tariff import SLACK, Band, Tariff
from postscen.solvers.arrays import INDEX, padded, rate_scratch, reach_of
from postscen.solvers.endless_trunks import VastTrunks
from postscen.solvers.kernels import trunk as columns
from postscen.solvers.kernels.simd import HUGE, WIDTH
from postscen.solvers.kernels.trunk import Trunk, add_plan_trunks
from postscen.solvers.pairing import Pairing
from postscen.solvers.pooling import Pooling
from postscen.solvers.sites import Sites
from postscen.solvers.surcharges import surcharges_of
from postscen.solvers.trunk_tables import band_table, dearest_trunk, distinct_tariffs, with_carbon

SIDES = (0, 1)

PlanArrays = tuple[np.ndarray, np.ndarray]  # each side's hub by office
LaneMasks = tuple[np.ndarray, np.ndarray]  # each side's lanes, as booleans by office and hub


@dataclass(frozen=True)
class Side:
    offices: np.ndarray  # positions in the scenario, ordered so that neighbours share a vector
    volume: np.ndarray
    capacity: np.ndarray  # by hub, with the slack; HUGE if unlimited or it may overflow
    cost: np.ndarray  # [office, hub]: access and handling; 0 where not reachable
    reachable: np.ndarray  # the lanes that could be used if their hubs were large enough
    allowed: np.ndarray
    threshold: np.ndarray  # by hub: the load above which it overflows; `capacity` if that is hard
    overflow_price: np.ndarray  # by hub; infinite if its capacity is hard

    @cached_property
    def soft(self) -> np.ndarray:
        return np.isfinite(self.overflow_price)

    @property
    def search_threshold(self) -> np.ndarray:
        """With room for the rounding of running loads."""
        return self.threshold * np.where(self.soft, 1 + 1e-10, 1 - 1e-10)

    def overflow_cost(self, hubs: np.ndarray) -> float:
        if not self.soft.any():
            return 0.0
        loads = self.loads(hubs)
        over = self.soft & (loads > self.threshold * (1 + SLACK))
        return float((loads - self.threshold)[over] @ self.overflow_price[over])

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
    pairing: Pairing | None = None
    sites: Sites | None = None
    pooling: Pooling | None = None

    @property
    def hub_count(self) -> int:
        return len(self.sides[0].capacity)

    @property
    def moves_sides_together(self) -> bool:
        """Whether a search must change both sides at once, rather than one against a table."""
        return self.pairing is not None or self.pooling is not None

    @property
    def has_only_pooled_trunks(self) -> bool:
        """Whether every other trunk lane is free, and nothing is paid for lateness."""
        trunk = self.trunks[0]
        if not self.pooling or (trunk.surcharges and trunk.surcharges.late_cost):
            return False
        others = np.unique(trunk.tariff[~self.pooling.pooled])
        return all(self.tariffs[number].bands == (Band(),) for number in others)

    def without_linear_prices(self) -> "Problem":
        """The same costs, for a problem with only pooled trunks: all is in their excess."""
        assert self.pooling
        first, second = (t._replace(first_band=t.first_band * 0, barred=0.0) for t in self.trunks)
        pooling = replace(self.pooling, linear=self.pooling.linear * 0)
        return replace(self, trunks=(first, second), pooling=pooling)

    @property
    def flow_count(self) -> int:
        return len(self.sides[0].volume) * len(self.sides[1].volume)

    @property
    def is_large(self) -> bool:
        """Whether pricing every flow on every trunk lane takes more than about a second."""
        return self.flow_count * self.hub_count**2 > 3e9

    def scaled_steps(self, steps: int) -> int:
        """Steps on a large network are slow, and each averages over so much that fewer will do."""
        return steps // 4 if self.is_large else steps

    def softened(self, barred: float, plan: PlanArrays | None = None) -> "Problem":
        """A relaxation in which a flow pays only `barred` on a barred or vast trunk.

        A lane between two hubs of `plan` is taken to be needed, and keeps its price.
        """
        first, second = (trunk._replace(barred=float(barred)) for trunk in self.trunks)
        vast = self._vast.lanes.copy()
        if plan is not None:
            vast[np.ix_(*map(np.unique, plan))] = False
        if not vast.any():
            return replace(self, trunks=(first, second))
        numbers, tariffs = self._vast.capped(vast, barred)
        first_band, bands = band_table(tariffs)
        first = first._replace(tariff=numbers, first_band=first_band, bands=bands)
        second = second._replace(tariff=numbers.T.copy(), first_band=first_band, bands=bands)
        return replace(self, trunks=(first, second), tariffs=tariffs)

    @cached_property
    def barred_trunks(self) -> np.ndarray:
        """[hub, hub]: the lanes that can carry no flow."""
        trunk = self.trunks[0]
        return np.diff(trunk.first_band)[trunk.tariff] == 0

    @property
    def barred_or_vast_trunks(self) -> np.ndarray:
        """[hub, hub]: the lanes that are barred or vast."""
        return self.barred_trunks | self._vast.lanes

    @cached_property
    def _vast(self) -> VastTrunks:
        return VastTrunks(self.trunks[0], self.tariffs)

    def allowed(self) -> LaneMasks:
        return self.sides[0].allowed.copy(), self.sides[1].allowed.copy()

    def fits(self, plan: PlanArrays) -> bool:
        """Whether it keeps the hard capacities and the rules that join the two sides."""
        if self.sites and not self.sites.allows(plan):
            return False
        if self.pairing and not self.pairing.allows(plan):
            return False
        return self.sides[0].fits(plan[0]) and self.sides[1].fits(plan[1])

    def overflow_cost(self, plan: PlanArrays) -> float:
        return self.sides[0].overflow_cost(plan[0]) + self.sides[1].overflow_cost(plan[1])

    def rules_cost(self, plan: PlanArrays) -> float:
        """The part of the cost that is not in the tables."""
        moves = self.pairing.move_cost * self.pairing.moves(plan) if self.pairing else 0.0
        fixed = self.sites.cost(plan) if self.sites else 0.0
        excess = self.pooling.excess(plan, 2 * self.ceiling) if self.pooling else 0.0
        return self.overflow_cost(plan) + moves + fixed + excess

    def cost(self, plan: PlanArrays, origin_table: np.ndarray | None = None) -> float:
        """The plan's cost, above the ceiling if it uses a barred trunk. It may not fit."""
        if origin_table is None:
            origin_table = self.table(0, plan[1], plan[0][:, None] == np.arange(self.hub_count))
        origins, destinations = (np.arange(len(hubs)) for hubs in plan)
        delivery = self.sides[1].cost[destinations, plan[1]].sum()
        rest = self.constant + self.rules_cost(plan)
        return float(rest + origin_table[plan[0], origins].sum() + delivery)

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
        lanes = np.flatnonzero(~self.barred_trunks & (trunk.km > 0))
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
    def nearest(self) -> PlanArrays:
        """The cheapest hubs when the trunk and capacities are ignored."""
        first, second = (np.where(s.allowed, s.cost, np.inf).argmin(1) for s in self.sides)
        return first, second


def build_problem(scenario: Scenario) -> Problem:
    network = network_of(scenario)
    (origins, destinations), pairing, sites = build_sides(scenario)
    flows = scenario.flows[np.ix_(origins.offices, destinations.offices)]
    lanes, settings, pooling = network.lanes["trunk"], scenario.settings, None
    if scenario.has_co2:
        lanes = replace(
            lanes, tariffs=tuple(with_carbon(t, settings.carbon_price) for t in lanes.tariffs)
        )
    tariff, tariffs = distinct_tariffs(lanes)
    first_band, bands = band_table(tariffs)
    constant = float(network.fixed @ network.always_open)
    ceiling = float(network.fixed @ network.available) + settings.late_cost * flows.sum()
    ceiling += dearest_trunk(flows, bands, lanes.km.max(), network.pools)
    for side in (origins, destinations):
        dearest_overflow = side.overflow_price.max(initial=0.0, where=side.soft)
        ceiling += side.cost.max(1).sum() + dearest_overflow * side.volume.sum()
    ceiling += pairing.move_cost * pairing.max_moves if pairing else 0.0
    ceiling = ceiling * 1.001 + 1e-6
    if network.pools:
        pooling, lanes = Pooling.of(lanes, flows)
        tariff, tariffs = distinct_tariffs(lanes)
        first_band, bands = band_table(tariffs)
    surcharges = surcharges_of(scenario, (origins.offices, destinations.offices))

    def trunk(side: int, volume: np.ndarray, km: np.ndarray, tariff: np.ndarray) -> Trunk:
        volume = logs = padded(volume)
        if (bands[:, columns.EXPONENT] != 1).any():
            logs = padded(np.log(np.maximum(volume, 1e-300)))
        prices = km.copy(), tariff.copy(), first_band, bands
        return Trunk(volume, logs, *prices, 2 * ceiling, surcharges[side])

    trunks = trunk(0, flows, lanes.km, tariff), trunk(1, flows.T, lanes.km.T, tariff.T)
    rules = pairing, sites, pooling
    return Problem((origins, destinations), trunks, tariffs, constant, ceiling, *rules)


def build_sides(scenario: Scenario) -> tuple[tuple[Side, Side], Pairing | None, Sites | None]:
    """An office that must use one hub keeps only the hubs that it can use both ways, and an
    optional hub that its home office cannot use has no lanes."""
    origins, destinations = (build_side(scenario, network_of(scenario), role) for role in ROLES)
    offices = [origins.offices, destinations.offices]
    pairing, sites = Pairing.of(scenario, offices), Sites.of(scenario, offices)
    for lanes in (
        (origins.reachable, destinations.reachable),
        (origins.allowed, destinations.allowed),
    ):
        if pairing:
            pairing.tie(lanes)
        if sites and len(origins.offices):
            sites.close(lanes, sites.optional & ~sites.possible(lanes))
    return (origins, destinations), pairing, sites


def build_side(scenario: Scenario, network: Network, role: Role) -> Side:
    offices = np.flatnonzero(network.volume[role] > 0)
    offices = _neighbours_together(offices, coordinates(scenario.offices))
    volume, hubs = network.volume[role][offices], np.arange(len(scenario.hubs))
    capacity = np.minimum(network.limit(role) * (1 + SLACK), HUGE)
    cost = network.access_cost(role, offices[:, None], hubs) + np.outer(volume, network.handling)
    if scenario.has_co2 and (carbon_price := scenario.settings.carbon_price):
        cost += network.access_cost(role, offices[:, None], hubs, co2=True) * carbon_price / 1000
    locked = network.locked[role][offices, None]
    reachable = np.isfinite(cost) & (capacity > 0) & ((locked == NO_HUB) | (locked == hubs))
    allowed = reachable & (volume[:, None] <= capacity)
    home = network.home[role]
    for hub in np.flatnonzero(home != NO_OFFICE):
        others = offices != home[hub]
        allowed[others, hub] &= volume[others] + network.volume[role][home[hub]] <= capacity[hub]
        if network.always_open[hub]:
            reachable[~others] &= hubs == hub
    allowed &= reachable
    soft = network.capacity[role] < network.limit(role)
    return Side(
        offices,
        volume,
        capacity,
        np.where(reachable, cost, 0.0),
        reachable,
        allowed,
        threshold=np.where(soft, network.capacity[role], capacity),
        overflow_price=np.where(soft, network.overflow_price, np.inf),
    )


def trunk_limits(network: Network) -> np.ndarray:
    """[hub, hub]: the largest flow that each trunk lane can carry, with the slack."""
    lanes = network.lanes["trunk"]
    tops = np.array([tariff.bands[-1].top for tariff in lanes.tariffs])
    limits = np.where(lanes.allowed, np.inf, 0.0)
    priced = lanes.allowed & (lanes.tariff >= 0)
    limits[priced] = tops[lanes.tariff[priced]] * (1 + SLACK)
    return limits


def plan_of(scenario: Scenario, sides: tuple[Side, Side], plan: PlanArrays) -> Plan:
    pairs = (sorted(zip(s.offices.tolist(), h.tolist())) for s, h in zip(sides, plan))
    return Plan(*({scenario.offices[o].id: scenario.hubs[h].id for o, h in p} for p in pairs))


def usable_hubs(scenario: Scenario, problem: Problem, plan: Plan) -> PlanArrays:
    """The plan's hubs, with NO_HUB in place of any that cannot be used now."""
    found = []
    for side, role in zip(problem.sides, ROLES):
        hubs = hub_indexes(scenario, plan, role)[side.offices]
        found.append(np.where(side.allowed[np.arange(len(hubs)), hubs], hubs, NO_HUB))
    return found[0], found[1]


def arrays_of(scenario: Scenario, problem: Problem, plan: Plan) -> PlanArrays:
    """The plan's hubs, with the nearest in place of any that cannot be used now."""
    pairs = zip(usable_hubs(scenario, problem, plan), problem.nearest)
    first, second = (np.where(hubs == NO_HUB, nearest, hubs) for hubs, nearest in pairs)
    return first, second


def _neighbours_together(offices: np.ndarray, points: np.ndarray) -> np.ndarray:
    """Halves the map again and again, so that the offices in one vector want the same hubs."""
    if len(offices) <= WIDTH:
        return offices
    longest = np.ptp(points[offices], axis=0).argmax()
    ordered = offices[np.argsort(points[offices, longest], kind="stable")]
    half = -(-len(offices) // (2 * WIDTH)) * WIDTH
    return np.concatenate([_neighbours_together(p, points) for p in np.split(ordered, [half])])
