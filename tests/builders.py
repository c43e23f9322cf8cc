"""Scenarios for tests."""

import itertools
from dataclasses import replace

import numpy as np

from postscen import History, HubProduct, Product
from postscen.generate.network import Recipe, generate
from postscen.model.scenario import Assignment, Hub, Lane, Lock, Office, Scenario, Settings
from postscen.model.tariff import Band, Tariff


def line_scenario(**edits):
    """Three offices at km 0, 100 and 300 of a line, and a hub at each end."""
    scenario = Scenario(
        offices=[
            Office("A", "Aden", x=0, y=0),
            Office("B", "Bern", x=100, y=0),
            Office("C", "Cork", x=300, y=0),
        ],
        hubs=[Hub("W", "West", x=0, y=0), Hub("E", "East", x=300, y=0)],
        flows=np.array([[0, 10, 20], [30, 0, 40], [50, 60, 0]]),
        tariffs=[
            Tariff("collection", [Band(per_unit_km=2)]),
            Tariff("trunk", [Band(45, fixed=100, per_unit_km=0.5), Band(per_unit_km=0.25)]),
            Tariff("delivery", [Band(per_unit_km=3)]),
        ],
        current=[Assignment("A", "W", "W"), Assignment("B", "W", "W"), Assignment("C", "E", "E")],
        settings=Settings(name="Line", currency="EUR", unit="kg", period="day"),
    )
    return replace(scenario, **edits)


def with_capacities(scenario, *capacities):
    hubs = [
        replace(hub, outbound_capacity=capacity, inbound_capacity=capacity)
        for hub, capacity in zip(scenario.hubs, capacities, strict=True)
    ]
    return replace(scenario, hubs=hubs)


def random_scenario(seed, offices=None, hubs=None, restrictive=True):
    """Uses every feature of the format; about a third of the restrictive ones have no plan."""
    random = np.random.default_rng(seed)
    offices, hubs = offices or int(random.integers(2, 6)), hubs or int(random.integers(2, 4))

    def chance(probability):
        return random.random() < probability

    def rare(probability):
        return restrictive and chance(probability)

    def place():
        a, b = random.uniform(0, 8, 2).round(3).tolist()
        return {"x": a * 60, "y": b * 60} if seed % 2 else {"lat": 50 + a, "lon": 176 + b}

    def tariff(name):
        tops = sorted({float(top) for top in random.choice([2, 5, 10, 20], random.integers(3))})
        return Tariff(
            name,
            [
                Band(
                    top,
                    *(random.uniform(0, [60, 0.5, 6, 0.05]) * (random.random(4) < 0.7)).tolist(),
                    exponent=0.8 if chance(0.2) else 1.0,
                    vehicle_size=float(random.choice([2.5, 5])) if chance(0.25) else None,
                )
                for top in [*tops, 30.0 if rare(0.1) else None]
            ],
        )

    flows = random.choice([0, 0, 1, 2, 5, 7.5, 10], (offices, offices))
    if chance(0.3):
        flows[0] = 0
    if chance(0.3):
        flows[:, -1] = 0
    home = random.integers(hubs, size=(2, offices))
    loads = [np.bincount(home[side], flows.sum(1 - side), hubs) for side in (0, 1)]

    def capacity(load):
        if chance(0.15):
            return None
        return (
            0.0
            if rare(0.06)
            else float(load * random.choice([1, 1, 1.2, 0.8 if restrictive else 1.1]))
        )

    office_ids, hub_ids = [f"{n:03}" for n in range(offices)], [f"H{n}" for n in range(hubs)]
    own_tariffs = [tariff(f"own {n}") for n in range(12 if chance(0.3) else 1)]
    ends = {
        "collection": (office_ids, hub_ids),
        "trunk": (hub_ids, hub_ids),
        "delivery": (hub_ids, office_ids),
    }
    scenario = Scenario(
        offices=[Office(key, **place()) for key in office_ids],
        hubs=[
            Hub(
                key,
                **place(),
                outbound_capacity=capacity(loads[0][n]),
                inbound_capacity=capacity(loads[1][n]),
                handling_cost=float(random.choice([0, 0.5, 2])),
                fixed_cost=float(random.choice([0, 100])),
                status="closed" if rare(0.05) else "open",
            )
            for n, key in enumerate(hub_ids)
        ],
        flows=flows,
        tariffs=[*map(tariff, ends), *own_tariffs],
        lanes=[
            Lane(
                leg,
                start,
                end,
                km=float(random.integers(400)) if chance(0.4) else None,
                tariff=f"own {random.integers(len(own_tariffs))}" if chance(0.7) else "",
                allowed=not rare(0.08),
            )
            for leg, pair in ends.items()
            for start, end in itertools.product(*pair)
            if chance(0.9 if leg == "trunk" and len(own_tariffs) > 1 else 0.3)
        ],
        current=[
            Assignment(key, hub_ids[home[0, n]], "" if chance(0.3) else hub_ids[home[1, n]], True)
            for n, key in enumerate(office_ids)
            if chance(0.1)
        ],
        settings=Settings(
            name=f"Random {seed}",
            detour=float(random.choice([1, 1.3])),
            max_trunk_km=450.0 if rare(0.1) else None,
            max_collection_km=550.0 if rare(0.1) else None,
        ),
    )
    return with_some_locks_apart(scenario, seed)


def with_some_locks_apart(scenario, seed):
    """Moves or repeats locks of `current` in `locks`. The same hubs bind, and are today's."""
    random = np.random.default_rng([seed, 1])
    current, locks = [], []
    for row in scenario.current:
        way = random.integers(3)
        if way == 0:
            current.append(row)
        elif way == 1:
            current.append(replace(row, locked=False))
            locks.append(Lock(row.office, row.outbound_hub, row.inbound_hub))
        else:
            current.append(row)
            locks.append(Lock(row.office, outbound_hub=row.outbound_hub))
    return replace(scenario, current=current, locks=locks)


NAMES = ["=1+1", "<b>x</b>", "*x*", "Москва", "İzmir"]


def awkwardly_named():
    """A small network whose hubs have names that look like formulas or markup."""
    scenario = generate(Recipe("DE", 14, 5, fill=0.6, seed=1))
    names = {hub.name: name for hub, name in zip(scenario.hubs, NAMES, strict=True)}
    return replace(
        scenario.named("*x* <b>x</b>"),
        offices=[replace(o, name=names.get(o.name, o.name)) for o in scenario.offices],
        hubs=[replace(hub, name=names[hub.name]) for hub in scenario.hubs],
    )


def with_random_rules(scenario, seed):
    """Each rule with a chance of a half, and a plan for today that may be partial or infeasible."""
    random = np.random.default_rng([seed, 2])
    same_hub, limited, priced, soft = (random.random(4) < 0.5).tolist()
    hub_ids, rows = [hub.id for hub in scenario.hubs], {row.office: row for row in scenario.current}
    for office in scenario.offices:
        outbound, other = (str(random.choice([*hub_ids, *hub_ids, ""])) for _ in range(2))
        inbound = outbound if random.random() < 0.7 else other
        rows.setdefault(office.id, Assignment(office.id, outbound, inbound))
    prices = [None, 0.0, 3.0, 40.0, 1e6] if soft else [None]
    hubs = [replace(h, overflow_cost=prices[random.integers(len(prices))]) for h in scenario.hubs]
    settings = replace(
        scenario.settings,
        same_hub=same_hub,
        max_moves=int(random.integers(len(scenario.offices))) if limited else None,
        move_cost=float(random.choice([20, 300])) if priced else 0.0,
    )
    return replace(scenario, hubs=hubs, current=list(rows.values()), settings=settings)


def with_random_sites(scenario, seed):
    """Most hubs are optional. Some have a home office, and their number may be limited."""
    random = np.random.default_rng([seed, 3])
    homes, room = random.random() < 0.5, float(random.choice([1, 2, 4]))
    hubs = [
        replace(
            hub,
            status="optional" if random.random() < 0.75 else hub.status,
            fixed_cost=float(random.choice([0, 60, 400, 3000])),
            home_office=str(random.choice(["", *scenario.office_index])) if homes else "",
            outbound_capacity=hub.outbound_capacity and hub.outbound_capacity * room,
            inbound_capacity=hub.inbound_capacity and hub.inbound_capacity * room,
        )
        for hub in scenario.hubs
    ]
    most = int(random.integers(1, len(hubs))) if random.random() < 0.5 else None
    return replace(scenario, hubs=hubs, settings=replace(scenario.settings, max_hubs=most))


def with_random_one_offs(scenario, seed):
    """Opening and closing costs, some of which outweigh a fixed cost, and limits on both counts."""
    random = np.random.default_rng([seed, 30])

    def some(*values):
        return values[random.integers(len(values))]

    hubs = [
        replace(
            hub,
            open_today=None
            if hub.id in scenario.hubs_used_today
            else some(None, True, True, False),
            opening_cost=some(0.0, 2e3, 3e4),
            closing_cost=some(0.0, 2e3, 3e4, 2e5),
        )
        for hub in scenario.hubs
    ]
    return replace(scenario, hubs=hubs).with_settings(
        years=some(1, 5),
        periods_per_year=12,
        discount_rate=some(0.0, 0.08),
        max_opened=some(None, None, 0, 1, 2),
        max_closed=some(None, None, 0, 1, 2),
    )


def with_random_service(scenario, seed):
    """Pooled tariffs, a promise and a price on carbon, each with a chance of over a half."""
    random = np.random.default_rng([seed, 4])
    pools, timed, emits = (random.random(3) < [0.7, 0.55, 0.55]).tolist()

    def edited(tariff):
        factors = {
            "co2_per_km": random.choice([0, 0.9]),
            "co2_per_unit_km": random.choice([0, 0.1]),
        }
        bands = [replace(band, **(factors if emits else {})) for band in tariff.bands]
        speed = float(random.choice([40, 80])) if timed else None
        return replace(tariff, bands=bands, pooled=pools and random.random() < 0.7, speed=speed)

    def some_hours():
        return float(random.integers(9)) if timed and random.random() < 0.3 else None

    settings = replace(
        scenario.settings,
        promise_hours=float(random.choice([8, 14, 20])) if timed else None,
        late_cost=float(random.choice([0, 3, 60])) if timed else 0.0,
        carbon_price=float(random.choice([0, 90, 2000])) if emits else 0.0,
    )
    return replace(
        scenario,
        tariffs=list(map(edited, scenario.tariffs)),
        hubs=[replace(hub, dwell_hours=some_hours() or 0.0) for hub in scenario.hubs],
        lanes=[lane._replace(hours=some_hours()) for lane in scenario.lanes],
        settings=settings,
    )


def with_random_days(scenario, seed):
    """Days, products and a limit on fill, each in most scenarios."""
    random, flows = np.random.default_rng([seed, 28]), scenario.flows
    names = ["", "Letter", "Parcel"][seed % 2 :] if seed % 3 else []

    def split(mail):
        shares = random.dirichlet([0.5] * len(names), mail.shape).transpose(2, 0, 1)
        return (mail * shares).round(1)

    def a_day():
        mail = flows * random.uniform(0.3, 1.3, flows.shape) * (random.random(flows.shape) < 0.85)
        return split(mail) if names else mail.round(1)

    def some_capacity():
        return random.choice([None, 0.0, *(random.uniform(0.15, 0.4, 6) * flows.sum()).tolist()])

    days = {f"day {n}": a_day() for n in range(random.choice([1, 3, 6, 11]))}
    rows = [
        HubProduct(hub.id, name, some_capacity(), some_capacity(), float(random.uniform(0, 3)))
        for hub in scenario.hubs
        for name in filter(None, names)
        if random.random() < 0.5
    ]
    parts = dict(zip(names, split(flows))) if names else {}
    scenario = replace(
        scenario,
        flows=sum(parts.values()) if names else flows,
        product_flows=parts,
        history=History.of(days, names),
        hub_products=rows,
        products=[Product(name, 0.5) for name in names[-1:]],
    )
    plan_for = "flows" if seed % 5 == 4 else "days"
    return scenario.with_settings(plan_for=plan_for, max_fill=0.9 if seed % 4 == 1 else 1.0)


def with_everything(seed):
    """A tiny scenario with a random mix of all the rules."""
    size = [{"offices": 6, "hubs": 3}, {"offices": 4, "hubs": 4}, {}][seed % 7 % 3]
    scenario, draw = (
        random_scenario(seed, restrictive=seed % 8 == 0, **size),
        np.random.default_rng(seed),
    )
    for add in (with_random_rules, with_random_sites, with_random_service):
        scenario = add(scenario, seed) if draw.random() < 0.45 else scenario
    return with_random_days(scenario, seed)
