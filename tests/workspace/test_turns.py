"""Urgent runs go first, and the runs that pause for them lose nothing."""

import sqlite3
from contextlib import closing
from dataclasses import replace
from itertools import pairwise

import psutil
import pytest

import postscen
from builders import line_scenario
from dashboard import wait_until
from postscen.generate.network import Recipe, generate
from postscen.model.result import Progress
from postscen.model.variants.variant import Variant
from postscen.solvers.methods import Options
from postscen.workspace import database
from postscen.workspace import supervisor as supervision
from postscen.workspace.resuming import Earlier
from postscen.workspace.store import Workspace

NETWORK = generate(Recipe("RU", 50, 20, seed=1))


def what_if_ends(workspace):
    small = workspace.scenarios.add(Variant(line_scenario()))
    workspace.re_solving.solve(small)
    wait_until(lambda: workspace.jobs.of(small)[0].state == "done")


def test_a_long_run_pauses_for_a_what_if_and_carries_on(workspace, supervisor):
    jobs, entry = workspace.jobs, workspace.scenarios.add(Variant(NETWORK))
    long_run = jobs.queue_run(entry, Options("algorithm-a", 1800))
    before = wait_until(lambda: jobs.get(long_run).cost and jobs.get(long_run))
    what_if_ends(workspace)
    paused = jobs.get(long_run)
    wait_until(lambda: jobs.get(long_run).seconds > paused.seconds)
    assert jobs.get(long_run).state == "running" and jobs.get(long_run).started > before.started
    jobs.stop(long_run)
    wait_until(lambda: jobs.get(long_run).state == "stopped")
    result, progress = jobs.result(before), jobs.progress(before)
    assert postscen.evaluate(NETWORK, result.plan).cost == result.cost <= before.cost
    assert all(early.seconds <= late.seconds for early, late in pairwise(progress))


def test_a_run_that_does_not_pause_when_asked_is_made_to(workspace, supervisor, monkeypatch):
    monkeypatch.setattr(supervision, "PAUSE_SECONDS", 0.5)
    jobs, entry = workspace.jobs, workspace.scenarios.add(Variant(NETWORK))
    long_run = jobs.queue_run(entry, Options("algorithm-a", 1800))
    cost = wait_until(lambda: jobs.get(long_run).cost)
    psutil.Process(supervisor.worker().pid).suspend()
    what_if_ends(workspace)
    assert jobs.get(long_run).is_live and jobs.get(long_run).cost <= cost


@pytest.mark.parametrize(("first", "second"), [((100, 50), (120, 90)), ((120, 90), (100, 50))])
def test_two_stretches_give_the_better_plan_and_the_better_bound(first, second):
    def stretch(cost, bound):
        plan = postscen.Plan({"A": str(cost)}, {})
        return postscen.Result("exact", "feasible", "cancelled", cost, bound, 10, plan=plan)

    earlier = Earlier(stretch(*first))
    whole = earlier.with_result(replace(stretch(*second), stop_reason="time_limit"))
    assert whole == replace(stretch(100, 90), seconds=20, stop_reason="time_limit")
    assert earlier.remaining(Options("exact", 60), 3).time_limit == 50
    point = earlier.with_progress(Progress(1, *second, stretch(*second).plan))
    assert (point.seconds, point.cost, point.lower_bound) == (11, 100, 90)
    assert point.plan == (whole.plan if second[0] == 100 else None)


def test_comparisons_of_a_version_2_workspace_are_found_again(tmp_path, monkeypatch):
    with monkeypatch.context() as earlier:
        earlier.setattr(database, "MIGRATIONS", database.MIGRATIONS[:2])
        entry = Workspace(tmp_path).scenarios.add(Variant(line_scenario()))
    cold = '{"outbound": {}, "inbound": {}}'
    runs = [("heuristic", 0, cold), ("exact", 0.1, cold), ("dive", 50, None), ("dive", 99, cold)]
    with closing(sqlite3.connect(tmp_path / "workspace.sqlite")) as connection, connection:
        for method, created, start in runs:
            request = f'{{"method": "{method}", "time_limit": 10.0}}'
            connection.execute(
                "INSERT INTO jobs (kind, scenario, network, changes, fingerprint, request, state, "
                "created, start_plan) VALUES ('run', ?, ?, '[]', ?, ?, 'done', ?, ?)",
                (entry.id, entry.network, entry.fingerprint, request, created, start),
            )
    found = Workspace(tmp_path).comparisons.of(entry)
    assert [list(each.whole_runs) for each in found] == [["dive"], ["heuristic", "exact"]]
