"""Networks of 50 to 300 offices with a random mix of features, each around a plan that fits."""

from collections.abc import Callable
from dataclasses import dataclass, field, replace

import numpy as np

from postscen import Assignment, Band, Hub, Lane, Office, Plan, Scenario, Tariff
from postscen.model.fleet import Vehicle
from postscen.model.history import History
from postscen.model.products import HubProduct
from postscen.model.routes import Mode

SIDE_KM = 1000.0
TRUNK_RATE = 0.0015  # for a unit and km, in a full truck


@dataclass
class Planted:
    scenario: Scenario
    hub_of: np.ndarray  # by office, in both directions
    km: np.ndarray  # [office, hub]
    between: np.ndarray  # [hub, hub]
    random: np.random.Generator
    features: list[str] = field(default_factory=list)

    def plan(self, hub_of: np.ndarray) -> Plan:
        hubs = {f"O{office}": f"H{hub}" for office, hub in enumerate(hub_of)}
        return Plan(hubs, hubs)

    @property
    def used(self) -> np.ndarray:
        return np.unique(self.hub_of)

    @property
    def lane_volume(self) -> float:
        return float(self.scenario.flows.sum() / len(self.used) ** 2)

    def set(self, **settings: object) -> None:
        self.scenario = self.scenario.with_settings(**settings)

    def set_hubs(self, change: Callable[[int, Hub], Hub]) -> None:
        hubs = tuple(change(number, hub) for number, hub in enumerate(self.scenario.hubs))
        self.scenario = replace(self.scenario, hubs=hubs)

    def set_trunk(self, trunk: Tariff) -> None:
        others = [tariff for tariff in self.scenario.tariffs if tariff.name != "trunk"]
        self.scenario = replace(self.scenario, tariffs=(*others, trunk))


def draw(seed: int) -> Planted:
    random = np.random.default_rng([seed, 2718])
    planted = _plain(random, has_short_trunks=random.random() < 0.2)
    trunk = random.choice(len(_TRUNKS), p=[chance for chance, _ in _TRUNKS])
    rules = [rule for chance, rule in _RULES if random.random() < chance]
    for add in (_TRUNKS[trunk][1], *rules):
        add(planted)
        planted.features.append(add.__name__.strip("_").replace("_", " "))
    _fit_capacities(planted, fill=random.uniform(0.5, 0.95))
    return planted


def _plain(random: np.random.Generator, has_short_trunks: bool) -> Planted:
    count = int(np.exp(random.uniform(np.log(50), np.log(301))))
    points = random.uniform(0, SIDE_KM, (count, 2)).round()
    sites = points[: int(np.clip(count / random.uniform(4, 12), 6, 40))] + 3
    km, between = (np.linalg.norm(own[:, None] - sites, axis=2) for own in (points, sites))
    size = random.lognormal(0, 0.8, count)
    flows = np.outer(size, size) * random.lognormal(0, 0.4, (count, count)) * 600 / count
    flows *= random.random(flows.shape) < random.choice([1.0, 1.0, 0.6, 0.15])
    np.fill_diagonal(flows, 0.0)
    flows[np.arange(count), np.arange(count) - 1] += 1  # so that every office has mail both ways
    chosen = random.permutation(len(sites))[: max(3, int(len(sites) * random.uniform(0.3, 1)))]
    if has_short_trunks:
        chosen = np.linalg.norm(sites - SIDE_KM / 2, axis=1).argsort()[: max(3, len(chosen) // 2)]
    hub_of = chosen[(km[:, chosen] * random.uniform(1, 1.3, (count, len(chosen)))).argmin(1)]
    access = Band(fixed=20, per_unit_km=0.004, co2_per_unit_km=0.0003)
    scenario = Scenario(
        offices=tuple(Office(f"O{n}", x=x, y=y) for n, (x, y) in enumerate(points.tolist())),
        hubs=tuple(
            Hub(f"H{n}", x=x, y=y, handling_cost=0.05) for n, (x, y) in enumerate(sites.tolist())
        ),
        flows=flows.round(2),
        tariffs=tuple(Tariff(leg, (access,), speed=50) for leg in ("collection", "delivery")),
    )
    planted = Planted(scenario, hub_of, km, between, random)
    if has_short_trunks:
        planted.set(max_trunk_km=float(between[np.ix_(chosen, chosen)].max()) + 1)
        planted.features.append("short trunks")
    return planted


def _linear(planted: Planted) -> None:
    rate = TRUNK_RATE * planted.random.uniform(0.5, 2)
    band = Band(fixed=0.2, per_unit_km=rate, co2_per_unit_km=0.0001)
    planted.set_trunk(Tariff("trunk", (band,), speed=70))


def _bands(planted: Planted) -> None:
    is_pooled = planted.random.random() < 0.5
    usual = planted.lane_volume if is_pooled else float(planted.scenario.flows.mean()) * 2
    steps = zip((usual / 2, usual * 2, None), (2.0, 1.4, 1.0))
    bands = (
        Band(top, per_unit_km=TRUNK_RATE * more, co2_per_unit_km=0.0001) for top, more in steps
    )
    planted.set_trunk(Tariff("trunk", tuple(bands), pooled=is_pooled, speed=70))
    planted.features += ["pooled"] * is_pooled


def _trucks(planted: Planted) -> None:
    size = round(planted.lane_volume * 10 ** planted.random.uniform(-0.7, 1))
    band = Band(fixed=size / 10, per_km=size * TRUNK_RATE, vehicle_size=size, co2_per_km=1.1)
    planted.set_trunk(Tariff("trunk", (band,), pooled=True, speed=70))


def _fleet(planted: Planted) -> None:
    largest = planted.lane_volume * 10 ** planted.random.uniform(0, 1)
    vehicles = []
    for name, part in (("van", 0.06), ("rigid", 0.35), ("articulated", 1.0)):
        price = largest * part**0.45
        vehicles.append(
            Vehicle(name, round(largest * part, 1), price / 10, price * TRUNK_RATE, 70, part)
        )
    planted.set_trunk(Tariff("trunk", vehicles=tuple(vehicles)))


def _transfers(planted: Planted) -> None:
    passes_on = planted.random.random(len(planted.between)) < 0.5
    planted.set_hubs(lambda n, hub: replace(hub, transfer_cost=0.03) if passes_on[n] else hub)


def _rail(planted: Planted) -> None:
    band = Band(per_unit=0.3, per_unit_km=TRUNK_RATE / 2, co2_per_unit_km=0.00003)
    ends, scenario = (
        planted.random.choice(len(planted.between), (3, 2), replace=False),
        planted.scenario,
    )
    modes = [Mode(f"H{start}", f"H{end}", "rail") for start, end in (*ends, *ends[:, ::-1])]
    tariffs = (*scenario.tariffs, Tariff("rail", (band,), speed=45))
    planted.scenario = replace(scenario, tariffs=tariffs, modes=tuple(modes))


def _barred_lanes(planted: Planted) -> None:
    is_barred = planted.random.random(planted.between.shape) < planted.random.uniform(0.01, 0.25)
    is_barred[np.ix_(planted.used, planted.used)] = False
    pairs = np.argwhere(is_barred & (planted.between > 0))
    lanes = tuple(Lane("trunk", f"H{start}", f"H{end}", allowed=False) for start, end in pairs)
    planted.scenario = replace(planted.scenario, lanes=lanes)


def _optional_hubs(planted: Planted) -> None:
    random = planted.random
    fixed = planted.scenario.flows.sum() / len(planted.used) * random.uniform(0.05, 0.5)
    planted.set_hubs(lambda _, hub: replace(hub, status="optional", fixed_cost=round(fixed)))
    if random.random() < 0.4:
        planted.set(max_hubs=len(planted.used))
    if random.random() < 0.4:
        once, today = round(fixed * 500), random.random(len(planted.between)) < 0.5
        is_used = np.isin(np.arange(len(today)), planted.used)
        planted.set_hubs(
            lambda n, hub: replace(
                hub, open_today=bool(today[n]), opening_cost=once, closing_cost=once
            )
        )
        opened, closed = int((is_used & ~today).sum()), int((today & ~is_used).sum())
        planted.set(years=10, periods_per_year=250, max_opened=opened, max_closed=closed)
        planted.features.append("one-off costs")


def _same_hub(planted: Planted) -> None:
    planted.set(same_hub=True)


def _few_moves(planted: Planted) -> None:
    """Today's plan is the planted one, but for some offices, and may not fit."""
    random, today = planted.random, planted.hub_of.copy()
    limit = max(2, int(len(today) * random.uniform(0.03, 0.25)))
    moved = random.choice(len(today), limit // 2, replace=False)
    today[moved] = random.choice(planted.used, len(moved))
    current = tuple(Assignment(f"O{n}", f"H{hub}", f"H{hub}") for n, hub in enumerate(today))
    planted.scenario = replace(planted.scenario, current=current)
    planted.set_hubs(lambda n, hub: replace(hub, open_today=True) if n in today else hub)
    planted.set(max_moves=limit, move_cost=20.0)


def _overflow(planted: Planted) -> None:
    price = planted.random.uniform(0.3, 3)
    planted.set_hubs(lambda _, hub: replace(hub, overflow_cost=price))


def _lateness(planted: Planted) -> None:
    planted.set(
        promise_hours=planted.random.uniform(12, 22), late_cost=planted.random.uniform(0.2, 1)
    )
    planted.set_hubs(lambda _, hub: replace(hub, dwell_hours=2.0))


def _carbon(planted: Planted) -> None:
    planted.set(carbon_price=100.0)


def _home_offices(planted: Planted) -> None:
    is_home = planted.hub_of[: len(planted.between)] == np.arange(len(planted.between))
    planted.set_hubs(lambda n, hub: replace(hub, home_office=f"O{n}") if is_home[n] else hub)


def _days(planted: Planted) -> None:
    random, flows = planted.random, planted.scenario.flows
    days = {}
    for day in range(int(random.integers(3, 15))):
        by_office = random.lognormal(0, 0.15, (2, len(flows)))
        days[f"day {day}"] = (flows * random.uniform(0.8, 1.2) * np.outer(*by_office)).round(2)
    planted.scenario = replace(planted.scenario, history=History.of(days))
    planted.set(plan_for="days")


def _products(planted: Planted) -> None:
    """Letters get a capacity of their own. Days that name no products keep this mix."""
    flows = planted.scenario.flows
    letters = (flows * planted.random.uniform(0.02, 0.3, (len(flows), 1))).round(3)
    if not planted.scenario.history:
        parts = {"Letter": letters, "Parcel": flows - letters}
        planted.scenario = replace(planted.scenario, product_flows=parts)


def _fit_capacities(planted: Planted, fill: float) -> None:
    scenario, hubs = planted.scenario, len(planted.between)

    def capacities(days: list[np.ndarray]) -> list[list[float]]:
        found = []
        for axis in (1, 0):
            load = np.max(
                [np.bincount(planted.hub_of, day.sum(axis), hubs) for day in days], axis=0
            )
            found.append(
                np.ceil(np.where(load > 0, load, np.median(load[load > 0])) / fill).tolist()
            )
        return found

    history = scenario.history
    sent, received = capacities(
        [history.flows(day) for day in history.days] if history else [scenario.flows]
    )
    planted.set_hubs(
        lambda n, hub: replace(hub, outbound_capacity=sent[n], inbound_capacity=received[n])
    )
    if scenario.product_flows:
        limits = zip(*capacities([scenario.product_flows["Letter"]]))
        rows = tuple(HubProduct(f"H{n}", "Letter", *own) for n, own in enumerate(limits))
        planted.scenario = replace(planted.scenario, hub_products=rows)


_TRUNKS = ((0.25, _linear), (0.25, _bands), (0.3, _trucks), (0.2, _fleet))
_RULES = (
    *((0.2, _transfers), (0.1, _rail), (0.2, _barred_lanes), (0.4, _optional_hubs)),
    *((0.3, _same_hub), (0.25, _few_moves), (0.2, _overflow), (0.25, _lateness), (0.25, _carbon)),
    *((0.1, _home_offices), (0.2, _days), (0.15, _products)),
)
