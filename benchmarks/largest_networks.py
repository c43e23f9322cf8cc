"""Networks of the largest size allowed, in which each office writes to a few others."""

from collections.abc import Callable
from dataclasses import replace
from typing import Any

import numpy as np

from postscen.model.fleet import Vehicle
from postscen.model.history import History
from postscen.model.scenario import Assignment, Hub, Office, Scenario
from postscen.model.tariff import Band, Tariff

WIDTH_KM, HEIGHT_KM, FILL, DAYS = 2000, 1500, 0.7, 5


def plain(offices: int = 5000, hubs: int = 500, partners: int = 40, seed: int = 0) -> Scenario:
    random = np.random.default_rng(seed)
    points = random.uniform(0, (WIDTH_KM, HEIGHT_KM), (offices, 2)).tolist()
    flows = np.zeros((offices, offices))
    for row in flows:
        row[random.choice(offices, partners, replace=False)] = random.integers(1, 100, partners)
    room = float(flows.sum() / hubs / FILL)
    rates = {"collection": 0.004, "trunk": 0.0015, "delivery": 0.004}
    return Scenario(
        offices=tuple(Office(f"o{n}", x=x, y=y) for n, (x, y) in enumerate(points)),
        hubs=tuple(
            Hub(f"h{n}", x=x, y=y, outbound_capacity=room, inbound_capacity=room, fixed_cost=5000)
            for n, (x, y) in enumerate(points[:hubs])
        ),
        flows=flows,
        tariffs=tuple(Tariff(leg, (Band(per_unit_km=rate),)) for leg, rate in rates.items()),
    )


def _with_hubs(scenario: Scenario, **fields: Any) -> Scenario:
    return replace(scenario, hubs=tuple(replace(hub, **fields) for hub in scenario.hubs))


def _with_trunk(scenario: Scenario, trunk: Tariff) -> Scenario:
    others = (tariff for tariff in scenario.tariffs if tariff.name != "trunk")
    return replace(scenario, tariffs=(*others, trunk))


def optional_hubs(scenario: Scenario) -> Scenario:
    return _with_hubs(scenario, status="optional")


def same_hub_and_moves(scenario: Scenario) -> Scenario:
    """Today each office is at its nearest hub, which overloads some."""
    hubs = np.array([(hub.x, hub.y) for hub in scenario.hubs])
    nearest = (np.hypot(*(hubs - (o.x, o.y)).T).argmin() for o in scenario.offices)
    ids = (scenario.hubs[hub].id for hub in nearest)
    current = tuple(Assignment(office.id, hub, hub) for office, hub in zip(scenario.offices, ids))
    rules = {"same_hub": True, "max_moves": len(current) // 4, "move_cost": 20.0}
    return replace(scenario, current=current).with_settings(**rules)


def pooled_trucks(scenario: Scenario) -> Scenario:
    trucks = Band(per_km=0.6, vehicle_size=400)
    return _with_trunk(scenario, Tariff("trunk", (trucks,), pooled=True))


def fleet_with_transfers(scenario: Scenario) -> Scenario:
    vehicles = Vehicle("van", 150, per_km=0.4), Vehicle("truck", 1000, per_km=1.2)
    return _with_hubs(_with_trunk(scenario, Tariff("trunk", vehicles=vehicles)), transfer_cost=0.1)


def short_trunks(scenario: Scenario) -> Scenario:
    room = 3 * scenario.hubs[0].capacity("outbound")
    roomy = _with_hubs(scenario, outbound_capacity=room, inbound_capacity=room)
    return roomy.with_settings(max_trunk_km=1300.0)


def days(scenario: Scenario) -> Scenario:
    random, cells = np.random.default_rng(1), np.nonzero(scenario.flows)
    daily = {}
    for day in range(DAYS):
        flows = daily[f"day {day + 1}"] = np.zeros(scenario.flows.shape)
        flows[cells] = scenario.flows[cells] * random.uniform(0.5, 1.5, len(cells[0]))
    return replace(scenario, history=History.of(daily)).with_settings(plan_for="days")


KINDS: dict[str, Callable[[Scenario], Scenario]] = {
    "plain": lambda scenario: scenario,
    "optional hubs": optional_hubs,
    "same hub, and moves": same_hub_and_moves,
    "pooled trucks": pooled_trucks,
    "a fleet with transfers": fleet_with_transfers,
    "short trunks": short_trunks,
    "days": days,
}
