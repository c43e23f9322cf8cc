"""A study, and the scenario that it is about, keep each other's best plans."""

from dataclasses import replace

import postscen
from app_pages import solve_queue
from builders import line_scenario
from postscen.generate.network import Recipe, generate
from postscen.model import changes
from postscen.model.history import History
from postscen.model.result import Plan
from postscen.model.variants.variant import Variant
from postscen.solvers.methods import Options
from postscen.studies import running
from postscen.studies.design import Axis, Design, Outcome
from postscen.studies.kinds import new_study

SWEEP = Design(kind="sweep", time_limit=5, axes=(Axis(input="volume", low=0.9, high=1.1, steps=3),))


def test_a_better_plan_from_a_point_becomes_the_baseline_and_an_unchanged_point_equals_it():
    network = generate(Recipe("DE", 12, 4, fill=0.4, seed=2))
    poor = replace(postscen.evaluate(network), method="exact", lower_bound=1.0)
    study = new_study(network, SWEEP).with_outcomes(outcomes := {0: Outcome(poor)})
    assert running.run_study(study, outcomes.__setitem__, lambda: False)
    study = study.with_outcomes(outcomes)
    assert study.baseline.cost < poor.cost
    assert postscen.evaluate(network, study.baseline.plan).cost == study.baseline.cost
    unchanged = study.table.loc[2, ["Difference", "At least", "At most", "Offices moved"]]
    assert list(unchanged) == [0, 0, 0, 0]


def test_a_study_starts_from_the_scenarios_best_run(workspace):
    entry = workspace.scenarios.add(Variant(line_scenario()))
    best = replace(postscen.solve(line_scenario(), "exact"), seconds=123.0)
    workspace.jobs.record(entry, Options("exact"), best)
    job = workspace.jobs.get(workspace.solving.start_study(entry, SWEEP))
    solve_queue(workspace)
    assert workspace.cases.study(entry, job).baseline == best
    assert len(workspace.jobs.of(entry)) == 1


def test_a_study_is_out_of_date_when_what_it_reads_has_changed(workspace):
    scenarios, cases = workspace.scenarios, workspace.cases
    line = line_scenario(history=History.of({"1": line_scenario().flows}))
    entry = scenarios.branch(scenarios.add(Variant(line)), [])
    for kind in ("hub-outage", "moves", "day-by-day"):
        workspace.solving.start_study(entry, Design(kind=kind, time_limit=5))
    solve_queue(workspace)

    def current(entry, scenario=None):
        case = cases.of_run(entry, workspace.jobs.best(entry))
        case = replace(case, priced=replace(case.priced, scenario=scenario or case.scenario))
        return {study.design.kind for study in cases.studies_for(entry, [case])}

    assert current(entry) == {"hub-outage", "moves", "day-by-day"}
    other_days = replace(line, history=History.of({"1": line.flows * 2}))
    assert current(entry, other_days) == {"hub-outage", "moves"}
    west = dict.fromkeys("ABC", "W")
    assert current(scenarios.edit(entry, [changes.AdoptPlan(plan=Plan(west, west))])) == {
        "hub-outage"
    }


def test_a_stopped_study_does_not_displace_a_finished_one_and_can_be_deleted(workspace):
    jobs, entry = workspace.jobs, workspace.scenarios.add(Variant(line_scenario()))
    whole = workspace.solving.start_study(entry, SWEEP)
    solve_queue(workspace)
    stopped = jobs.get(workspace.solving.start_study(entry, SWEEP))
    for number in (0, 1):
        jobs.save_outcome(stopped, number, jobs.outcomes(jobs.get(whole))[number])
    jobs.stop(stopped.id)
    case = workspace.cases.of_run(entry, jobs.best(entry))
    (study,) = workspace.cases.studies_for(entry, [case])
    assert len(study.table) == 3
    jobs.delete_study(stopped.id)
    assert [job.id for job in jobs.of(entry, "study")] == [whole]
