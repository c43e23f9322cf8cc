"""Locks bind and say nothing about today; today runs on the network of the last adoption."""

import random
from dataclasses import replace

import pytest

import postscen
from builders import line_scenario, random_scenario
from enumeration import enumerated_optimum
from postscen import Assignment, Lock, Plan
from postscen.model.changes import AdoptPlan, LockOffice, ScaleVolume
from postscen.model.costs.network import NO_HUB, network_of
from postscen.model.costs.pricing import current_plan
from postscen.model.scenario import ROLES
from postscen.model.variants.variant import Variant

LINE = line_scenario()
ADOPT = AdoptPlan(plan=Plan(dict.fromkeys("ABC", "E"), dict.fromkeys("ABC", "E")))
DOUBLE = ScaleVolume(factor=2)


def bound_hubs(scenario):
    locked = network_of(scenario).locked
    return {
        (office.id, role): scenario.hubs[hub].id
        for role in ROLES
        for office, hub in zip(scenario.offices, locked[role])
        if hub != NO_HUB
    }


def test_random_locks_and_adoptions():
    for seed in range(150):
        chooser, scenario = random.Random(seed), random_scenario(seed)
        offices, hubs = list(scenario.office_index), list(scenario.hub_index)
        rows = [*(row for row in scenario.current if row.locked), *scenario.locks]
        bound = {(r.office, role): r.hub(role) for r in rows for role in ROLES if r.hub(role)}
        for _ in range(6):
            before = scenario
            if chooser.random() < 0.6:
                office, (out, into) = chooser.choice(offices), chooser.choices([*hubs, ""], k=2)
                change = LockOffice(office=office, outbound_hub=out, inbound_hub=into)
                scenario = change.apply(scenario)
                bound |= {(office, "outbound"): out, (office, "inbound"): into}
                assert current_plan(scenario) == current_plan(before)
            else:
                plan = Plan(*({o: chooser.choice(hubs) for o in offices} for _ in ROLES))
                scenario = AdoptPlan(plan=plan).apply(scenario)
                assert current_plan(scenario) == plan
                assert scenario.fingerprint == before.fingerprint
            assert bound_hubs(scenario) == {key: hub for key, hub in bound.items() if hub}


def test_unlocking_restores_the_scenario():
    lock, unlock = LockOffice(office="B", outbound_hub="E"), LockOffice(office="B")
    assert postscen.evaluate(lock.apply(LINE)).cost == postscen.evaluate(LINE).cost
    assert Variant(LINE, (lock, unlock)).scenario == LINE


@pytest.mark.parametrize("method", ["heuristic", "exact"])
def test_both_tables_bind_one_office_in_a_direction_each(method):
    scenario = line_scenario(current=[Assignment("A", "E", "", True)], locks=[Lock("A", "", "E")])
    assert scenario.binding_locks == (Lock("A", "E", "E"),)
    cost = postscen.solve(scenario, method, gap=0, time_limit=5).cost
    assert cost == pytest.approx(enumerated_optimum(scenario))
    assert cost > enumerated_optimum(replace(scenario, locks=()))


@pytest.mark.parametrize(
    ("locks", "fault"),
    [
        ([Lock("Z", "W")], 'locks, row 2, office: "Z" is not in the offices'),
        ([Lock("B", "", "Z")], 'locks, row 2, inbound_hub: "Z" is not in the hubs'),
        ([Lock("B", "W"), Lock("B", "E")], 'locks, row 3, office: "B" is also in row 2'),
        ([Lock("A", "E")], '"A" is locked to "E" here, and to "W" in row 2 of current'),
    ],
)
def test_bad_locks_are_refused(locks, fault):
    with pytest.raises(postscen.ScenarioError, match=fault):
        postscen.solve(line_scenario(current=[Assignment("A", "W", "W", True)], locks=locks))


@pytest.mark.parametrize(
    ("changes", "count"),
    [
        ((), 0),
        ((DOUBLE,), 0),
        ((DOUBLE, ADOPT), 2),
        ((ADOPT, DOUBLE, ADOPT, DOUBLE), 3),
        ((ADOPT, DOUBLE, ADOPT.model_copy(update={"enabled": False})), 1),
        ((DOUBLE, AdoptPlan(plan=Plan({"A": "no such hub"}, {}))), 0),
    ],
)
def test_today_ends_at_the_last_adoption_in_force(changes, count):
    variant = Variant(LINE, changes)
    assert variant.today == Variant(LINE, changes[:count])
    assert variant.today.today is variant.today
