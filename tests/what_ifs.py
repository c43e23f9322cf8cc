"""Tiny networks that have a plan for today, random changes to them, and runs that are cut short."""

import itertools
from dataclasses import replace

import postscen
from builders import random_scenario
from postscen.model import changes
from postscen.model.result import ExtraCapacity
from postscen.model.scenario import Assignment, Hub
from postscen.model.suggestions.presets import PRESETS
from postscen.model.suggestions.vehicles import VEHICLES
from postscen.model.variants.variant import Variant
from postscen.solvers.methods import refused_rules
from postscen.studies.design import Design, Outcome
from postscen.studies.kinds import new_study


def tiny_network(seed, random):
    scenario = random_scenario(seed, offices=4, hubs=3, restrictive=False)
    hubs = [
        replace(
            hub,
            outbound_capacity=hub.outbound_capacity and hub.outbound_capacity * room,
            inbound_capacity=hub.inbound_capacity and hub.inbound_capacity * room,
            fixed_cost=float(random.choice([0, 40, 900])),
        )
        for hub, room in zip(scenario.hubs, random.choice([1, 1.5, 4], 3).tolist(), strict=True)
    ]
    ids = list(scenario.hub_index)
    today = [Assignment(o.id, *random.choice(ids, 2).tolist()) for o in scenario.offices]
    settings = replace(scenario.settings, currency="EUR", unit="kg", period="day")
    return replace(scenario, hubs=hubs, current=today, locks=(), settings=settings)


def random_change(scenario, random):
    def one_of(options):
        options = list(options)
        return options[random.integers(len(options))]

    hub, office = one_of(scenario.hub_index), one_of(scenario.office_index)
    factor, place = one_of([0.5, 0.8, 1, 1.25, 2]), one_of(scenario.offices)
    return one_of(
        [
            changes.SetHubStatus(hubs=(hub,), status="closed"),
            changes.SetHubStatus(hubs=(hub,), status=one_of(["open", "closed"])),
            changes.ScaleCapacity(hubs=(hub,), factor=factor),
            changes.SetHubCost(hubs=(hub,), cost="fixed", amount=one_of([0, 500])),
            changes.ScaleVolume(factor=factor, offices=one_of([(), (office,)])),
            changes.ScaleTariff(factor=factor, tariffs=one_of([(), ("trunk",)])),
            changes.SetLane(leg="trunk", start=hub, end=one_of(scenario.hub_index), allowed=False),
            changes.AddHub(hub=Hub(**vars(place) | {"id": "Added"}, fixed_cost=30)),
            changes.LockOffice(office=office, outbound_hub=hub),
            changes.LockOffice(office=office, outbound_hub=hub, inbound_hub=hub),
            changes.LockOffice(office=office),
        ]
    )


def every_kind_of_change(scenario, random):
    """Some do not fit the scenario, as in real lists of changes."""

    def one_of(options):
        options = list(options)
        return options[random.integers(len(options))]

    hub, office = one_of(scenario.hub_index), one_of(scenario.office_index)
    factor, count = one_of([0.5, 0.8, 1.25, 2]), one_of([None, 1, 2])
    plan = postscen.Plan(
        *({o: one_of(scenario.hub_index) for o in scenario.office_index} for _ in "ab")
    )
    if random.random() < 0.45:
        return random_change(scenario, random)
    return one_of(
        [
            changes.SetCapacity(hubs=(hub,), capacity=one_of([None, 20])),
            changes.AddCapacity(extras=(ExtraCapacity(hub, "outbound", 30.0),)),
            changes.SetHubStatus(status="optional"),
            changes.ScaleHubCost(cost="handling", factor=factor),
            changes.SetTariff(tariff="trunk", bands=(postscen.Band(25.0, 9.0, 0.1),)),
            changes.SetBandField(tariff="trunk", band=0, field="fixed", value=70),
            changes.AddBreakpoint(tariff="delivery"),
            changes.DeleteBand(tariff="collection", band=0),
            changes.UsePreset(tariff="trunk", preset=one_of(PRESETS)),
            changes.CapLegLength(leg=one_of(["collection", "trunk"]), km=400),
            changes.AdoptPlan(plan=plan),
            changes.SetSameHub(same_hub=not scenario.settings.same_hub),
            changes.LimitMoves(most=count),
            changes.SetMoveCost(amount=50),
            changes.SetOverflowCost(amount=one_of([None, 2])),
            changes.AddSites(offices=(office,), fixed_cost=20),
            changes.LimitHubs(most=count),
            changes.SetPooled(tariffs=("trunk",), pooled=True),
            changes.SetSpeed(speed=50),
            changes.UseVehicle(vehicle=one_of(VEHICLES)),
            changes.SetDwell(hours=2),
            changes.SetPromise(hours=one_of([None, 10])),
            changes.SetLateCost(amount=5),
            changes.SetCarbonPrice(amount=500),
            changes.UseDay(day="1"),
            changes.SetMaxFill(fill=0.9),
            changes.SetPlanFor(plan_for="days"),
            changes.LeaveOutDays(days=("2",)),
            changes.SetPeriodsPerYear(periods=250),
            changes.SetOneOffCost(hubs=(hub,), cost=one_of(["opening", "closing"]), amount=2e5),
            changes.ScaleHubCost(cost="closing", factor=factor),
            changes.AddSites(offices=(office,), opening_cost=5e4),
            changes.LimitOpened(most=one_of([None, 0, 1])),
            changes.LimitClosed(most=one_of([None, 0, 1])),
            changes.SetYears(years=one_of([None, 5])),
            changes.SetDiscountRate(rate=0.08),
            changes.SetGrowth(rate=0.03),
        ]
    )


def some_run(scenario, random):
    """Exact, rough, stopped at its first plan, or out of time before it has one."""
    kind = random.choice(
        ["exact", "usual", "rough", "stopped", "no time"], p=[0.3, 0.2, 0.25, 0.15, 0.1]
    )
    rough = "heuristic" if refused_rules("dive", scenario) else "dive"
    if kind == "rough":
        return postscen.solve(scenario, rough, gap=float(random.choice([0.05, 5])), threads=1)
    if kind == "no time":
        return postscen.solve(scenario, rough, time_limit=1e-9, threads=1)
    if kind == "stopped":
        checks = itertools.count()
        return postscen.solve(scenario, "exact", threads=1, cancelled=lambda: next(checks) > 0)
    return postscen.solve(scenario, "exact", gap=0 if kind == "exact" else 1e-4, threads=1)


def roughly_solved(scenario, kind, random):
    """Some of the study's points are exact, some stopped at their first plan, and some not run."""
    study, outcomes = new_study(scenario, Design(kind=kind, time_limit=30)), {}
    for position in study.numbers:
        limited = Variant(scenario, study.points[position].changes).scenario
        fate = random.choice(["exact", "stopped", "not run"], p=[0.7, 0.15, 0.15])
        if fate != "not run":
            stop = {"cancelled": lambda: True} if fate == "stopped" else {}
            outcomes[position] = Outcome(postscen.solve(limited, "exact", gap=0, threads=1, **stop))
    return study.with_outcomes(outcomes)
