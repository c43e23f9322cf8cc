"""Synthetic volumes, hubs and tariffs on a country's real cities."""

import math
from dataclasses import dataclass, replace

import numpy as np

from postscen.generate.days import synthetic_history
from postscen.generate.depots import depot_places
from postscen.generate.fleet import road_fleet, with_rail, with_transfers
from postscen.generate.one_off import with_one_off_costs
from postscen.generate.operator import as_operator
from postscen.generate.products import with_products
from postscen.generate.rounding import tidy
from postscen.generate.sites import with_candidates
from postscen.generate.trucks import average_truck, with_trucks
from postscen.geo.cities import City, cities_of, countries, country_code
from postscen.model.costs.lanes import distances
from postscen.model.errors import check_fields
from postscen.model.scenario import Assignment, Hub, Office, Scenario, Settings
from postscen.model.schema.columns import MOST_DAYS, MOST_HISTORY_ROWS, MOST_HUBS, MOST_OFFICES
from postscen.model.suggestions.presets import DEFAULT_PRESET, PRESETS, preset_tariffs

SYNTHETIC_NOTE = "Real cities with synthetic volumes, hubs and tariffs."
VOLUME_PER_OFFICE = 5000.0
SAME_CITY_KM = 14  # GeoNames lists the districts of large cities as well


@dataclass(frozen=True)
class Recipe:
    country: str = "RU"
    offices: int = 50
    hubs: int = 20
    fill: float = 0.8  # total volume over total capacity
    volume: float | None = None
    tariffs: str = DEFAULT_PRESET
    seed: int = 0
    name: str = ""
    currency: str = "EUR"
    price_level: float = 1.0  # the currency's units per euro
    candidates: int = 0  # further sites; with any, every hub is optional
    trucks: bool = False  # shared on the trunk, with speeds, a promise and CO2
    days: int = 0  # of history
    periods_per_year: float | None = None
    products: bool = False  # letters and parcels, each with its own capacities
    fleet: bool = False  # the trucks are of real sizes, and hubs may pass mail on
    rail: bool = False  # beside a fleet, on the busiest lanes
    one_off: bool = False  # building and closing costs, with limits, years and growth
    operator: bool = False  # all of these and a ledger, in euros; only for the examples

    def __post_init__(self) -> None:
        most_hubs = min(MOST_HUBS, max(self.offices, 1))
        most_days = min(
            MOST_DAYS, MOST_HISTORY_ROWS // max(self.offices, 1) ** 2 // (1 + self.products)
        )
        check_fields(
            self,
            ("country", country_code(self.country), "Enter a two-letter code, such as DE."),
            ("offices", 2 <= self.offices <= MOST_OFFICES, f"Enter 2 to {MOST_OFFICES:,}."),
            ("hubs", 1 <= self.hubs <= most_hubs, f"Enter 1 to {most_hubs}."),
            (
                "candidates",
                0 <= self.candidates <= max(most_hubs - self.hubs, 0),
                f"Enter 0 to {max(most_hubs - self.hubs, 0)}.",
            ),
            ("days", 0 <= self.days <= most_days, f"Enter 0 to {most_days:,}."),
            ("fill", 0.01 <= self.fill <= 1, "Enter a fraction from 0.01 to 1, such as 0.85."),
            ("volume", self.volume is None or 0 < self.volume < 1e14, "Enter a volume above 0."),
            ("tariffs", self.tariffs in PRESETS, f"Use one of {', '.join(PRESETS)}."),
            ("seed", self.seed >= 0, "Enter a whole number from 0 up."),
        )


def generate(recipe: Recipe) -> Scenario:
    """Capacities are fitted around today's plan, so the network is always feasible."""
    random, country = np.random.default_rng(recipe.seed), country_code(recipe.country) or ""
    if recipe.operator:
        cities = depot_places(country, recipe.offices)
    else:
        cities = _places(country, recipe.offices, random)
    points = np.array([(city.lon, city.lat) for city in cities])
    ids = [f"{country}{number:04d}" for number in range(1, len(cities) + 1)]
    offices = tuple(Office(key, c.name, c.lat, c.lon) for key, c in zip(ids, cities))
    flows = _gravity(cities, points, recipe.volume or VOLUME_PER_OFFICE * len(cities), random)
    sites = _hub_sites(points, flows.sum(1), recipe.hubs)
    if recipe.operator:  # built long ago in the largest towns, wherever the mail is now
        sites = list(range(recipe.hubs))
    # Territories drawn long ago: mostly the nearest hub, sometimes the next one.
    km = distances(points, points[sites])
    home = (km * random.lognormal(0, 0.3, km.shape)).argmin(1)
    home[sites] = np.arange(len(sites))
    spare = random.uniform(0.4, 1.6, len(sites))
    loads = (np.bincount(home, flows.sum(axis), len(sites)) for axis in (1, 0))
    outbound, inbound = (_capacities(load, spare, recipe.fill) for load in loads)
    hubs = tuple(
        Hub(
            id=f"H-{ids[site]}",
            name=cities[site].name,
            lat=cities[site].lat,
            lon=cities[site].lon,
            outbound_capacity=outbound[number],
            inbound_capacity=inbound[number],
            handling_cost=tidy(random.uniform(0.02, 0.035) * recipe.price_level, 2),
            fixed_cost=tidy(0.01 * outbound[number] * recipe.price_level, 2),
        )
        for number, site in enumerate(sites)
    )
    name = f"{countries()[country]}, {len(offices):,} offices, {len(hubs)} hubs"
    scenario = Scenario(
        offices,
        hubs,
        flows,
        preset_tariffs(recipe.tariffs, flows, recipe.price_level),
        current=tuple(Assignment(key, hubs[h].id, hubs[h].id) for key, h in zip(ids, home)),
        settings=Settings(
            recipe.name or name,
            SYNTHETIC_NOTE,
            recipe.currency,
            "kg",
            "day",
            1.25,
            periods_per_year=recipe.periods_per_year,
        ),
    )
    if recipe.operator:
        return as_operator(scenario, country, recipe.days, recipe.candidates, random)
    if recipe.days:
        history = synthetic_history(flows, recipe.days, np.random.default_rng([recipe.seed, 1]))
        scenario = replace(scenario, history=history)
    level, has_fleet = recipe.price_level, recipe.fleet or recipe.rail
    if has_fleet:
        scenario = with_trucks(scenario, road_fleet(level))
    elif recipe.trucks:
        scenario = with_trucks(scenario, average_truck(scenario, level))
    if recipe.rail:
        scenario = with_rail(scenario, level)
    if recipe.candidates:
        scenario = with_candidates(scenario, recipe.candidates, random)
    if has_fleet:
        scenario = with_transfers(scenario, level)
    if recipe.one_off:
        scenario = with_one_off_costs(scenario, np.random.default_rng([recipe.seed, 2]))
    return with_products(scenario, random) if recipe.products else scenario


def _places(country: str, count: int, random: np.random.Generator) -> list[City]:
    chosen: list[City] = []
    points = np.zeros((count, 2))
    for city in cities_of(country):
        point = np.array([[city.lon, city.lat]])
        if not chosen or distances(points[: len(chosen)], point).min() > SAME_CITY_KM:
            points[len(chosen)] = point
            chosen.append(city)
            if len(chosen) == count:
                return chosen
    real = len(chosen)
    neighbours = distances(points[:real], points[:real]).argsort(1, kind="stable")[:, :6]
    for number in range(1, count - real + 1):
        # Between a city and a neighbour is likelier to be on land than any direction is.
        near = int(random.integers(real))
        step = (points[random.choice(neighbours[near])] - points[near]).clip(-0.6, 0.6)
        lon, lat = (
            points[near] + step * random.uniform(0.1, 0.6) + random.normal(0, 0.03, 2)
        ).round(3)
        people = int(chosen[real - 1].population * random.uniform(0.4, 1)) + 1
        chosen.append(City(country, f"Town {number}", float(lat), float(lon), people))
    return chosen


def _gravity(
    cities: list[City], points: np.ndarray, total: float, random: np.random.Generator
) -> np.ndarray:
    mass = np.array([city.population for city in cities], float) ** 0.85
    sending, receiving = (mass * random.lognormal(0, 0.15, len(mass)) for _ in range(2))
    flows = np.empty((len(mass),) * 2)
    for origin in range(len(mass)):
        km = distances(points[origin : origin + 1], points)[0]
        flows[origin] = sending[origin] * receiving / (km + 100) ** 0.4
        flows[origin] *= random.lognormal(0, 0.4, len(mass))
    np.fill_diagonal(flows, 0)
    flows *= total / flows.sum()
    return flows.round(max(0, 2 - math.floor(math.log10(flows.mean()))))


def _hub_sites(points: np.ndarray, volume: np.ndarray, count: int) -> list[int]:
    """The largest offices first, then whichever most shortens the way to a hub."""
    km = distances(points, points[: 4 * count])
    sites = list(range(max(1, count // 4)))
    while len(sites) < count:
        gain = volume @ np.maximum(km[:, sites].min(1, keepdims=True) - km, 0)
        gain[sites] = -1
        sites.append(int(gain.argmax()))
    return sorted(sites)


def _capacities(load: np.ndarray, spare: np.ndarray, fill: float) -> list[float]:
    share = spare * np.sqrt(load + 1e-300)
    capacity = load + share / share.sum() * load.sum() * (1 / fill - 1)
    return [tidy(value, 3 if fill < 0.95 else 6) for value in capacity]
