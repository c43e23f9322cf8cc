"""One hub for both directions, and moves, as rows of a MILP."""

import numpy as np

from postscen.model.costs.network import NO_HUB
from postscen.solvers.milp.sparse_model import SparseModel
from postscen.solvers.pairing import Pairing


def add_pair_rules(
    model: SparseModel, pairing: Pairing, lanes: list[np.ndarray], move_cost: float
) -> np.ndarray:
    """`lanes` has each side's columns by office and hub. Returns the columns of offices' moves."""
    outbound, inbound = (lanes[side][pairing.position[side, pairing.tied]] for side in (0, 1))
    used = (outbound >= 0) | (inbound >= 0)
    rows = model.add_rows(int(used.sum()), 0.0, 0.0)
    model.enter(rows, outbound[used], 1.0)
    model.enter(rows, inbound[used], -1.0)
    named = pairing.today != NO_HUB
    moved = model.add_columns(np.full(len(pairing.tied), move_cost), named.any(0))
    for side, offices in enumerate(map(np.flatnonzero, named)):
        rows = model.add_rows(len(offices), 1.0, np.inf)
        model.enter(rows, moved[offices], 1.0)
        model.enter(
            rows, lanes[side][pairing.position[side, offices], pairing.today[side, offices]], 1.0
        )
    model.enter(model.add_rows(1, -np.inf, pairing.max_moves), moved, 1.0)
    return moved
