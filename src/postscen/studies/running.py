"""Solving a study's points, one thread each, on this machine's cores or on a Dask cluster."""

import queue
import time
from collections.abc import Callable, Iterator
from concurrent.futures import ThreadPoolExecutor
from contextlib import contextmanager
from dataclasses import replace
from functools import partial
from typing import Any, NamedTuple

from pydantic import TypeAdapter

from postscen.files.writing.packed import pack, unpack
from postscen.model.changes import CHANGES, UseDay
from postscen.model.errors import refusal
from postscen.model.history import History
from postscen.model.result import Plan, Result
from postscen.model.scenario import Scenario
from postscen.model.variants.variant import Variant
from postscen.solvers.methods import available_cores
from postscen.studies.design import NOT_NEEDED, Design, Outcome
from postscen.studies.kinds import KINDS
from postscen.studies.sharing import exchanged, passed_along, with_known
from postscen.studies.study import BASELINE, Study

CONNECT_SECONDS = 4
NO_WORKER_SECONDS = 15
_SCHEMES = ("tcp", "tls", "ws", "wss", "ucx", "ucxx", "inproc")

_PLAN: TypeAdapter[Plan | None] = TypeAdapter(Plan | None)

Submit = Callable[["Task"], Any]  # gives a future of `solve_point`


class Task(NamedTuple):
    """Text and bytes, so that nothing but the network depends on a worker's version."""

    kind: str
    number: int
    changes: str
    start: str  # a plan, or null
    time_limit: float
    days: dict[str, bytes]  # those of the history that the changes use
    day_products: tuple[str, ...] = ()


def solve_point(base: Scenario, task: Task, cancelled: Callable[[], bool] = lambda: False) -> str:
    """Returns the result as JSON."""
    if task.days:
        base = replace(
            base, history=History(len(base.offices), task.days, products=task.day_products)
        )
    variant = Variant(base, CHANGES.validate_json(task.changes))
    if misfits := [step.misfit for step in variant.steps if step.misfit]:
        raise ValueError(misfits[0])
    start = _PLAN.validate_json(task.start)
    solve = KINDS[task.kind].solve
    return solve(task.number, variant.scenario, task.time_limit, start, cancelled).to_json()


def run_study(
    study: Study,
    on_outcome: Callable[[int, Outcome], None],
    should_stop: Callable[[], bool],
    known: Result | None = None,
) -> bool:
    """Solves the points that have no outcome, the baseline first. False if stopped early.

    `known` is the scenario's best run so far. `on_outcome` hears again of a point that improves.
    """
    design, outcomes = study.design, dict(study.outcomes)

    def keep(number: int, outcome: Outcome) -> None:
        outcomes[number] = outcome
        on_outcome(number, outcome)

    def exchange(number: int) -> None:
        for better, result in exchanged(study.with_outcomes(outcomes), number):
            keep(better, Outcome(result))

    network = replace(study.scenario, history=study.scenario.planned_days)
    with (_cluster if design.scheduler else _local)(network, design) as (submit, check):
        if BASELINE not in outcomes and known and known.status == "optimal":
            keep(BASELINE, Outcome(known))
        if BASELINE not in outcomes:
            start = known.plan if known and known.plan else study.start()
            tasks = {BASELINE: _task(study, BASELINE, start)}
            for _, outcome in _solved(tasks, submit, check, should_stop):
                result = outcome.result
                keep(BASELINE, Outcome(_merged(result, known)) if result else outcome)
        if BASELINE not in outcomes:
            return False
        begun, first_baseline = study.with_outcomes(outcomes), outcomes[BASELINE]
        for number in study.numbers:
            if number not in outcomes and not begun.is_needed(number):
                keep(number, NOT_NEEDED if begun.baseline else first_baseline)
        tasks = {n: _task(begun, n, begun.start_of(n)) for n in study.numbers if n not in outcomes}
        for number, outcome in _solved(tasks, submit, check, should_stop):
            keep(number, outcome)
            exchange(number)
    if len(outcomes) < len(study.points):
        return False
    if outcomes[BASELINE] is not first_baseline:  # the earlier points have not seen it
        for number in study.numbers:
            exchange(number)
    if study.is_series:
        for number, result in passed_along(study.with_outcomes(outcomes)):
            keep(number, Outcome(result))
    return True


def _merged(found: Result, known: Result | None) -> Result:
    """A known plan may come without the details that the points are chosen by."""
    best = with_known(found, known)
    return replace(best, details=found.details | best.details)


def _solved(
    tasks: dict[int, Task],
    submit: Submit,
    check: Callable[[Any], None],
    should_stop: Callable[[], bool],
) -> Iterator[tuple[int, Outcome]]:
    """As they finish."""
    finished: queue.SimpleQueue[Any] = queue.SimpleQueue()
    numbers = {submit(task): number for number, task in tasks.items()}
    for future in numbers:
        future.add_done_callback(finished.put)
    while numbers:
        try:
            future = finished.get(timeout=0.1)
        except queue.Empty:
            future = None
        if should_stop():
            return
        check(future)
        if future is not None:
            yield numbers.pop(future), _outcome(future)


def _task(study: Study, number: int, start: Plan | None) -> Task:
    point, history, days = study.points[number], study.scenario.history, dict[str, bytes]()
    for change in point.changes:
        if isinstance(change, UseDay) and history:
            days |= history.only(change.day).settled().stored
    changes = CHANGES.dump_json(study.changes_of(number)).decode()
    plan = _PLAN.dump_json(start).decode()
    return Task(
        study.design.kind,
        number,
        changes,
        plan,
        study.seconds(number),
        days,
        history.products if history else (),
    )


def _outcome(future: Any) -> Outcome:
    try:
        return Outcome(Result.from_json(future.result()))
    except Exception as error:  # one point's failure must not sink the rest
        return Outcome(error=str(error) or type(error).__name__)


@contextmanager
def _local(scenario: Scenario, design: Design) -> Iterator[tuple[Submit, Callable[[Any], None]]]:
    """Threads do, as the kernels release the interpreter lock and share the network's memory."""
    pool, closing = ThreadPoolExecutor(available_cores()), False

    def submit(task: Task) -> Any:
        return pool.submit(solve_point, scenario, task, lambda: closing)

    try:
        yield submit, lambda future: None
    finally:
        closing = True
        pool.shutdown(cancel_futures=True)


@contextmanager
def _cluster(scenario: Scenario, design: Design) -> Iterator[tuple[Submit, Callable[[Any], None]]]:
    address = design.scheduler
    scheme = address.partition("://")[0] if "://" in address else "tcp"
    if scheme not in _SCHEMES:
        message = f'"{address}" is not a scheduler\'s address. Use the tcp:// or tls:// address'
        raise refusal("scheduler", f"{message} that `dask scheduler` prints, not its web page's.")
    try:
        from distributed import Client
    except ImportError as error:
        message = 'Dask is not installed. Install postscen with its "cluster" extra.'
        raise refusal("scheduler", message) from error
    try:
        client = Client(address, timeout=CONNECT_SECONDS, set_as_default=False)
    except (OSError, ValueError) as error:
        message = f'nothing answers at "{address}". Start `dask scheduler`, or correct the address.'
        raise refusal("scheduler", message) from error
    except Exception as error:  # Dask has many ways to refuse its settings
        remedy = "Correct the address."
        if scheme in ("tls", "wss"):
            remedy = "Give Dask its certificates, in the settings `distributed.comm.tls`."
        raise refusal("scheduler", f'"{address}" cannot be used: {error}. {remedy}') from error
    last_seen = time.monotonic()

    def check(future: Any) -> None:
        nonlocal last_seen
        if client.status != "running" or (future is not None and future.cancelled()):
            raise refusal("scheduler", f'the connection to "{address}" was lost. Start it again.')
        if future is not None or (time.monotonic() - last_seen > 2 and client.nthreads()):
            last_seen = time.monotonic()
        if time.monotonic() - last_seen > NO_WORKER_SECONDS:
            raise refusal(
                "scheduler", f'"{address}" has no workers. Start `dask worker {address}`.'
            )

    with client:
        # A task, unlike scattered data, can be made again when the worker that holds it dies.
        network = client.submit(unpack, pack(scenario), pure=False)
        yield (
            (lambda task: client.submit(partial(solve_point, task=task), network, pure=False)),
            check,
        )
