"""Running HiGHS within a clock."""

import threading
from collections.abc import Callable
from dataclasses import dataclass

import highspy
import numpy as np

from postscen.solvers.runtime.clock import Clock

GRACE = 0.25  # seconds for HiGHS to notice that it should stop, before it is left behind


@dataclass(frozen=True)
class Outcome:
    bound: float
    infeasible: bool = False
    optimal: bool = False  # within the model's `mip_rel_gap`
    accepted: bool = False  # whether the caller took the last solution


def new_highs() -> highspy.Highs:
    highs = highspy.Highs()  # in 1.16.0 this prints a banner, which would spoil the JSON output
    highs.silent()
    # A run's own threads solve models side by side. Left to itself, each would take half the cores.
    highs.setOptionValue("threads", 1)
    highs.setOptionValue("mip_feasibility_tolerance", 1e-8)
    highs.setOptionValue("mip_abs_gap", 0.0)
    return highs


def run_highs(highs: highspy.Highs, clock: Clock, accept: Callable[[np.ndarray], bool]) -> Outcome:
    """Passes each better solution to `accept`, which says whether it can be used."""
    highs.setOptionValue("time_limit", max(clock.time_left, 0.01))
    highs.cbMipImprovingSolution.subscribe(
        lambda event: accept(np.asarray(event.data_out.mip_solution))
    )
    if not _run_in_new_thread(highs, clock):
        return Outcome(-np.inf)
    status, info = highs.getModelStatus(), highs.getInfo()
    if status == highspy.HighsModelStatus.kInfeasible:
        return Outcome(np.inf, infeasible=True)
    accepted = False
    if info.primal_solution_status == highspy.SolutionStatus.kSolutionStatusFeasible:
        accepted = accept(np.asarray(highs.getSolution().col_value))
    optimal = status == highspy.HighsModelStatus.kOptimal
    return Outcome(info.mip_dual_bound, optimal=optimal, accepted=accepted)


def _run_in_new_thread(highs: highspy.Highs, clock: Clock) -> bool:
    """Whether HiGHS ended; it can overrun its own limit.

    HiGHS keeps a scheduler for each calling thread, and refuses a model whose thread count differs
    from that scheduler's. A new thread has none, whatever else the program has solved.
    """
    stop = threading.Event()
    for callback in (highs.cbMipInterrupt, highs.cbSimplexInterrupt):
        callback.subscribe(lambda event: event.interrupt(stop.is_set()))
    thread = threading.Thread(target=highs.run, name="highs")
    thread.start()
    try:
        while thread.is_alive() and not clock.should_stop():
            thread.join(0.02)
    finally:
        stop.set()
    thread.join(GRACE)
    return not thread.is_alive()
