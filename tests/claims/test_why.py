"""Reasons and alternatives, held against pricing and checking the whole altered plan."""

import math
import re
from collections import Counter
from dataclasses import replace

import numpy as np
import pytest

import postscen
from builders import (
    line_scenario,
    random_scenario,
    with_capacities,
    with_random_rules,
    with_random_service,
    with_random_sites,
)
from fact_check import moved
from postscen.analysis.alternatives import Alternatives, movable_roles
from postscen.analysis.case import solved_case, todays_case
from postscen.analysis.causes import chain_of, explained_moves
from postscen.analysis.claims import why
from postscen.analysis.comparison import Difference
from postscen.generate.examples import examples
from postscen.model import changes
from postscen.model.pricing import price
from postscen.model.scenario import ROLES
from postscen.model.variant import Variant
from what_ifs import random_change, some_run

BREACHES = {
    "closed": "is closed but",
    "role": "over its",
    "lock": "lock is broken",
    "home": "its home office",
    "lane": "No usable",
    "full": "over its",
    "max_moves": "The plan moves",
    "max_hubs": "The plan has",
}


def mixed_scenario(seed):
    scenario = random_scenario(seed, 5, 3, restrictive=seed % 3 == 0)
    if seed % 7 == 0:
        scenario = changes.SetHubStatus(hubs=(scenario.hubs[0].id,), status="closed").apply(
            scenario
        )
    for bit, add in enumerate((with_random_rules, with_random_sites, with_random_service)):
        scenario = add(scenario, seed) if seed >> bit & 1 else scenario
    return scenario


def solved(scenario, *edits):
    variant = Variant(scenario, edits)
    return solved_case("Case", variant, postscen.solve(variant.scenario, "exact", threads=1))


def with_office_at(case, office, roles, hub):
    hubs = (
        case.priced.plan.hubs(role) | ({office: hub} if role in roles else {}) for role in ROLES
    )
    return price(case.scenario, postscen.Plan(*hubs))


@pytest.mark.slow
def test_each_alternative_costs_and_breaks_what_the_whole_plan_would():
    seen = Counter()
    for case in filter(None, (solved(mixed_scenario(seed)) for seed in range(160))):
        for index, office in enumerate(case.scenario.offices):
            for roles in movable_roles(case, index):
                for at, hub in enumerate(case.scenario.hubs):
                    option = Alternatives(case, index, roles).at(at)
                    whole = with_office_at(case, office.id, roles, hub.id)
                    assert option.extra_cost == pytest.approx(whole.cost - case.cost, abs=1e-5)
                    assert bool(option.obstacles) == bool(whole.breaches)
                    assert all(
                        BREACHES[own] in " ".join(whole.breaches) for own in option.obstacles
                    )
                    seen.update(option.obstacles)
    assert set(seen) == set(BREACHES)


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
    back = with_office_at(case, move.office, roles, move.old)
    if move.cause in BREACHES:
        assert BREACHES[move.cause] in " ".join(back.breaches)
    elif move.cause == "none":
        assert not back.breaches and back.cost <= case.cost + 1e-5
    else:
        assert back.cost > case.cost
        assert (move.cause == "opened") == (move.new not in baseline.open_hubs)
    if move.cause == "room":
        early = with_office_at(baseline, move.office, roles, move.new)
        assert any(baseline.scenario.hub_index[move.new] in early.overloaded(r) for r in roles)


@pytest.mark.slow
def test_every_reason_is_true_and_every_move_has_one():
    seen = Counter()
    for seed in range(400):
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
