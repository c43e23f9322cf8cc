"""A synthetic network as a parcel operator runs it, with all that a board's decision needs."""

from dataclasses import replace
from datetime import timedelta
from itertools import permutations

import numpy as np

from postscen.generate.days import FIRST_DAY, OFFICE_NOISE
from postscen.generate.depots import postcodes_of
from postscen.generate.fleet import LATE_COST, ROAD, SWAP_BODY, TRANSFER_COST
from postscen.generate.products import LETTER_HANDLING, LETTER_SHARE, LETTERS, PARCELS
from postscen.generate.rounding import tidy
from postscen.model.changes.sites import site_at
from postscen.model.costs.lanes import coordinates, distances
from postscen.model.costs.pricing import current_plan, price
from postscen.model.history import History
from postscen.model.products import HubProduct
from postscen.model.routes import Mode, Route
from postscen.model.scenario import LEGS, Actual, Hub, Scenario
from postscen.model.tariff import Tariff

NOTE = "Real towns and postcodes, with synthetic volumes, hubs, rates and ledger."
WEEK = (1.12, 1.05, 0.98, 0.95, 0.9)  # Monday to Friday, of the average day
PRODUCTS = replace(LETTERS, growth=-0.05), replace(PARCELS, growth=0.02)
PAYLOADS = (800, 4000, 14_000)  # kg; parcels fill a vehicle before they reach its weight limit
SPARE = (1.9, 2.2)  # a sorter's capacity, in times its busiest day today; it has years to grow
PARCEL_HANDLING = (0.022, 0.028)  # euros a kg
SMALLEST, NEW_SIZE = 0.6, 1.2  # of any hub and of a candidate, in times the average hub
NEW_SORTER = 0.4  # its cost of handling, in times that of an old one
SITE_COST, SITE_COST_PER_ROOT_KG = 3000, 9  # euros a day
CLOSING_YEARS, BUILDING_YEARS = (0.9, 1.4), (1.8, 2.4)  # of the hub's fixed cost
WORKING_DAYS = 250
TRANSFER_HUBS, RAIL_PAIRS = 3, 3
MOST_DETOUR = 1.15  # of mail that is passed on today
LEDGER_ERROR = 0.035


def as_operator(
    network: Scenario, country: str, days: int, candidates: int, random: np.random.Generator
) -> Scenario:
    """Keeps the network's places, flows and today's territories. Prices are in euros."""
    road = tuple(replace(vehicle, size=float(kg)) for vehicle, kg in zip(ROAD, PAYLOADS))
    history = _working_days(network.flows, days, random)
    means = np.mean([history.by_product(day) for day in history.days], 0).round(2)
    scenario = replace(
        network,
        flows=means.sum(0),
        product_flows=dict(zip(history.products, means)),
        history=history,
        products=PRODUCTS,
        tariffs=tuple(Tariff(leg, vehicles=road if leg == "trunk" else road[:2]) for leg in LEGS),
        postcodes=postcodes_of(network.offices, country),
    ).with_settings(
        note=NOTE,
        same_hub=True,
        plan_for="days",
        promise_hours=24.0,
        late_cost=LATE_COST,
        periods_per_year=float(WORKING_DAYS),
        years=10,
        discount_rate=0.07,
        max_opened=1,
        max_closed=2,
    )
    scenario = _with_linehaul(_with_sites(scenario, candidates, random))
    return replace(scenario, actuals=_ledger(scenario, random))


def _working_days(flows: np.ndarray, days: int, random: np.random.Generator) -> History:
    letters = LETTER_SHARE * np.outer(*random.lognormal(0, 0.2, (2, len(flows))))
    parts = np.array([flows * letters, flows * (1 - letters)])
    by_day = {}
    for number in range(days):
        week, weekday = divmod(number, len(WEEK))
        noise = np.outer(*random.lognormal(0, OFFICE_NOISE, (2, len(flows))))
        day = FIRST_DAY + timedelta(weeks=week, days=weekday)
        by_day[str(day)] = (parts * noise * WEEK[weekday]).round()
    return History.of(by_day, [product.id for product in PRODUCTS])


def _with_sites(scenario: Scenario, candidates: int, random: np.random.Generator) -> Scenario:
    """Sorters are sized for today's busiest days."""
    assert scenario.history
    history = scenario.history
    volumes = np.array([history.by_product(day) for day in history.days])
    serves = np.array(
        [[row.outbound_hub == h.id for h in scenario.hubs] for row in scenario.current]
    )
    peaks = np.maximum(volumes.sum(3) @ serves, volumes.sum(2) @ serves).max(0).T
    sites = _candidates(scenario, candidates)
    hubs, sorters, smallest = [], [], SMALLEST * peaks.mean(0)
    for hub, peak in zip(
        [*scenario.hubs, *sites], [*peaks, *[NEW_SIZE * peaks.mean(0)] * len(sites)]
    ):
        sizes = [tidy(size, 2) for size in np.maximum(peak, smallest) * random.uniform(*SPARE)]
        handling = random.uniform(*PARCEL_HANDLING) * (NEW_SORTER if hub in sites else 1)
        for product, size, dearer in zip(PRODUCTS, sizes, (LETTER_HANDLING, 1)):
            sorters.append(HubProduct(hub.id, product.id, size, size, tidy(handling * dearer, 2)))
        fixed = tidy(SITE_COST + SITE_COST_PER_ROOT_KG * sum(sizes) ** 0.5, 2)
        years = random.uniform(*(BUILDING_YEARS if hub in sites else CLOSING_YEARS))
        once = tidy(years * WORKING_DAYS * fixed, 2)
        home = next(office for office in scenario.offices if office.name == hub.name)
        hubs.append(
            replace(
                hub,
                outbound_capacity=None,
                inbound_capacity=None,
                handling_cost=0.0,
                fixed_cost=fixed,
                status="optional",
                home_office=home.id,
                dwell_hours=2.5,
                opening_cost=once if hub in sites else 0.0,
                closing_cost=0.0 if hub in sites else once,
            )
        )
    return replace(scenario, hubs=tuple(hubs), hub_products=tuple(sorters))


def _candidates(scenario: Scenario, count: int) -> list[Hub]:
    """One after another, in the larger town where a hub would most shorten the mail's way."""
    depots, sent = coordinates(scenario.offices), scenario.flows.sum(1)
    km = distances(depots[: len(depots) // 2], depots)
    nearest, sites = distances(depots, coordinates(scenario.hubs)).min(1), []
    for _ in range(count):
        best = int((np.maximum(nearest - km, 0) @ sent).argmax())
        nearest = np.minimum(nearest, km[best])
        sites.append(site_at(scenario.offices[best]))
    return sites


def _with_linehaul(scenario: Scenario) -> Scenario:
    """Today the busiest pair of hubs is on rail, and thin lanes go through a hub on their way."""
    direct = price(scenario, current_plan(scenario))
    volume, km = direct.trunk_volume, direct.network.lanes["trunk"].km
    ids = [hub.id for hub in scenario.hubs]
    work = np.triu((volume + volume.T) * km, 1)
    busiest = np.unravel_index(np.argsort(-work, axis=None, kind="stable")[:RAIL_PAIRS], work.shape)
    on_rail = [(ids[a], ids[b]) for pair in zip(*busiest) for a, b in (pair, pair[::-1])]
    routes = [Route(*ends, tariff="Rail") for ends in on_rail[:2]]
    # The hubs that the mail has the least way to go round by.
    central = np.argsort(km @ volume.sum(1) + 1e18 * ~direct.open, kind="stable")[:TRANSFER_HUBS]
    for start, end in permutations(np.flatnonzero(direct.open), 2):
        via = min(central, key=lambda hub: km[start, hub] + km[hub, end])
        is_on_the_way = km[start, via] + km[via, end] < MOST_DETOUR * km[start, end]
        if volume[start, end] < PAYLOADS[2] / 2 and is_on_the_way and via not in (start, end):
            routes.append(Route(ids[start], ids[end], via=ids[via]))
    return replace(
        scenario,
        hubs=tuple(
            replace(hub, transfer_cost=TRANSFER_COST) if at in central else hub
            for at, hub in enumerate(scenario.hubs)
        ),
        tariffs=(*scenario.tariffs, Tariff("Rail", vehicles=(SWAP_BODY,))),
        modes=tuple(Mode(*ends, "Rail") for ends in on_rail),
        current_routes=tuple(routes),
    )


def _ledger(scenario: Scenario, random: np.random.Generator) -> tuple[Actual, ...]:
    """Made up: each of the model's own costs for today, a little off."""
    parts = vars(price(scenario, current_plan(scenario)).breakdown)
    return tuple(
        Actual(part, float(round(cost * (1 + random.uniform(-LEDGER_ERROR / 2, LEDGER_ERROR)))))
        for part, cost in parts.items()
        if cost
    )
