"""Studies whose points are solved well, roughly, too briefly or not at all, against enumeration."""

import math

import numpy as np
import pytest

from builders import with_random_rules
from enumeration import enumerated_optimum
from fact_check import (
    DAILY,
    MONEY,
    NUMBER,
    SEEN,
    assert_between,
    assert_roughly,
    assert_shows,
    check_text,
    names_in,
    number,
    range_checkers,
)
from postscen.analysis.claims.studies import outage_map_title
from postscen.model.changes import ScaleCapacity
from postscen.model.variants.variant import Variant
from postscen.studies.design import Axis, Design, Outcome
from postscen.studies.kinds import new_study
from seeds import seeds
from what_ifs import some_run, tiny_network

SCOPE = r"(?:(Of the rest|Of the [\w-]+ with a figure so far|At the \d+ points? with a plan), )?"
HEDGE = "( in the plans found)?"
DESIGNS = {
    "hub-outage": {},
    "add-capacity": {"step": 0.6},
    "sensitivity": {"step": 0.3},
    "sweep": {"axes": [Axis(input="capacity", low=0.5, high=2, steps=4)]},
}
EXPECTED = {
    "hub-outage": "impossible ruled_out no_answer costs_most adds_little rivals no_baseline",
    "add-capacity": "no_answer pays_most saves_little no_baseline proven_range",
    "sensitivity": "impossible no_answer matters_most rivals no_baseline proven_range",
    "sweep": "impossible_points no_answer span each_within",
}


def partly_solved(seed, kind):
    random = np.random.default_rng(seed)
    network = tiny_network(seed, random)
    network = with_random_rules(network, seed) if seed % 3 == 0 else network
    study = new_study(network, Design(kind=kind, time_limit=1, **DESIGNS[kind]))
    outcomes, best = {}, []
    for position, point in enumerate(study.points):
        scenario = Variant(study.scenario, point.changes).scenario
        lost = [hub for hub in network.hubs if kind == "hub-outage" and hub.id == point.subject]
        best.append(enumerated_optimum(scenario) + sum(hub.fixed_cost for hub in lost))
        if (luck := random.random()) < 0.03:
            outcomes[position] = Outcome(error="It broke.")
        elif luck > 0.07:
            outcomes[position] = Outcome(some_run(scenario, random))
    return study.with_outcomes(outcomes), best


def check(study, best):
    at = {point.label: position for position, point in enumerate(study.points) if position}
    found = {n: r.cost for n in range(len(best)) if (r := study.result(n)) and r.plan}
    leader, score = [], {}

    def extra(position):
        return best[position] - best[0]

    def covered(scope):
        """The what-ifs that a sentence with this opening speaks for."""
        if scope == "Of the rest":
            return [n for n in at.values() if math.isfinite(best[n])]
        return [n for n in at.values() if not scope or n in found]

    def leads(scope, name, hedge, measure):
        leader.append(at[name])
        score.update({n: measure(n) for n in covered(scope)})
        assert hedge or score[at[name]] >= max(score.values()) - 1e-5

    def impossible(names):
        assert all(math.isinf(best[at[name]]) for name in names_in(names))

    def ruled_out(names, rules):
        impossible(names)
        settings = study.scenario.settings
        assert ("limit on moves" in rules) <= (settings.max_moves is not None)
        assert ("both directions" in rules) <= settings.same_hub

    def impossible_points(count, total):
        assert int(count) <= sum(map(math.isinf, best[1:])) and int(total) == len(at)

    def no_answer(names):
        results = [study.result(at[name]) for name in (names_in(names) if names else at)]
        assert all(result is None or result.status == "unknown" for result in results)

    def no_baseline(claim):
        assert 0 not in found and (claim != "exists" or math.isinf(best[0]))

    def possible(names):
        assert all(math.isfinite(best[at[name]]) for name in names_in(names))

    def costs_most(scope, name, hedge, amount):
        leads(scope, name, hedge, extra)
        assert_roughly(amount, found[at[name]] - found[0])

    def adds_little(scope, most):
        assert all(extra(n) <= number(most or "0") + 2e-3 for n in covered(scope))

    def pays_most(scope, name, hedge, room, saving):
        leads(scope, name, hedge, lambda n: -extra(n) / study.points[n].at[0])
        assert_roughly(saving, found[0] - found[at[name]])
        hub = study.scenario.hubs[study.scenario.hub_index[name]]
        assert_shows(room, 0.6 * sum(c for c in (hub.outbound_capacity, hub.inbound_capacity) if c))

    def saves_little(scope, most):
        assert all(-extra(n) <= number(most or "0") + 2e-3 for n in covered(scope))

    def matters_most(scope, name, hedge, direction, amount):
        leads(scope, name, hedge, lambda n: abs(extra(n)))
        assert_roughly(amount, (found[at[name]] - found[0]) * (1 if direction == "adds" else -1))

    def changes_little(scope, most):
        assert all(abs(extra(n)) <= number(most or "0") + 2e-3 for n in covered(scope))

    def span(scope, least, most):
        costs = [found[n] for n in covered(scope) if math.isfinite(best[n])]
        assert_roughly(least or most, min(costs))
        assert_roughly(most, max(costs))

    def each_within(most):
        assert all(found[n] - best[n] <= number(most or "0") + 2e-3 for n in found if n)

    def rivals(names):
        if "more" not in names:
            beaten = score.keys() - {at[name] for name in names_in(names)}
            assert all(score[n] <= score[leader[0]] + 1e-5 for n in beaten)

    def ties(names):
        assert all(score[at[name]] == pytest.approx(score[leader[0]]) for name in names_in(names))

    def exact():
        assert extra(leader[0]) == pytest.approx(found[leader[0]] - found[0], abs=1e-4)

    def basis():
        assert study.table["Saving per unit"].dropna().is_monotonic_decreasing

    def no_limits():
        assert not at

    checkers = range_checkers(lambda: extra(leader[0])) | {
        "This difference is exact": exact,
        r"No plan exists at (\d+) of (\d+) points": impossible_points,
        "No plan (exists|has been found) for the scenario itself, [^.]*": no_baseline,
        "No plan exists without ([^.]*), given ([^.]*)": ruled_out,
        "No plan exists (?:without|at) ([^.]*)": impossible,
        "A plan exists for ([^.]*)": possible,
        "No (?:answer yet for ([^.]*)|what-if has an answer yet)": no_answer,
        f"{SCOPE}[Ll]osing any one hub adds (?:no cost|at most {DAILY})": adds_little,
        rf"{SCOPE}[Ll]osing (\w+) costs most{HEDGE}: {DAILY}": costs_most,
        f"{SCOPE}[Ee]nlarging any one hub by 60% saves (?:nothing|at most {DAILY})": saves_little,
        rf"{SCOPE}[Cc]apacity pays most at (\w+){HEDGE}: {NUMBER} kg more saves {DAILY}": pays_most,
        r"More capacity would save nothing\. Every open hub could [^.]*": no_limits,
        "Hubs are ranked by the saving per kg added": basis,
        f"{SCOPE}[Nn]o what-if changes the cost(?: by more than {DAILY})?": changes_little,
        f"{SCOPE}([^.]*) matters most{HEDGE}: it (adds|saves) {DAILY}": matters_most,
        f"{SCOPE}[Cc]ost (?:is|runs from {NUMBER} to) {DAILY}": span,
        f"Each cost is (?:exact|proven to be at most {MONEY} above the best)": each_within,
        "Too close to call against ([^.]*)": rivals,
        "It ties with ([^.]*)": ties,
    }
    check_text(str(study.statement), checkers)
    for position, row in study.table.iterrows():
        assert (row["Status"] == "infeasible") <= math.isinf(best[position])
        if not math.isnan(row["Difference"]):
            assert_between(row["At least"], extra(position), row["At most"])
    if score and not study.table["Note"].iloc[0] and study.design.kind != "sensitivity":
        assert study.table.index[0] == leader[0]


@pytest.mark.slow
@pytest.mark.parametrize("kind", DESIGNS)
def test_every_sentence_about_a_study_is_true(kind):
    SEEN.clear()
    for seed in seeds({"sensitivity": 25, "sweep": 40}.get(kind, 80)):
        study, best = partly_solved(seed, kind)
        check(study, best)
        if kind == "hub-outage" and study.has_baseline_plan:
            title = outage_map_title([study.extra(n) for n in study.numbers])
            assert int(title.split()[1]) <= sum(cost > best[0] for cost in best[1:])
        chart, picture = study.chart(), study.map()
        labels = [*getattr(chart, "series", [None])]
        said = [text for series in labels if series for text in series.labels]
        said += [spot.tip for spot in picture.spots] if picture else []
        no_plan = sum("no plan exists" in text.lower() for text in said)
        assert no_plan <= sum(map(math.isinf, best[1:])) * (2 if picture else 1)
    assert [name for name in EXPECTED[kind].split() if not SEEN[name]] == []


def test_no_hub_is_skipped_whose_enlargement_pays():
    skipped = 0
    for seed in seeds(150):
        scenario = tiny_network(seed, np.random.default_rng(seed))
        study = new_study(scenario, Design(kind="add-capacity", time_limit=1))
        for hub in scenario.hub_index.keys() - {point.subject for point in study.points}:
            enlarged = ScaleCapacity(hubs=(hub,), factor=100).apply(scenario)
            assert enumerated_optimum(enlarged) == enumerated_optimum(scenario)
            skipped += 1
    assert skipped > 20
