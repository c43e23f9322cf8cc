"""The process that runs the queue: python -m postscen.workspace.worker FOLDER"""

import json
import os
import queue
import sys
import threading
import time
import traceback
from concurrent.futures import ThreadPoolExecutor, wait
from contextlib import suppress
from dataclasses import replace
from pathlib import Path

import psutil
from filelock import Timeout

from postscen.model.costs.pricing import price
from postscen.model.errors import ScenarioError
from postscen.model.result import Progress, ProofError, Result, status_of
from postscen.model.scenario import Scenario
from postscen.studies.design import Outcome, point_options
from postscen.studies.kinds import KINDS
from postscen.studies.running import run_study
from postscen.studies.study import BASELINE
from postscen.workspace.database import WorkspaceError
from postscen.workspace.job import Job
from postscen.workspace.resuming import Earlier
from postscen.workspace.store import Workspace

APP_GONE_SECONDS = 6
HEAD_START = 1.5  # seconds before a run can be paused, as most are over by then
INTERRUPTED = "The solver process ended unexpectedly."
OUT_OF_MEMORY = "The solver ran out of memory. Close other programs, or use fewer offices or hubs."


def serve(workspace: Workspace) -> None:
    """Works until the queue is empty and no dashboard is left. The caller holds the lock."""
    _announce(workspace, ready=False)
    for job in workspace.jobs.live():
        # A study resumes, unless it has brought down two workers without finishing a point.
        resumes = job.kind == "study" and job.message != INTERRUPTED
        workspace.jobs.end(job, "queued" if resumes else "interrupted", INTERRUPTED)
    from postscen.solvers.warm_up import compile_kernels
    from postscen.workspace.compiling import watch_compiling

    compile_kernels()
    _announce(workspace, ready=True)
    watch_compiling(lambda compiling: _announce(workspace, True, compiling))
    heartbeat = _Heartbeat(workspace.heartbeat)
    while True:
        if claimed := workspace.jobs.claim():
            _work_on(workspace, claimed)
        elif heartbeat.has_stopped():
            return
        else:
            time.sleep(0.1)


def _announce(workspace: Workspace, ready: bool, compiling: bool = False) -> None:
    about = {"pid": os.getpid(), "ready": ready, "compiling": compiling}
    workspace.database.set_fact("worker", json.dumps(about))


class _Heartbeat:
    """Watches the file's time change. Comparing it with the clock would fail when that is set."""

    def __init__(self, path: Path) -> None:
        self.path, self.stamp, self.changed = path, -1, time.monotonic()

    def has_stopped(self) -> bool:
        try:
            stamp = self.path.stat().st_mtime_ns
        except FileNotFoundError:
            return True
        if stamp != self.stamp:
            self.stamp, self.changed = stamp, time.monotonic()
        return time.monotonic() - self.changed > APP_GONE_SECONDS


def _work_on(workspace: Workspace, job: Job) -> None:
    try:
        scenario = workspace.scenarios.variant(job.network, job.changes).scenario
        (_run if job.kind == "run" else _study)(workspace, job, scenario)
    except MemoryError:
        workspace.jobs.end(job, "failed", OUT_OF_MEMORY)
    except (ScenarioError, WorkspaceError) as error:
        workspace.jobs.end(job, "failed", str(error))
    except Exception as error:
        traceback.print_exc()
        workspace.jobs.end(job, "failed", f"The solver failed: {error!r}. See {workspace.log}.")


def _is_wanted(workspace: Workspace, job: Job) -> bool:
    latest = workspace.jobs.get(job.id)
    return latest is not None and latest.state == "running"


def _run(workspace: Workspace, job: Job, scenario: Scenario) -> None:
    """Solves in a thread, while this one saves progress and listens for a stop or a pause."""
    from postscen.solvers.run import run_method

    jobs, stop = workspace.jobs, threading.Event()
    if job.comparison is not None:  # its runs must each have one unbroken stretch
        jobs.forget_progress(job)
    earlier = Earlier(jobs.result(job))
    options = earlier.remaining(job.options, len(scenario.offices))
    pauses_from = time.monotonic() + HEAD_START - earlier.seconds

    def must_stop() -> bool:
        is_outranked = time.monotonic() > pauses_from and jobs.is_outranked(job)
        return is_outranked or not _is_wanted(workspace, job)

    reports: queue.SimpleQueue[Progress] = queue.SimpleQueue()
    so_far = earlier.with_result(Result(options.method, "unknown", "interrupted"))
    with ThreadPoolExecutor(1) as pool:
        start = earlier.plan or jobs.start_plan(job)
        solving = pool.submit(run_method, scenario, options, start, reports.put, stop.is_set)
        try:
            while not stop.is_set() or not solving.done():
                if wait([solving], timeout=0.15).done or must_stop():
                    stop.set()
                if points := [earlier.with_progress(reports.get()) for _ in range(reports.qsize())]:
                    so_far = _updated(so_far, scenario, points)
                    jobs.save_progress(job, points, so_far)
        finally:
            stop.set()
    try:
        result = earlier.with_result(solving.result())
    except ProofError as error:
        unproven = replace(so_far, lower_bound=None, status=status_of(so_far.cost, None))
        jobs.save_progress(job, [], unproven)
        jobs.end(job, "failed", str(error))
        return
    last = Progress(result.seconds, result.cost, result.lower_bound or None)
    jobs.save_progress(job, [last], result)
    jobs.end(job, "queued" if result.stop_reason == "cancelled" else "done")


def _updated(result: Result, scenario: Scenario, points: list[Progress]) -> Result:
    if plans := [point.plan for point in points if point.plan]:
        priced = price(scenario, plans[-1])
        result = replace(result, plan=priced.plan, breakdown=priced.breakdown, **priced.figures)
    cost, bound, seconds = points[-1].cost, points[-1].lower_bound, points[-1].seconds
    return replace(
        result, status=status_of(cost, bound), cost=cost, lower_bound=bound, seconds=seconds
    )


def _study(workspace: Workspace, job: Job, scenario: Scenario) -> None:
    jobs = workspace.jobs

    def must_yield() -> bool:
        return not _is_wanted(workspace, job) or any(j.kind == "run" for j in jobs.live())

    def best_known() -> Result | None:
        entry = workspace.scenarios.get(job.scenario)
        best = jobs.best(entry) if entry and job.is_for(entry) else None
        result = best and jobs.result(best)
        return best.with_its_bound(result) if best and result else None

    def save(number: int, outcome: Outcome) -> None:
        jobs.save_outcome(job, number, outcome)
        # The baseline is a plan for the scenario itself, which reports and variants build on.
        entry = workspace.scenarios.get(job.scenario)
        if number == BASELINE and (result := outcome.result) and entry and job.is_for(entry):
            best = jobs.best(entry)
            if best is None or (best.cost, best.lower_bound) != (result.cost, result.lower_bound):
                jobs.record(entry, point_options(study.seconds(number)), result)

    study = KINDS[job.design.kind](scenario, job.design, jobs.points(job), jobs.outcomes(job))
    finished = run_study(study, save, must_yield, best_known())
    jobs.end(job, "done" if finished else "queued")


def main(folder: str) -> None:
    with suppress(psutil.Error):  # pages come before the solver
        psutil.Process().nice(getattr(psutil, "BELOW_NORMAL_PRIORITY_CLASS", 10))
    workspace = Workspace(Path(folder))
    with suppress(Timeout), workspace.worker_lock().acquire(timeout=1):
        serve(workspace)


if __name__ == "__main__":
    main(sys.argv[1])
