"""The least total overflow as a MILP on HiGHS, for one side alone or for both with their trunks."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

import numpy as np

from postscen.model.scenario import ROLES
from postscen.solvers.infeasibility.overflow import OverflowProblem
from postscen.solvers.milp.highs import run_highs
from postscen.solvers.milp.load_rows import add_load_rows, finite
from postscen.solvers.milp.sparse_model import NO_COLUMN, SparseModel
from postscen.solvers.problem.sides import SIDES
from postscen.solvers.runtime.clock import Clock
from postscen.solvers.terms.term import PlanColumns


class Solved(NamedTuple):
    hubs: list[np.ndarray] | None  # for the sides asked for
    bound: float  # on their total overflow
    infeasible: bool = False  # whether it is proven that there is no such plan


def least_overflow(
    problem: OverflowProblem,
    sides: Sequence[int],
    start: Sequence[np.ndarray] | None,
    clock: Clock,
    *,
    may_overflow: bool = True,
) -> Solved:
    """What joins the sides counts only when both are asked for. Too large a model is not tried."""
    with_trunks, most_entries = len(sides) == len(SIDES), problem.params.most_entries
    chosen = (problem.sides[side] for side in sides)
    entries = sum(int(side.reachable.sum()) * (1 + len(side.rows.volume)) for side in chosen)
    if with_trunks:
        entries *= 2 if problem.sites else 1
        for _, hubs, _, too_large in _conflicts(problem):
            entries += int(too_large.sum() + hubs.sum() * len(too_large))
            if entries > most_entries or clock.should_stop():
                break
    if entries > most_entries or clock.should_stop():
        return Solved(None, 0.0)

    model, unit = SparseModel(), problem.sides[sides[0]].volume.mean()
    lanes, overflows = zip(*(_add_side(model, problem, side, unit, may_overflow) for side in sides))
    given = model.column_count  # HiGHS completes a start with the columns that follow
    if with_trunks:
        _add_trunks(model, problem, *lanes)
        filling, origins = problem.may_fill_up, len(problem.flows)
        days = problem.network.days.count if problem.network.days else 1
        entries += days * int(
            problem.flows.size * filling.any(0).sum() + 4 * origins * filling.sum()
        )
        # Without them the bound holds, and the plan may be refused.
        for flows in problem.daily_flows() if filling.any() and entries <= most_entries else ():
            _add_pooled_limits(model, problem, flows / unit, lanes[0], lanes[1], unit)
        columns = PlanColumns(lanes, np.full(len(problem.km), NO_COLUMN))
        for term in problem.terms:
            term.add_to(model, columns)
    highs = model.highs()
    highs.setOptionValue("mip_rel_gap", 0.0)
    if start is not None:
        values = np.zeros(given)
        for side, by_lane, overflow, hubs in zip(sides, lanes, overflows, start):
            values[by_lane[np.arange(len(hubs)), hubs]] = 1.0
            limited = overflow != NO_COLUMN
            values[overflow[limited]] = problem.overflow(side, hubs)[limited] / unit
        highs.setSolution(len(values), np.arange(len(values), dtype=np.int32), values)
    found: list[list[np.ndarray]] = []

    def keep(values: np.ndarray) -> bool:
        found.append([np.where(c == NO_COLUMN, 0.0, values[c]).argmax(1) for c in lanes])
        return True

    outcome = run_highs(highs, clock, keep)
    # An infinite bound would call any plan in hand the least.
    bound = outcome.bound * unit if np.isfinite(outcome.bound) else 0.0
    return Solved(found[-1] if found else None, bound, outcome.infeasible)


def _add_side(
    model: SparseModel, problem: OverflowProblem, side: int, unit: float, may_overflow: bool
) -> tuple[np.ndarray, np.ndarray]:
    """Returns the columns of the lanes and of the hubs' overflows, which are in `unit`s."""
    offices = problem.sides[side]
    limits = problem.limits_of_rows(side) if may_overflow else offices.rows.limit  # with the slack
    lanes = model.add_columns(np.zeros(offices.reachable.shape), offices.reachable, whole=True)
    model.enter(model.add_rows(len(lanes), 1.0, 1.0)[:, None], lanes, 1.0)
    limited = np.zeros(problem.network.loads[ROLES[side]].limit.shape, bool)
    np.logical_or.at(limited, offices.rows.layer, offices.rows.binds & ~offices.soft)
    overflow = model.add_columns(np.ones(limited.shape), limited & may_overflow, upper=np.inf)
    rows = add_load_rows(model, offices, lanes, finite(limits, offices), unit)
    model.enter(rows, overflow[offices.rows.layer], -1.0)
    return lanes, overflow


def _add_trunks(
    model: SparseModel, problem: OverflowProblem, outbound: np.ndarray, inbound: np.ndarray
) -> None:
    """Σ_t y[t,j] + n × Σ_i x[s,i] ≤ n, over the n flows from s too large for the trunks i to j."""
    for inbound_hub, hubs, origins, too_large in _conflicts(problem):
        counts = too_large.sum(1).astype(float)
        rows = model.add_rows(len(origins), -np.inf, counts)[:, None]
        model.enter(rows, inbound[:, inbound_hub], too_large.astype(float))
        model.enter(rows, outbound[np.ix_(origins, hubs)], counts[:, None])


def _add_pooled_limits(
    model: SparseModel,
    problem: OverflowProblem,
    flows: np.ndarray,
    outbound: np.ndarray,
    inbound: np.ndarray,
    unit: float,
) -> None:
    """w[s] = Σ_t f[s,t] y[t,j] is what s sends to hub j. On the lane from i to j it puts
    z[s] ≥ w[s] − sent[s] × (1 − x[s,i]), and Σ_s z[s] is within the lane's limit."""
    sent, free = flows.sum(1), np.zeros(len(flows))
    for end in np.flatnonzero(problem.may_fill_up.any(0)):
        towards = model.add_columns(free, sent > 0, upper=np.inf)
        rows = model.add_rows(len(flows), 0.0, 0.0)
        model.enter(rows[:, None], inbound[:, end], flows)
        model.enter(rows, towards, -1.0)
        for start in np.flatnonzero(problem.may_fill_up[:, end]):
            carried = model.add_columns(free, outbound[:, start] != NO_COLUMN, upper=np.inf)
            rows = model.add_rows(len(flows), -np.inf, sent)
            model.enter(rows, towards, 1.0)
            model.enter(rows, outbound[:, start], sent)
            model.enter(rows, carried, -1.0)
            model.enter(model.add_rows(1, -np.inf, problem.limits[start, end] / unit), carried, 1.0)


def _conflicts(
    problem: OverflowProblem,
) -> Iterator[tuple[int, np.ndarray, np.ndarray, np.ndarray]]:
    """For each inbound hub and limit: the hub, the outbound hubs whose trunk to it has that limit,
    the origins with a larger flow, and by origin and destination which flows those are."""
    outbound, inbound = (side.reachable for side in problem.sides)
    for inbound_hub, restricted in enumerate(problem.restricted.T):
        limits = problem.limits[:, inbound_hub]
        for limit in np.unique(limits[restricted]):
            hubs = restricted & (limits == limit)
            too_large = (problem.flows > limit) & inbound[:, inbound_hub]
            origins = np.flatnonzero(too_large.any(1) & outbound[:, hubs].any(1))
            yield inbound_hub, hubs, origins, too_large[origins]
