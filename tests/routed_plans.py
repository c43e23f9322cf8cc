"""Plans with fleets, zones, modes and transfers, for the tests of what is said about them."""

import itertools
from dataclasses import replace

import numpy as np

from builders import random_scenario, with_random_days, with_random_service, with_random_sites
from postscen import Mode, Plan, Route, Vehicle
from postscen.analysis.case import Case, todays_case
from postscen.model.costs.pricing import price
from postscen.model.result import Result
from postscen.model.scenario import Assignment, Hub, Office, Scenario, Settings
from postscen.model.tariff import Band, Tariff
from postscen.model.variants.variant import Variant

AT_HOME = {"A": "W", "B": "M", "C": "E"}
THROUGH_THE_MIDDLE = (Route("W", "E", "M"),)


def corridor(**edits):
    """Hubs at km 0, 100 and 300, each with an office. Today all goes direct, for 1,320 a day:

    West to Middle 4 kg, a van for 110; West to East 5 kg, a van for 310; Middle to East 22 kg, a
    lorry for 450; East to West 20 kg, by rail for 450.
    """
    places = [("A", "Aden", "West", 0), ("B", "Bern", "Middle", 100), ("C", "Cork", "East", 300)]
    hubs = [Hub(hub[0], hub, x=x, y=0) for _, _, hub, x in places]
    hubs[1] = replace(hubs[1], transfer_cost=2.0, dwell_hours=1.0)
    fleet = [Vehicle("Van", 10, 10, 1, 100), Vehicle("Lorry", 30, 50, 2, 50)]
    scenario = Scenario(
        offices=[Office(key, name, x=x, y=0) for key, name, _, x in places],
        hubs=hubs,
        flows=np.array([[0, 4, 5], [0, 0, 22], [20, 0, 0]]),
        tariffs=[
            Tariff("collection", [Band()], speed=50),
            Tariff("trunk", vehicles=fleet),
            Tariff("delivery", [Band()], speed=50),
            Tariff("Rail", [Band(fixed=450)], pooled=True),
        ],
        modes=[Mode("E", "W", "Rail", hours=9)],
        current=[Assignment(office, hub, hub) for office, hub in AT_HOME.items()],
        current_routes=[Route("E", "W", tariff="Rail")],
        settings=Settings(name="Corridor", currency="EUR", unit="kg", period="day"),
    )
    return replace(scenario, **edits)


def with_middle(scenario, **edits):
    west, middle, east = scenario.hubs
    return replace(scenario, hubs=[west, replace(middle, **edits), east])


def today_of(scenario):
    return todays_case("Today's plan", Variant(scenario))


def found(scenario, plan, gap=0.2, name="New"):
    """As a search with a wide gap would give it."""
    priced = price(scenario, plan)
    bound = priced.cost / (1 + gap)
    result = Result("exact", "feasible", "time_limit", priced.cost, bound, 1.0, priced.breakdown)
    return Case(name, Variant(scenario), priced, replace(result, plan=plan))


def rerouted(scenario, routes=THROUGH_THE_MIDDLE, **options):
    return found(scenario, Plan(AT_HOME, AT_HOME, (*scenario.current_routes, *routes)), **options)


def random_linehaul(seed):
    """Every lane can be used, so that every plan has a price."""
    random = np.random.default_rng([seed, 29])
    scenario = random_scenario(seed, offices=7, hubs=4, restrictive=False)
    scenario = with_random_sites(scenario, seed) if seed % 3 == 0 else scenario
    scenario = with_random_service(replace(scenario, current=(), locks=()), seed)
    scenario = with_random_days(scenario, seed) if seed % 4 < 2 else scenario
    kinds = [("Van", 4, 20, 0.3, 80, 0.3), ("Rigid", 11, 35, 0.6, 70, 1), ("Artic", 30, 60, 1, 60)]

    def edited(tariff):
        if random.random() < 0.4:
            return Tariff(tariff.name, vehicles=[Vehicle(*kind) for kind in kinds])
        near = [replace(band, up_to_km=250.0, fixed=7.0) for band in tariff.bands]
        return replace(tariff, bands=[*near, *tariff.bands]) if random.random() < 0.5 else tariff

    rail = Band(fixed=40, per_km=0.2, vehicle_size=25, co2_per_km=0.2)
    offers = [
        Tariff("Rail", [rail], pooled=True, speed=30),
        Tariff("Air", [Band(per_unit_km=0.04, co2_per_unit_km=0.4)], speed=500),
    ]
    pairs = itertools.permutations(scenario.hub_index, 2)
    rails = [Mode(*pair, "Rail", 300.0) for pair in pairs if random.random() < 0.5]
    hubs = [
        replace(
            hub,
            transfer_cost=float(random.choice([0, 0.5, 3])) if number else None,
            transfer_capacity=25.0 if number == 1 else None,
            fixed_cost=hub.fixed_cost or 50.0,
        )
        for number, hub in enumerate(scenario.hubs)
    ]
    tariffs = [*map(edited, scenario.tariffs), *offers]
    return replace(scenario, hubs=hubs, tariffs=tariffs, modes=[Mode("", "", "Air"), *rails])


def random_plan(scenario, seed):
    """In half of them the last hub sorts nothing, and can only pass mail on."""
    random, ids = np.random.default_rng([seed, 30]), list(scenario.hub_index)
    sorting = ids[:-1] if seed % 2 else ids
    outbound, inbound = (
        {office.id: str(random.choice(sorting)) for office in scenario.offices} for _ in range(2)
    )
    routes = []
    for pair in itertools.permutations(ids, 2):
        stops = [hub.id for hub in scenario.hubs if hub.transfers and hub.id not in pair]
        modes = [m.tariff for m in scenario.modes if (m.start, m.end) in (pair, ("", ""))]
        via, tariff = (str(random.choice(["", "", *each])) for each in (stops, modes))
        routes += [Route(*pair, via, tariff)] if via or tariff else []
    return Plan(outbound, inbound, tuple(routes))


def random_case(seed):
    scenario = random_linehaul(seed)
    return found(scenario, random_plan(scenario, seed))


def lanes_and_routes(case):
    """By following each flow."""
    plan, lanes, routes = case.priced.plan, {}, {}
    rows, offices = {(r.start, r.end): r for r in plan.routes}, list(case.scenario.office_index)
    for origin, destination in np.argwhere(case.scenario.planned_flows):
        pair = plan.outbound[offices[origin]], plan.inbound[offices[destination]]
        if pair[0] != pair[1]:
            routes[pair] = rows.get(pair, Route(*pair)).via
            for lane in itertools.pairwise(filter(None, (pair[0], routes[pair], pair[1]))):
                lanes[lane] = rows.get(lane, Route(*lane)).tariff
    return lanes, routes
