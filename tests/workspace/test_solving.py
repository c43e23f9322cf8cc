from dataclasses import replace

import postscen
from builders import line_scenario
from postscen.generate.examples import examples
from postscen.model.changes import ScaleVolume
from postscen.model.variants.variant import Variant
from postscen.solvers.methods import Options
from postscen.studies.design import Design, Outcome

RESULT = postscen.Result("exact", "optimal", "gap", 1, 1, plan=postscen.Plan({}, {}))


def finish_all(workspace, state="done"):
    while job := workspace.jobs.claim():
        workspace.jobs.save_progress(job, [], RESULT)
        workspace.jobs.end(job, state)


def test_each_comparison_of_methods_is_kept_whatever_is_run_later(workspace):
    comparisons, entry = workspace.comparisons, workspace.scenarios.add(Variant(line_scenario()))
    comparisons.start(entry, ["dive"], 3)
    comparisons.start(entry, ["heuristic", "exact"], 5)
    finish_all(workspace)
    kept = comparisons.of(entry)
    assert [list(each.whole_runs) for each in kept] == [["heuristic", "exact"], ["dive"]]
    assert all(workspace.jobs.start_plan(job) == postscen.Plan({}, {}) for job in kept[0].runs)
    workspace.jobs.record(entry, Options("exact", 5), RESULT)  # as a study does
    workspace.solving.solve(entry, Options("dive", 7), from_last_plan=False)
    finish_all(workspace)
    comparisons.start(entry, ["exact"], 5)
    finish_all(workspace, "stopped")
    assert comparisons.of(entry) == kept


def test_the_best_plan_takes_the_best_bound_of_the_up_to_date_runs(workspace):
    jobs, entry = workspace.jobs, workspace.scenarios.add(Variant(line_scenario()))
    best = postscen.solve(line_scenario(), "exact")
    weak = replace(best, status="feasible", lower_bound=best.cost / 2)
    jobs.record(entry, Options("dive"), weak)
    other = workspace.scenarios.edit(entry, [ScaleVolume(factor=2)])
    jobs.record(other, Options("exact"), replace(RESULT, cost=9e9, lower_bound=9e9))
    entry = workspace.scenarios.undo(other)
    assert jobs.best(entry).lower_bound == best.cost / 2
    jobs.record(entry, Options("exact"), replace(weak, cost=2 * best.cost, lower_bound=best.cost))
    result = workspace.cases.of_run(entry, jobs.best(entry)).result
    assert (result.method, result.cost, result.status) == ("exact", best.cost, "optimal")
    assert jobs.best(entry).options.method == "dive"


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
    scenarios, solving = workspace.scenarios, workspace.re_solving
    base = scenarios.add(Variant(line_scenario()))
    variant = scenarios.branch(base, [ScaleVolume(factor=2)])
    assert solving.is_automatic(variant)
    workspace.jobs.record(base, Options("exact"), replace(RESULT, seconds=9))
    assert not solving.is_quick(variant)
    workspace.jobs.record(variant, Options("exact"), replace(RESULT, status="feasible", seconds=1))
    assert not solving.is_quick(variant)
    workspace.jobs.record(variant, Options("exact"), replace(RESULT, seconds=1))
    assert solving.is_quick(variant)
    large = scenarios.add(Variant(*examples(["Brazil"])))
    assert not solving.is_automatic(large)
    solving.set_automatic(True, large)
    assert solving.is_automatic(large)
    solving.set_automatic(False, large)
    assert not solving.is_automatic(variant)
