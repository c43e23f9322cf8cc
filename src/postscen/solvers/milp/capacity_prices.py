"""What a unit of each hub's capacity is worth, if offices could be split between hubs."""

import numpy as np

from postscen.solvers.milp.highs import run_highs
from postscen.solvers.milp.sparse_model import SparseModel
from postscen.solvers.problem.arrays import cheapest_lanes
from postscen.solvers.problem.sides import Side
from postscen.solvers.runtime.clock import Clock

MOST_LANES = 100_000  # past this only the cheapest count, as making the model cannot be stopped


def capacity_prices(side: Side, costs: np.ndarray, clock: Clock) -> np.ndarray | None:
    """The duals of one side's transport problem. An infinite cost forbids the lane."""
    usable, model = np.isfinite(costs), SparseModel()
    if not usable.any(1).all() or clock.should_stop():
        return None
    if usable.sum() > MOST_LANES:
        usable = cheapest_lanes(costs, MOST_LANES // len(costs))
    unit, cheapest = side.volume.mean(), costs.min(1, keepdims=True)
    money = float(np.abs(cheapest).mean()) or 1.0
    lanes = model.add_columns((costs - cheapest) / money, usable, upper=np.inf)
    hubs = model.add_rows(
        costs.shape[1], -np.inf, np.minimum(side.threshold, 2 * side.volume.sum()) / unit
    )
    model.enter(hubs, lanes, side.volume[:, None] / unit)
    overflow = model.add_columns(side.overflow_price * unit / money, side.soft, upper=np.inf)
    model.enter(hubs, overflow, -1.0)
    model.enter(model.add_rows(len(lanes), 1.0, 1.0)[:, None], lanes, 1.0)
    highs = model.highs()
    if not run_highs(highs, clock, lambda values: True).optimal:
        return None
    return -np.array(highs.getSolution().row_dual)[hubs].clip(max=0) * money / unit
