"""Scenarios with fleets, zones, modes and transfers, for tests."""

import itertools
from dataclasses import replace

import numpy as np

from builders import (
    random_scenario,
    with_random_days,
    with_random_rules,
    with_random_service,
    with_random_sites,
)
from postscen import Band, Mode, Route, Tariff, Vehicle


def with_random_linehaul(scenario, seed):
    """Few enough choices to enumerate: at most two hubs pass mail on, and few lanes have modes."""
    random, ids = np.random.default_rng([seed, 29]), [hub.id for hub in scenario.hubs]
    timed = scenario.settings.promise_hours is not None
    pairs = random.permutation(list(itertools.permutations(ids, 2))).tolist()

    def chance(probability):
        return random.random() < probability

    def some(*values):
        return values[random.integers(len(values))]

    def fleet(name):
        vehicles = [
            Vehicle(
                f"of {size}",
                size,
                float(random.uniform(0, 25) * size**0.5),
                float(random.uniform(0.02, 0.3) * size**0.5),
                some(50.0, 110.0) if timed else None,
                some(0.0, 0.3, 1.2) * scenario.has_co2,
            )
            for size in random.choice([2.5, 7.0, 16.0, 45.0], some(1, 2, 3), False).tolist()
        ]
        return Tariff(name, vehicles=vehicles)

    def zoned(tariff):
        near = [replace(band, up_to_km=250.0, fixed=band.fixed / 3) for band in tariff.bands]
        far = [replace(band, up_to_km=some(None, None, 600.0)) for band in tariff.bands[-1:]]
        return replace(tariff, bands=[*near, *far])

    def edited(tariff):
        if chance(0.6 if tariff.name == "trunk" else 0.25):
            return fleet(tariff.name)
        return zoned(tariff) if chance(0.25) else tariff

    air = Tariff("air", [Band(some(None, 8.0), per_unit=some(2.0, 9.0))], speed=500.0)
    rail = Tariff("rail", [Band(fixed=90.0, vehicle_size=20.0)], pooled=True, speed=30.0)
    tariffs = [*map(edited, scenario.tariffs), air, rail if chance(0.5) else fleet("rail")]
    stops = random.choice(ids, some(0, 1, 1, 2) if len(ids) < 4 else 1, False)
    prices = [(some(0.0, 0.4, 3.0), some(None, None, 6.0, 15.0)) for _ in ids]
    hubs = [
        replace(hub, transfer_cost=cost, transfer_capacity=room) if hub.id in stops else hub
        for hub, (cost, room) in zip(scenario.hubs, prices)
    ]
    modes = [
        Mode(*ends, some("air", "rail"), some(None, 150.0), some(None, 2.0))
        for ends in pairs[: some(0, 1, 2)]
    ]
    if len(ids) + len(stops) < 4 and chance(0.4):
        modes.append(Mode("", "", "rail"))
    locks = []
    for start, end in random.permutation(pairs)[: chance(0.25)].tolist():
        via = some("", *(hub for hub in ids if hub not in (start, end)))
        locks.append(Route(start, end, via, some("", "", "rail", "trunk")))
    return replace(scenario, tariffs=tariffs, hubs=hubs, modes=modes, route_locks=locks)


def tiny_linehaul(seed):
    """With a random mix of all the other rules."""
    size = [{"offices": 4, "hubs": 3}, {"offices": 3, "hubs": 4}, {"offices": 3}][seed % 7 % 3]
    scenario = random_scenario(seed, restrictive=seed % 6 == 0, **size)
    draw = np.random.default_rng([seed, 30])
    for add in (with_random_rules, with_random_sites, with_random_service, with_random_days):
        scenario = add(scenario, seed) if draw.random() < 0.4 else scenario
    return with_random_linehaul(scenario, seed)


def has_a_linear_model(scenario):
    return all(band.exponent == 1 for t in scenario.tariffs if t.pooled for band in t.bands)
