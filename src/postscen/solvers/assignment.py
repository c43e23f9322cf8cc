"""One side's capacitated assignment as a MILP on HiGHS."""

import threading
import time
from collections.abc import Callable, Sequence
from dataclasses import dataclass

import highspy
import numpy as np

from postscen.solvers.problem import Side

_PATIENCE = 0.25  # seconds for HiGHS to notice that it should stop, before it is left behind


@dataclass(frozen=True)
class Assigned:
    hubs: np.ndarray | None
    proven: bool  # that the hubs are the best, or that there are none
    bound: float


def assign(
    side: Side,
    costs: np.ndarray,
    seconds: float,
    should_stop: Callable[[], bool],
    *,
    start: np.ndarray | None = None,
    excluded: Sequence[np.ndarray] = (),
    overflow: np.ndarray | None = None,
    seed: int = 0,
) -> Assigned:
    """Minimises `costs[office, hub]`; an infinite cost forbids the lane.

    `excluded` assignments may not recur. `overflow` is the price, by hub, of each unit beyond its
    capacity; without it capacities are firm.
    """
    usable = np.isfinite(costs)
    if not usable.any(1).all():
        return Assigned(None, True, np.inf)
    office, hub = np.nonzero(usable)
    column = np.cumsum(usable).reshape(usable.shape) - 1
    highs = _model(side, costs[usable], office, hub, overflow)
    highs.setOptionValue("time_limit", max(seconds, 0.01))
    highs.setOptionValue("random_seed", seed % 2**31)
    everyone = np.arange(len(costs))
    for hubs in excluded:
        taken = column[everyone, hubs].astype(np.int32)
        highs.addRow(-np.inf, len(taken) - 1, len(taken), taken, np.ones(len(taken)))
    found: list[np.ndarray] = []
    if start is not None and usable[everyone, start].all():
        values = (start[office] == hub).astype(float)
        highs.setSolution(len(values), np.arange(len(values), dtype=np.int32), values)

    def keep(values: Sequence[float]) -> None:
        chosen = np.zeros(usable.shape)
        chosen[usable] = np.asarray(values)[: len(office)]
        hubs = chosen.argmax(1)
        # HiGHS's tolerance is looser than the format's slack.
        if overflow is not None or side.fits(hubs):
            found.append(hubs)

    highs.cbMipImprovingSolution.subscribe(lambda event: keep(event.data_out.mip_solution))
    if not _run(highs, seconds, should_stop):
        return Assigned(found[-1] if found else None, False, -np.inf)
    status = highs.getModelStatus()
    if status == highspy.HighsModelStatus.kInfeasible:
        return Assigned(None, True, np.inf)
    before = len(found)
    if highs.getInfo().primal_solution_status == highspy.SolutionStatus.kSolutionStatusFeasible:
        keep(highs.getSolution().col_value)
    proven = status == highspy.HighsModelStatus.kOptimal and len(found) > before
    return Assigned(found[-1] if found else None, proven, highs.getInfo().mip_dual_bound)


def _model(
    side: Side, costs: np.ndarray, office: np.ndarray, hub: np.ndarray, overflow: np.ndarray | None
) -> highspy.Highs:
    offices, hubs, lanes = len(side.volume), len(side.capacity), len(costs)
    unit = side.volume.mean()
    highs = highspy.Highs()
    highs.silent()
    highs.setOptionValue("mip_feasibility_tolerance", 1e-8)
    highs.setOptionValue("mip_abs_gap", 0.0)
    lower = np.r_[np.ones(offices), np.full(hubs, -np.inf)]
    upper = np.r_[np.ones(offices), np.minimum(side.capacity, side.volume.sum() * 2) / unit]
    highs.addRows(len(lower), lower, upper, 0, np.zeros(len(lower), np.int32), [], [])
    rows = np.c_[office, offices + hub].ravel().astype(np.int32)
    values = np.c_[np.ones(lanes), side.volume[office] / unit].ravel()
    starts = np.arange(0, 2 * lanes, 2, dtype=np.int32)
    highs.addCols(lanes, costs, np.zeros(lanes), np.ones(lanes), 2 * lanes, starts, rows, values)
    highs.changeColsIntegrality(lanes, starts // 2, np.ones(lanes, np.uint8))
    for index in np.flatnonzero(np.isfinite(overflow)) if overflow is not None else ():
        assert overflow is not None
        row = np.array([offices + index], np.int32)
        highs.addCol(overflow[index] * unit, 0, np.inf, 1, row, np.array([-1.0]))
    return highs


def _run(highs: highspy.Highs, seconds: float, should_stop: Callable[[], bool]) -> bool:
    """Whether HiGHS ended. It can overrun its own limit, so it works in a thread of its own."""
    deadline, stop = time.perf_counter() + seconds, threading.Event()
    for callback in (highs.cbMipInterrupt, highs.cbSimplexInterrupt):
        callback.subscribe(lambda event: event.interrupt(stop.is_set()))
    thread = threading.Thread(target=highs.run, name="highs")
    thread.start()
    try:
        while thread.is_alive() and time.perf_counter() < deadline and not should_stop():
            thread.join(0.02)
    finally:
        stop.set()
    thread.join(_PATIENCE)
    return not thread.is_alive()
