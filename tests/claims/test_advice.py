"""Reports on tiny networks with every kind of change and rule, judged by enumeration."""

import json
import math
import re
from collections import Counter
from dataclasses import replace
from typing import get_args

import numpy as np
import pytest

from builders import with_random_rules, with_random_service, with_random_sites
from enumeration import enumerated_cost, enumerated_optimum
from fact_check import NUMBER, assert_roughly, moved, names_in, number
from linehaul_what_ifs import EVERY_LINEHAUL_KIND
from postscen.analysis.claims.risk import tightest_limits
from postscen.model import changes
from postscen.model.history import History
from postscen.model.result import Plan
from postscen.model.scenario import ROLES, Lock
from postscen.model.variants.variant import Variant
from postscen.reports.formats import WRITERS
from postscen.reports.solving import solved_report
from seeds import seeds
from what_ifs import every_kind_of_change, some_run, tiny_network


def ruled_network(seed, random):
    network = tiny_network(seed, random)
    for add in (with_random_rules, with_random_sites, with_random_service):
        network = add(network, seed) if random.random() < 0.35 else network
    return replace(
        network, history=History.of({"1": network.flows * 0.5, "2": network.flows * 0.9})
    )


def todays_network(variant):
    """Only adoptions and the choice of days alter it.

    Its hubs are those that are open, or that today's plan names.
    """
    network = scenario = variant.base
    for step in variant.steps:
        if not step.misfit:
            scenario = step.change.apply(scenario)
            network = scenario if isinstance(step.change, changes.AdoptPlan) else network
            is_counting = isinstance(step.change, changes.SetPlanFor | changes.LeaveOutDays)
            network = step.change.apply(network) if is_counting else network
    plan = Plan(*({row.office: row.hub(role) for row in network.current} for role in ROLES))
    named = {*plan.outbound.values(), *plan.inbound.values()}
    built = {hub.id for hub in network.hubs if hub.status == "open" or hub.id in named}
    hubs = [replace(hub, status="open" if hub.id in built else "closed") for hub in network.hubs]
    locks = [
        Lock(lock.office, *(lock.hub(role) if lock.hub(role) in built else "" for role in ROLES))
        for lock in network.locks
    ]
    settings = replace(network.settings, max_hubs=None)
    return replace(network, hubs=hubs, locks=locks, settings=settings), plan


def prices_differ(one, other, random):
    """Whether some plan costs another amount, once every limit is lifted from both."""

    def free(scenario):
        unlimited = {"outbound_capacity": None, "inbound_capacity": None, "home_office": ""}
        hubs = [replace(h, status="open", **unlimited) for h in scenario.hubs[:3]]
        lifted = dict.fromkeys(["max_moves", "max_hubs", "max_trunk_km", "max_collection_km"])
        settings = replace(scenario.settings, same_hub=False, max_delivery_km=None, **lifted)
        lanes = [lane._replace(allowed=True) for lane in scenario.lanes]
        return replace(
            scenario, hubs=hubs, lanes=lanes, locks=(), settings=settings, current=one.current
        )

    ids = list(one.hub_index)[:3]
    for _ in range(3):
        plan = Plan(*({o: str(random.choice(ids)) for o in one.office_index} for _ in ROLES))
        if enumerated_cost(free(one), plan) != pytest.approx(enumerated_cost(free(other), plan)):
            return True
    return False


def open_hubs(scenario, plan):
    used = {*plan.outbound.values(), *plan.inbound.values()}
    return {h.label for h in scenario.hubs if h.status == "open" or h.id in used}


def check_work(work, today, todays_plan, scenario, plan):
    """Doing as told, and no more, leads from today's plan to the stated one."""
    told = {"open": set(), "close": set(), "re-route": set()}
    count = 0
    for step in work.rstrip(".").split("; "):
        verb, _, rest = step.partition(" ")
        if many := re.match(r"(\d+) offices, the largest being (.*)", rest):
            count, rest = int(many[1]), many[2]
        if verb.lower() in told:
            told[verb.lower()] = set(names_in(rest))
    before, after = open_hubs(today, todays_plan), open_hubs(scenario, plan)
    assert (told["open"], told["close"]) == (after - before, before - after)
    moves = moved(todays_plan, plan)
    assert told["re-route"] <= moves and (count or len(told["re-route"])) == len(moves)


def check_headline(text, figures, best):
    """`best` is the optimum of each case, by name."""
    costs, effects = {c["name"]: c["cost"] for c in figures["cases"]}, figures["effects"]
    if saving := re.search(f"Re-planning alone saves {NUMBER}", text):
        assert_roughly(saving[1], -effects[0]["replanning"])
    if "Re-planning alone saves nothing" in text:
        assert best["middle"] == pytest.approx(costs["Today's plan"])
    step = re.match(
        rf"(?!The plan found|With its|Re-planning)[^.]*? costs? {NUMBER} EUR (more|less)", text
    )
    if step and "Re-planning" in text and len(effects) == 1:
        sign = 1 if step[2] == "more" else -1
        case = next(case for case in figures["cases"] if case["name"] == effects[0]["case"])
        share = case["cost"] - case["running_cost"]  # of one-off costs, which are told apart
        assert_roughly(step[1], sign * (effects[0]["change"] - share))
        assert ("to run, with a one-off cost" in text) == bool(case["investment"])
        assert sign * (best[effects[0]["case"]] - share - best["middle"]) >= -1e-6
        return "split"
    return "plain"


def check_risk(case):
    """Just short of the first hard limit the plan holds, and just past it the plan fails."""
    hard = [limit.growth for limit in tightest_limits(case) if not limit.is_soft]
    for growth, holds in (
        [(hard[0] - 1e-4, True), (hard[0] + 1e-4, False)] if hard else [(99, True)]
    ):
        busier = changes.ScaleVolume(factor=max(1 + growth, 0)).apply(case.scenario)
        assert math.isfinite(enumerated_cost(busier, case.priced.plan)) == holds


def judge(seed, seen):
    random = np.random.default_rng(seed)
    network = ruled_network(seed, random)

    def changed(name, start=()):
        made = [every_kind_of_change(network, random) for _ in range(random.integers(1, 3))]
        return Variant(network.named(name), (*start, *made))

    first = changed("Base") if random.random() < 0.3 else Variant(network.named("Base"))
    variants = [first, *(changed(f"Alt{n}", first.changes) for n in range(random.integers(3)))]
    seen.update(s.change.kind for variant in variants for s in variant.steps if not s.misfit)
    report, _ = solved_report(variants, lambda name, scenario, start: some_run(scenario, random))
    if report is None or report.today is None:
        return
    if seed % 20 == 0:  # as in the dashboard, until today's network has been re-planned
        report = replace(report, today=replace(report.today, replanned=None))
    figures = json.loads(WRITERS[".json"](report))
    today, todays_plan = todays_network(first)
    scenarios = {variant.scenario.name: variant.scenario for variant in variants}
    plans = {case["name"]: Plan(**case["plan"]) for case in figures["cases"]}
    best = {name: enumerated_optimum(scenario) for name, scenario in scenarios.items()}
    best |= {name: best[name[:4]] for name in plans if name[:4] in best}  # longer names
    best["middle"], kept = enumerated_optimum(today), enumerated_cost(today, todays_plan)
    if math.isfinite(kept):
        assert figures["cases"][0]["cost"] == pytest.approx(kept)
    middle = report.today.replanned
    if middle:
        assert middle.cost == pytest.approx(enumerated_cost(today, middle.priced.plan))
        assert middle.cost <= kept * (1 + 1e-9)
        costs = {case["name"]: case["cost"] for case in figures["cases"]}
        for effect in figures["effects"]:
            whole = costs[effect["case"]] - costs["Today's plan"]
            assert effect["replanning"] + effect["change"] == pytest.approx(whole, abs=1e-3)
            assert effect["change"] == pytest.approx(costs[effect["case"]] - middle.cost, abs=1e-3)
    seen[check_headline(figures["statement"], figures, best)] += 1

    points = dict(point.split(": ", 1) for point in figures["advice"])
    decide = points.get("Decide", "")
    seen[" ".join(decide.split()[:1])] += 1
    if not decide.startswith(("Keep", "Re-plan", "Adopt")):
        assert "Do" not in points
        return
    is_for_today = "at the volumes and prices of" not in decide
    circumstances = today if is_for_today else first.scenario
    if adopted := re.match("Adopt “(.*?)”(?: if|:)", decide):
        scenario, plan = scenarios[adopted[1][:4]], plans[adopted[1]]
        assert not prices_differ(circumstances, scenario, random)
    elif decide.startswith("Re-plan"):
        scenario, plan = today, middle.priced.plan
    else:
        scenario, plan = circumstances, todays_plan
    stated = enumerated_cost(scenario, plan)
    assert math.isfinite(stated)
    check_work(points["Do"], today, todays_plan, scenario, plan)
    check_risk(report.decision.winner.case)

    kept = enumerated_cost(circumstances, todays_plan)
    assert stated <= kept * (1 + 1e-9)
    for case in report.plans:
        is_event = f"“{case.name}”" in points.get("Not a choice", "")
        if case.result and not is_event and (is_for_today or case is not middle):
            assert stated <= case.cost * (1 + 2e-9)
    if adopted and is_for_today:
        assert stated < best["middle"]
    if least := re.search(rf"(saving|against re-planning alone): at least {NUMBER}", decide):
        assert (
            number(least[2]) <= (kept if least[1] == "saving" else best["middle"]) - stated + 1e-5
        )
    if least := re.search(rf"brings in at least {NUMBER}", decide):
        events = points.get("Not a choice", "")
        chosen = [c for c in report.cases if c.result and f"“{c.name}”" not in events]
        assert number(least[1]) <= max(best[case.name] for case in chosen) - stated + 1e-5
    seen["event"] += "Not a choice" in points


@pytest.mark.slow
def test_following_the_advice_gives_the_stated_plan_and_no_choice_is_cheaper():
    seen = Counter()
    for seed in seeds(150):
        judge(seed, seen)
    kinds = [kind.model_fields["kind"].default for kind in get_args(changes.Change)]
    of_the_linehaul = {change.kind for change, *_ in EVERY_LINEHAUL_KIND}  # tested on their own
    # These correct today, and are tested with the baseline.
    no_what_ifs = {"set_actuals", "set_todays_routes", "set_detour"}
    kinds = [kind for kind in kinds if kind not in of_the_linehaul | no_what_ifs]
    expected = [*kinds, "Keep", "Re-plan", "Adopt", "Cost", "Nothing", "event", "split"]
    assert [name for name in expected if not seen[name]] == []
