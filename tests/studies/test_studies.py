import math

import pytest

from builders import line_scenario, with_capacities
from dashboard import wait_until
from enumeration import enumerated_optimum
from postscen.generate.network import Recipe, generate
from postscen.model.changes import SetHubCost
from postscen.model.result import Plan, Result
from postscen.model.variants.variant import Variant
from postscen.solvers.methods import Options
from postscen.studies.design import Axis, Design, Outcome
from postscen.studies.kinds import new_study
from postscen.studies.running import run_study

SMALL = generate(Recipe("DE", 6, 3, fill=0.9, seed=3))


def studied(scenario, **fields):
    study, outcomes = new_study(scenario, Design(time_limit=60, **fields)), {}
    assert run_study(study, outcomes.__setitem__, lambda: False)
    return study.with_outcomes(outcomes)


@pytest.mark.parametrize(
    "fields",
    [
        {"kind": "hub-outage"},
        {"kind": "add-capacity", "step": 0.5},
        {"kind": "sensitivity", "step": 0.4},
        {
            "kind": "sweep",
            "axes": [
                Axis(input="capacity", low=0.5, high=1.5, steps=3),
                Axis(input="breakpoint", target="trunk", low=100, high=900, steps=2),
            ],
        },
    ],
    ids=lambda fields: fields["kind"],
)
def test_every_point_s_range_holds_the_enumerated_difference(fields):
    study, baseline = studied(SMALL, **fields), enumerated_optimum(SMALL)
    assert len(study.table) == len(study.points) - 1 > 0
    for number, row in study.table.iterrows():
        truth = enumerated_optimum(Variant(SMALL, study.points[number].changes).scenario)
        if math.isinf(truth):
            assert (row["Status"], row["Missing capacity"] > 0) == ("infeasible", True)
        else:
            assert row["At least"] - 1e-6 <= truth - baseline <= row["At most"] + 1e-6


def test_a_ranking_says_where_it_is_too_close_to_call():
    def outcome(cost, bound):
        return Outcome(Result("exact", "feasible", "", cost, bound, plan=Plan({}, {})))

    outcomes = dict(
        enumerate([outcome(100, 99), outcome(110, 109), outcome(130, 119), outcome(120, 115)])
    )
    rent_free = SetHubCost(cost="fixed", amount=0).apply(SMALL)
    study = new_study(rent_free, Design(kind="hub-outage", time_limit=1)).with_outcomes(outcomes)
    assert list(study.table.index) == [2, 3, 1]
    assert list(study.table["Note"]) == [
        f"Too close to call against {SMALL.hubs[2].name}.",
        "",
        "",
    ]


def test_a_sweep_marks_new_plans_and_survives_a_failed_point():
    capacity = Axis(input="capacity", target="W", low=0, high=1, steps=3)
    table = studied(with_capacities(line_scenario(), 400, 180), kind="sweep", axes=[capacity]).table
    assert list(table["Status"]) == ["infeasible", "optimal", "optimal"]
    volume = Axis(input="volume", low=1, high=2, steps=2)
    table = studied(with_capacities(line_scenario(), 220, 400), kind="sweep", axes=[volume]).table
    assert list(table["Plan changes"]) == ["", "yes"]
    top = SMALL.tariffs[1].bands[1].top
    clash = Axis(input="breakpoint", target="trunk", low=top / 2, high=top * 1.5, steps=3)
    table = studied(SMALL, kind="sweep", axes=[clash]).table
    assert list(table["Status"]) == ["optimal", "failed", "optimal"]


def test_a_study_lets_a_run_go_first_stops_and_resumes_without_repeats(workspace, supervisor):
    jobs = workspace.jobs
    entry = workspace.scenarios.add(Variant(generate(Recipe("RU", 80, 30, fill=0.85))))
    study = jobs.get(workspace.solving.start_study(entry, Design(kind="hub-outage", time_limit=1)))

    def finished():
        return jobs.finishing_times(study)

    wait_until(lambda: len(finished()) >= 2)
    run = jobs.queue_run(workspace.scenarios.add(Variant(line_scenario())), Options("exact"))
    wait_until(lambda: jobs.get(run).state == "done")
    assert jobs.get(study.id).is_live
    jobs.stop(study.id)
    wait_until(lambda: jobs.get(study.id).state == "stopped")
    before = finished()
    jobs.resume(study.id)
    wait_until(lambda: len(finished()) > len(before) and supervisor.worker()).kill()
    wait_until(lambda: jobs.get(study.id).state == "done", 300)
    assert (len(finished()), finished()[: len(before)]) == (31, before)
