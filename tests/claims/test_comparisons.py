"""A planner's session on tiny networks, with every sentence about it held against enumeration."""

import math
from dataclasses import dataclass, replace

import numpy as np
import pytest

import postscen
from enumeration import enumerated_optimum
from fact_check import (
    DAILY,
    MONEY,
    NUMBER,
    SEEN,
    assert_between,
    assert_percent,
    assert_roughly,
    check_text,
    moved,
    names_in,
    number,
    plan_cost,
    proof_checkers,
    range_checkers,
)
from postscen.analysis import tables
from postscen.analysis.case import Case, solved_case, todays_case
from postscen.analysis.claims import comparisons, plans, runs
from postscen.analysis.comparison import Difference
from postscen.analysis.today import Today
from postscen.model.changes import AdoptPlan
from postscen.model.scenario import ROLES
from postscen.model.variants.variant import Variant
from postscen.reports.report import Report
from postscen.solvers.methods import Options
from seeds import seeds
from what_ifs import random_change, some_run, tiny_network

SUBJECT = (
    "(?:The plan found for )?“[^”]*”|Closing [\\w ,]+?|This|The plan found|Against today, this plan"
    "|The change|With its changes and a new plan, (?:the change|“[^”]*”)"
)
AMOUNT = rf"(?:the same|{MONEY} (more|less) a day(?: \({NUMBER}%\))?)"
CHANGE = rf"costs {AMOUNT}(?:, for {NUMBER}% (more|less) mail)?"


@dataclass
class Known:
    """A case, and what is true of it."""

    case: Case
    scenario: postscen.Scenario
    cost: float
    best: float


def solved(case, scenario):
    return Known(
        case, scenario, plan_cost(scenario, case.priced.plan), enumerated_optimum(scenario)
    )


def today_in(variant):
    """Follows only the adoptions: no other change may alter today's plan or its network."""
    network = scenario = variant.base
    plan = postscen.Plan(*({r.office: r.hub(role) for r in network.current} for role in ROLES))
    for step in variant.steps:
        if step.change.enabled and not step.misfit:
            scenario = step.change.apply(scenario)
            if isinstance(step.change, AdoptPlan):
                network, plan = scenario, step.change.plan
    try:
        cost = plan_cost(network, plan)
    except KeyError:  # an office has mail now that had none when the plan was adopted
        cost = math.inf
    case = todays_case("Today", variant)
    assert (case is None) == math.isinf(cost)
    return case and Known(case, network, cost, cost)


def change_checkers(old, new):
    def change(subject, amount, direction, percent, mail=None, way=None):
        found = new.cost - old.cost
        if mail:
            growth = new.scenario.flows.sum() / old.scenario.flows.sum() - 1
            assert_percent(mail, growth if way == "more" else -growth)
        if amount is None:
            assert found == pytest.approx(0, abs=1e-5)
            return
        sign = 1 if direction == "more" else -1
        assert_roughly(amount, sign * found)
        assert_percent(percent, found / old.cost)
        if "plan" not in subject:  # then it is said of the scenario, and has to hold at its best
            assert sign * (new.best - old.best) >= -1e-6

    def exact():
        assert new.best - old.best == pytest.approx(new.cost - old.cost, abs=1e-4)

    def moves(count):
        assert int(count or 0) == len(moved(old.case.priced.plan, new.case.priced.plan))

    def baseline(name):
        assert name == old.case.name or (name is None and old.case.is_today)

    def work(count):
        rows = new.scenario.current
        today = postscen.Plan(*({r.office: r.hub(o) for r in rows if r.hub(o)} for o in ROLES))
        assert int(count) == len(moved(today, new.case.priced.plan))

    return range_checkers(lambda: new.best - old.best) | {
        f"({SUBJECT}) {CHANGE}": change,
        "This difference is exact": exact,
        r"(?:No|(\d+)) offices? moves?": moves if old.case.is_today else never,
        r"(?:Every office has the same hubs|The plan differs for (\d+) offices?)": moves,
        r"From today's plan it makes (\d+) moves?": work,
        "Against (?:today|“([^”]*)”(?:, re-planned)?)": baseline,
    }


def never(*_):
    raise AssertionError("moves are counted from today's plan alone")


def checkers_from_today(today, new, middle):
    """`middle` is the best plan found on today's network, if there is one."""
    whole = change_checkers(today, new)

    def unsplit():
        assert middle is None

    def replanning(amount):
        assert_roughly(amount, today.cost - middle.cost)

    def repair(amount):
        assert today.case.breaks_rules
        assert_roughly(amount, middle.cost - today.cost)

    def no_saving(is_proven):
        assert middle.cost >= today.cost - 1e-5
        assert not is_proven or middle.best == pytest.approx(today.cost)

    def together(*figures):
        whole[f"({SUBJECT}) {CHANGE}"]("plan", *figures)

    def found(*figures):
        steps[f"({SUBJECT}) {CHANGE}"]("plan", *figures)

    if today.case.scenario.fingerprint == new.scenario.fingerprint or middle is None:
        return whole | {"How much of this is due to re-planning alone is not known yet": unsplit}
    steps = change_checkers(middle, new)
    counting = {pattern: check for pattern, check in whole.items() if "offices? moves?" in pattern}
    return (steps | counting) | {
        f"Re-planning alone saves {DAILY}(?:; the effect of .*? is not yet certain)?": replanning,
        f"Re-planning to keep the rules costs {MONEY} more a day": repair,
        "(?:(Re-planning alone saves nothing)|No saving was found by re-planning alone)": no_saving,
        f"Against today, the two together cost {AMOUNT}": together,
        f"In the plans found it costs {AMOUNT}": found,
    }


def check_against_today(today, new, middle):
    def broken(rule):
        assert rule + "." in postscen.evaluate(today.case.scenario).reasons

    checkers = checkers_from_today(today, new, middle) | proof_checkers(new.cost, new.best)
    checkers["Today's plan breaks a rule: (.*?)(?=\\.$)"] = broken
    steps = Today(today.case, middle and middle.case).among([new.case])
    check_text(str(comparisons.against_today(new.case, steps)), checkers)


def check_report(baseline, alternatives, middle=None):
    today = Today(baseline.case, middle.case) if middle else None
    report = Report([known.case for known in (baseline, *alternatives)], today=today)
    baseline, *alternatives = (
        replace(known, case=case)
        for known, case in zip((baseline, *alternatives), report.cases, strict=True)
    )
    choices = [k for k, d in zip(alternatives, report.differences, strict=True) if d.is_choice]
    leader = min(peers := choices or alternatives, key=lambda known: known.case.cost)
    others = {known.case.name: known for known in peers if known is not leader}
    if report.today:
        middle = next((k for k in alternatives if k.case is report.today.replanned), middle)

    def cheapest(count):
        assert int(count) == len(peers)
        assert all(leader.best < other.best for other in others.values())

    def cheapest_ties(names):
        assert all(others[name].best == pytest.approx(leader.best) for name in quoted(names))
        assert all(leader.best <= other.best + 1e-5 for other in others.values())

    def cheapest_rivals(names):
        assert all(leader.best < o.best for name, o in others.items() if name not in quoted(names))

    def quoted(names):
        return [name for name in others if f"“{name}”" in names]

    def named(name):
        assert name == leader.case.name

    field = "alternatives(?: that can be chosen)?"
    checkers = change_checkers(baseline, leader)
    if baseline.case.is_today:
        checkers = checkers_from_today(baseline, leader, middle)
    checkers |= {
        rf"It is the cheapest of (\d) {field}": cheapest,
        rf"It ties with (.*?) as the cheapest of \d {field}": cheapest_ties,
        rf"Among \d {field}, it is too close to call against (.*?”)(?=\.)": cheapest_rivals,
        "This is “([^”]*)”": named,
    }
    assert len(alternatives) == 1 or f"“{leader.case.name}”" in str(report.statement)
    check_text(str(report.statement), checkers)
    table = report.summary.set_index("Scenario")
    rows = [table.loc[known.case.name] for known in alternatives]
    for row, difference, known in zip(rows, report.differences, alternatives, strict=True):
        assert_between(row["At least"], known.best - baseline.best, row["At most"])
        assert row["Difference"] == pytest.approx(known.cost - baseline.cost, abs=1e-4)
        assert sum(a for _, a in difference.steps()) == pytest.approx(row["Difference"], abs=1e-4)
        check_inputs(difference, baseline, known)


def check_inputs(difference, old, new):
    """Same inputs must give every plan the same cost, and other inputs must be named."""
    if not difference.inputs:
        SEEN["same_inputs"] += 1
        assert enumerated_optimum(old.case.scenario) == pytest.approx(
            enumerated_optimum(new.scenario)
        )
        assert plan_cost(old.scenario, old.case.priced.plan) == pytest.approx(
            plan_cost(new.scenario, old.case.priced.plan)
        )
    else:
        assert old.case.scenario.fingerprint != new.case.scenario.fingerprint


def check_plan(known):
    case, scenario = known.case, known.scenario
    assert case.cost == pytest.approx(known.cost)
    offices = tables.office_table(case)
    per_unit = offices["Cost"].sum() / offices["Volume"].sum()
    assert per_unit == pytest.approx(tables.key_figures(case).cost_per_unit)
    use = {
        hub.id: max(
            sum(
                v
                for o, v in zip(scenario.offices, volumes, strict=True)
                if case.priced.plan.hubs(role).get(o.id) == hub.id
            )
            / (hub.capacity(role) or math.inf)
            for role, volumes in zip(
                ROLES, (scenario.flows.sum(1), scenario.flows.sum(0)), strict=True
            )
        )
        for hub in scenario.hubs
    }

    def fullest(names, percent):
        assert_percent(percent, max(use.values()))
        assert all(use[name] == pytest.approx(max(use.values())) for name in names_in(names))

    def none_limited():
        assert not any(use.values())

    def largest(part, percent):
        parts = vars(postscen.evaluate(scenario, case.priced.plan).breakdown)
        assert parts[part.lower()] == max(parts.values())
        assert abs(number(percent) - 100 * parts[part.lower()] / known.cost) <= 0.5

    checkers = {
        f"(.*) (?:is|are) the fullest hubs? in “.*”, at {NUMBER}% of capacity": fullest,
        "No (?:open hub in|hub with a capacity limit is used in) .*": none_limited,
        rf"(\w+) is the largest cost: {NUMBER}% of “.*”": largest,
    }
    for title in (plans.fullest_hub_title(case), plans.largest_cost_title(case)):
        check_text(title, checkers)


def check_repricing(workspace, entry):
    scenario = workspace.scenarios.open(entry).scenario
    repriced = workspace.cases.repriced(entry, workspace.solving.last_run(entry))
    if repriced is None or repriced.is_today:
        return
    title = comparisons.repricing_statement(repriced, None).title

    def would_cost(cost):
        assert postscen.evaluate(scenario, repriced.priced.plan).status == "feasible"
        assert_roughly(cost, plan_cost(scenario, repriced.priced.plan))

    def fails():
        assert repriced.breaks_rules

    subject = "(?:The last plan|Today's plan at the new inputs)"
    check_text(
        title, {f"{subject} would cost {DAILY}": would_cost, f"{subject} no longer works": fails}
    )


def edited(workspace, entry, other_base, random):
    scenarios = workspace.scenarios
    variant = scenarios.open(entry)
    changes, action = list(variant.changes), random.random()
    if action < 0.15 and changes:
        position = random.integers(len(changes))
        switch = {"enabled": not changes[position].enabled}
        changes[position] = changes[position].model_copy(update=switch)
    elif action < 0.25:
        return scenarios.undo(entry)
    elif action < 0.32:
        return scenarios.reapply(entry, other_base)
    elif action < 0.47 and (best := workspace.jobs.best(entry)) and best.cost is not None:
        changes.append(AdoptPlan(plan=workspace.jobs.result(best).plan))
    else:
        changes.append(random_change(variant.scenario, random))
    return scenarios.edit(entry, changes)


def play(workspace, seed):
    random, scenarios, jobs = np.random.default_rng(seed), workspace.scenarios, workspace.jobs
    base, other_base = (scenarios.add(Variant(tiny_network(seed + n, random))) for n in (0, 500))
    entry, met, solved_for = scenarios.branch(base, []), [], {}
    for _ in range(9):
        variant = scenarios.open(entry)
        result, best = some_run(variant.scenario, random), enumerated_optimum(variant.scenario)
        jobs.record(entry, Options(result.method), result)
        job = jobs.of(entry)[0]
        solved_for[job.id] = variant.scenario, entry.name
        assert runs.proof_sentence(result).startswith("No plan exists") <= math.isinf(best)
        if case := workspace.cases.of_run(entry, job):
            new, today = solved(case, variant.scenario), today_in(variant)
            check_plan(new)
            if today:
                assert today.case.cost == pytest.approx(today.cost)
                network = Today(today.case).network
                middle = solved_case("Re-planned", network, some_run(network.scenario, random))
                middle = middle and solved(middle, network.scenario)
                check_against_today(today, new, middle)
                check_report(today, [new, *met[-2:]], middle)
            if met:
                statement = comparisons.against_parent(case, met[-1].case)
                check_text(str(statement), change_checkers(met[-1], new))
                check_report(met[0], [new, *met[1:][-2:]])
            met.append(new)
        entry = edited(workspace, entry, other_base, random)
        check_repricing(workspace, entry)
        for job in jobs.of(entry):
            scenario, name = solved_for[job.id]
            if (case := workspace.cases.of_run(entry, job)) and not job.is_for(entry):
                SEEN["out_of_date"] += 1
                assert case.scenario == scenario
                assert case.name.startswith(name) and case.name != entry.name


@pytest.mark.slow
def test_every_sentence_about_plans_is_true(workspace):
    SEEN.clear()
    for seed in seeds(28):
        play(workspace, seed)
    expected = """change exact uncertain proven_range optimal within moves broken cheapest
        cheapest_ties cheapest_rivals same_inputs fullest largest would_cost fails out_of_date
        replanning repair no_saving together unsplit work"""
    assert [kind for kind in expected.split() if SEEN[kind] < 3] == []


def test_unlike_units_are_never_subtracted():
    random = np.random.default_rng(1)
    euros = tiny_network(1, random)
    roubles = replace(euros, settings=replace(euros.settings, currency="RUB"))
    cases = [todays_case(name, Variant(s)) for name, s in (("A", euros), ("B", roubles))]
    title, lead = Report(cases).statement
    assert_roughly(title.split()[2], cases[1].cost)
    assert lead == "“B” has the currency RUB and “A” has EUR, so they are not subtracted."
    assert Difference(*cases).inputs == ["Currency EUR → RUB"]
