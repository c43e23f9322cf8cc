from dataclasses import replace

import postscen
from builders import line_scenario
from postscen.generate.examples import examples
from postscen.model.changes import ScaleVolume
from postscen.model.variant import Variant
from postscen.solvers.methods import Options
from postscen.studies.design import Design, Outcome

RESULT = postscen.Result("exact", "optimal", "gap", 1, 1, plan=postscen.Plan({}, {}))


def finish_all(workspace, state="done"):
    while job := workspace.jobs.claim():
        workspace.jobs.save_progress(job, [], RESULT)
        workspace.jobs.end(job, state)


def test_methods_are_compared_only_on_equal_terms(workspace):
    solving, entry = workspace.solving, workspace.scenarios.add(Variant(line_scenario()))
    solving.compare_methods(entry, ["dive"], 3)
    solving.compare_methods(entry, ["heuristic", "exact"], 5)
    finish_all(workspace)
    fair = solving.runs_on_equal_terms(entry)
    assert list(fair) == ["heuristic", "exact"]
    assert {workspace.jobs.start_plan(job) == postscen.Plan({}, {}) for job in fair.values()} == {
        True
    }
    workspace.jobs.record(entry, Options("exact", 5), RESULT)  # as a study does
    solving.solve(entry, Options("exact", 5), from_last_plan=False)  # starts from today's plan
    finish_all(workspace)
    solving.compare_methods(entry, ["exact"], 5)
    finish_all(workspace, "stopped")
    assert solving.runs_on_equal_terms(entry) == fair


def test_a_report_takes_the_studies_of_its_own_inputs(workspace):
    scenarios, jobs, cases = workspace.scenarios, workspace.jobs, workspace.cases
    entry = scenarios.add(Variant(line_scenario(), (ScaleVolume(factor=2),)))
    result = postscen.solve(scenarios.open(entry).scenario, "exact")
    jobs.record(entry, Options("exact"), result)
    workspace.solving.start_study(entry, Design(kind="hub-outage", time_limit=1))
    for number in (0, 1):
        jobs.save_outcome(jobs.of(entry, "study")[0], number, Outcome(result))
    entry = scenarios.edit(entry, [ScaleVolume(factor=3)])
    old = cases.of_run(entry, jobs.of(entry)[0])
    (study,) = cases.studies_for(entry, [old])
    assert study.name == old.name == "Line (before the latest changes)"
    assert cases.studies_for(entry, [cases.repriced(entry, None)]) == []


def test_re_solving_is_quick_until_runs_show_otherwise(workspace):
    scenarios, solving = workspace.scenarios, workspace.solving
    base = scenarios.add(Variant(line_scenario()))
    variant = scenarios.branch(base, [ScaleVolume(factor=2)])
    assert solving.re_solves_by_itself(variant)
    workspace.jobs.record(base, Options("exact"), replace(RESULT, seconds=9))
    assert not solving.is_quick(variant)
    workspace.jobs.record(variant, Options("exact"), replace(RESULT, status="feasible", seconds=1))
    assert not solving.is_quick(variant)
    workspace.jobs.record(variant, Options("exact"), replace(RESULT, seconds=1))
    assert solving.is_quick(variant)
    large = scenarios.add(Variant(*examples(["Brazil"])))
    assert not solving.re_solves_by_itself(large)
    solving.re_solve_by_itself(True, large)
    assert solving.re_solves_by_itself(large)
    solving.re_solve_by_itself(False, large)
    assert not solving.re_solves_by_itself(variant)
