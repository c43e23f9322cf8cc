"""Reasons and alternatives, held against pricing and checking the whole altered plan."""

import math
import re
from collections import Counter
from dataclasses import replace
from itertools import product
from typing import get_args

import numpy as np
import pytest

import postscen
from builders import (
    line_scenario,
    random_scenario,
    with_capacities,
    with_random_one_offs,
    with_random_rules,
    with_random_service,
    with_random_sites,
)
from enumeration import enumerated_cost
from fact_check import moved
from postscen.analysis.alternatives import Alternatives, movable_roles
from postscen.analysis.case import solved_case, todays_case
from postscen.analysis.causes import chain_of, explained_moves
from postscen.analysis.claims import why
from postscen.analysis.comparison import Difference
from postscen.generate.examples import examples
from postscen.model import changes
from postscen.model.rules.rule import Obstacle
from postscen.model.scenario import ROLES
from postscen.model.variants.variant import Variant
from seeds import seeds
from what_ifs import random_change, some_run


def with_hubs(scenario, edit):
    return replace(scenario, hubs=[replace(hub, **edit(hub)) for hub in scenario.hubs])


def without_limit(hub):
    """A hub that lacks a direction still lacks it."""
    return {f"{role}_capacity": None for role in ROLES if hub.capacity(role)}


def without_locks(scenario):
    return replace(scenario, locks=(), current=[replace(r, locked=False) for r in scenario.current])


# How each obstacle is taken away, by someone who knows only the tables.
LIFTS = {
    "lock": without_locks,
    "home": lambda scenario: with_hubs(scenario, lambda hub: {"home_office": ""}),
    "full": lambda scenario: with_hubs(
        scenario, lambda hub: without_limit(hub) if hub.overflow_cost is None else {}
    ),
    "max_moves": lambda scenario: scenario.with_settings(max_moves=None),
    "max_hubs": lambda scenario: scenario.with_settings(max_hubs=None),
    "max_opened": lambda scenario: scenario.with_settings(max_opened=None),
    "max_closed": lambda scenario: scenario.with_settings(max_closed=None),
}


def cost_without(obstacles, scenario, plan):
    for obstacle in obstacles:
        scenario = LIFTS[obstacle](scenario)
    return enumerated_cost(scenario, plan)


def mixed_scenario(seed):
    scenario = random_scenario(seed, 5, 3, restrictive=seed % 3 == 0)
    if seed % 7 == 0:
        scenario = changes.SetHubStatus(hubs=(scenario.hubs[0].id,), status="closed").apply(
            scenario
        )
    extras = with_random_rules, with_random_sites, with_random_service, with_random_one_offs
    for bit, add in enumerate(extras):
        scenario = add(scenario, seed) if seed >> bit & 1 else scenario
    return scenario


def solved(scenario, *edits):
    variant = Variant(scenario, edits)
    return solved_case("Case", variant, postscen.solve(variant.scenario, "exact", threads=1))


def with_office_at(case, office, roles, hub):
    plan = case.priced.plan
    return postscen.Plan(*(plan.hubs(r) | ({office: hub} if r in roles else {}) for r in ROLES))


def check_alternative(case, office, roles, hub, option):
    """With just the obstacles named lifted, enumeration accepts the plan, at the stated cost."""
    scenario, plan = case.scenario, with_office_at(case, office.id, roles, hub.id)
    named = set(option.obstacles)
    assert ("closed" in named) == (hub.status == "closed")
    assert ("role" in named) == (hub.status != "closed" and not all(map(hub.capacity, roles)))
    if named - LIFTS.keys():
        assert math.isinf(cost_without(LIFTS, scenario, plan))
        return
    cost = cost_without(named, scenario, plan)
    assert option.extra_cost == pytest.approx(cost - case.cost, abs=1e-5)
    assert all(math.isinf(cost_without(named - {kept}, scenario, plan)) for kept in named)


@pytest.mark.slow
def test_each_alternative_costs_and_breaks_what_enumeration_says():
    seen = Counter()
    for seed in seeds(160):
        if (case := solved(mixed_scenario(seed))) is None:
            continue
        index = seed % len(case.scenario.offices)
        for roles, (at, hub) in product(movable_roles(case, index), enumerate(case.scenario.hubs)):
            option = Alternatives(case, index, roles).at(at)
            check_alternative(case, case.scenario.offices[index], roles, hub, option)
            seen.update(option.obstacles)
    assert set(seen) == set(get_args(Obstacle)) - {"route", "transfers"}  # see test_linehaul.py


def check_move(difference, move):
    case, baseline = difference.case, difference.baseline
    if move.cause in ("closed", "dropped"):
        assert move.old not in case.open_hubs
        optional = [hub.id for hub in case.scenario.hubs if hub.status == "optional"]
        assert (move.cause == "dropped") == (move.old in optional)
        return
    if move.cause == "same_hub":
        assert case.settings.same_hub
        assert len({baseline.priced.plan.hubs(role)[move.office] for role in ROLES}) == 2
        return
    roles = ROLES if case.settings.same_hub else [move.role]
    back, scenario = with_office_at(case, move.office, roles, move.old), case.scenario
    if move.cause in LIFTS:
        assert math.isinf(cost_without(LIFTS.keys() - {move.cause}, scenario, back))
    elif move.cause in ("role", "lane"):
        assert math.isinf(cost_without(LIFTS, scenario, back))
    elif move.cause == "none":
        assert enumerated_cost(scenario, back) <= case.cost + 1e-5
    else:
        assert case.cost < cost_without(LIFTS, scenario, back) < math.inf
        assert (move.cause == "opened") == (move.new not in baseline.open_hubs)
    if move.cause == "room":
        early, before = with_office_at(baseline, move.office, roles, move.new), baseline.scenario
        hub, excess = before.hubs[before.hub_index[move.new]], []
        for role in roles:
            mail = zip(before.office_index, before.flows.sum(1 - ROLES.index(role)), strict=True)
            load = sum(own for office, own in mail if early.hubs(role).get(office) == hub.id)
            excess.append(load - hub.capacity(role))
        assert max(excess) > 0


@pytest.mark.slow
def test_every_reason_is_true_and_every_move_has_one():
    seen = Counter()
    for seed in seeds(160):
        random, scenario = np.random.default_rng(seed), mixed_scenario(seed)
        edits = [random_change(scenario, random) for _ in range(2)]
        variant = Variant(scenario, (*edits, *[changes.SetSameHub(same_hub=True)][: seed % 9 == 0]))
        baseline = todays_case("Today", Variant(scenario)) or solved(scenario)
        result = some_run(variant.scenario, random) if seed % 8 == 0 and seed % 9 else None
        case = (
            solved_case("Case", variant, result) if result else solved(scenario, *variant.changes)
        )
        if not (baseline and case):
            continue
        difference = Difference(baseline, case)
        moves, chain = explained_moves(difference), chain_of(difference)
        assert {move.office for move in moves} == moved(baseline.priced.plan, case.priced.plan)
        assert (
            sum(len(link.moves) for link in chain)
            == len(moves)
            == len(why.reasons_table(difference))
        )
        for link, sentence in zip(chain, why.chain_sentences(difference), strict=True):
            assert all(move.new == link.hub for move in link.arrivals)
            assert "None" not in sentence and "{" not in sentence
            for move in link.moves:
                check_move(difference, move)
                seen[move.cause] += 1
        if len(difference.moved) > 1:
            total, *parts = map(int, re.findall(r"\d+", why.why_statement(difference).title))
            assert total == sum(parts) == len(difference.moved)
    assert set(seen) >= {"closed", "lock", "lane", "same_hub", "full", "opened", "room", "cheaper"}


def test_closing_kazan_reaches_tula_through_the_hubs_that_fill():
    (russia,) = examples(["Russia"])
    kazan = next(hub.id for hub in russia.hubs if hub.label == "Kazan")
    closed = solved(russia, changes.SetHubStatus(hubs=(kazan,), status="closed"))
    difference = Difference(solved(russia), closed)
    first, *later = chain_of(difference)
    assert (first.cause, first.hub) == ("closed", kazan)
    reached = {move.new for move in first.moves}
    for link in later:
        assert link.cause != "full" or link.hub in reached
        reached |= {move.new for move in link.moves}
    assert any(
        re.match("The Moscow hub takes in .* pushes .*Tula", text)
        for text in why.chain_sentences(difference)
    )
    assert why.chain_sentences(difference, 1)[-1].startswith("The chain goes on")


def test_an_office_s_other_hubs_in_words():
    scenario = with_capacities(line_scenario(), 1000, 110)
    case = solved(scenario)
    table = why.alternatives_table(case, 0).set_index("Direction")
    assert why.office_sentence(case, 0) == "Aden sends and receives through West."
    # East sends Cork's 110 kg and receives its 60; Aden sends 30 and receives 80.
    assert set(table["What stops it"]) == {"Full, 30 kg short"}
    roomy = why.alternatives_table(solved(line_scenario()), 0)
    assert set(roomy["What stops it"]) == {"Only its cost"} and (roomy["Extra cost"] > 0).all()
    closed = solved(
        replace(scenario, current=()), changes.SetHubStatus(hubs=("E",), status="closed")
    )
    table = why.alternatives_table(closed, 0)
    assert set(table["What stops it"]) == {"It is closed"}
    assert all(map(math.isnan, table["Extra cost"]))


def test_a_brief_chain_counts_the_offices_that_it_does_not_name():
    (germany,) = examples(["Germany"])
    hub = next(hub.id for hub in germany.hubs if hub.label == "Stuttgart")
    variant = Variant(germany, (changes.SetHubStatus(hubs=(hub,), status="closed"),))
    closed = solved_case("Closed", variant, postscen.solve(variant.scenario, time_limit=2))
    difference = Difference(todays_case("Today", Variant(germany)), closed)
    sentences = why.chain_sentences(difference), why.chain_sentences(difference, brief=True)
    assert sentences[0][0] != sentences[1][0]
    for link, whole, brief in zip(chain_of(difference), *sentences, strict=True):
        assert len(brief) <= why.LONGEST_BRIEF
        if brief != whole:
            groups = [link.arrivals, link.moves] if link.cause == "full" else [link.moves]
            counts = [len({move.office for move in group}) for group in groups]
            said = [int(count) for count in re.findall(r"mail of (\d+) offices", brief)]
            assert said == [count for count in counts if count > 1]
