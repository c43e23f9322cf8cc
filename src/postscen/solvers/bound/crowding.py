"""Crowding prices for the lanes that sweeps do not reach.

Without any, a lane off the short lists sends all its mail by the free trunk from its hub to itself,
and seems far cheaper than it is. But λ[s,i,·] is much the same for every office, in proportion to
what its flows cost, so such a lane can borrow from those that are listed.
"""

import numpy as np

from postscen.solvers.bound.kernels.messages import Flows, Multipliers
from postscen.solvers.kernels.simd import WIDTH


def lend_crowding(flows: Flows, multipliers: Multipliers, listed: np.ndarray) -> None:
    """Sets λ on every other lane to the mean of the `listed` lanes of its hub."""
    crowding, capacity_term = multipliers.crowding, multipliers.capacity_term
    if not capacity_term.any():
        return
    weight = flows.weight_sum[:, None]
    sums = np.einsum("bjiw,biw->ij", crowding, _in_blocks(listed.astype(np.float32)))
    mean = (sums / np.maximum((weight * listed).sum(0), 1e-30)[:, None]).astype(np.float32)
    borrowing = _in_blocks((weight * ~listed).astype(np.float32))
    np.multiply(mean.T[:, :, None], borrowing[:, None], out=crowding, where=borrowing[:, None] > 0)
    # From the prices as they are stored, since the proof relies on this sum.
    terms = np.einsum("bjiw,j->bwi", crowding, flows.other_capacity)
    capacity_term[:] = terms.reshape(-1, listed.shape[1])[: len(listed)]


def _in_blocks(lanes: np.ndarray) -> np.ndarray:
    """[s, i] as [s // 8, i, s % 8]."""
    whole = np.pad(lanes, ((0, -len(lanes) % WIDTH), (0, 0)))
    return np.ascontiguousarray(whole.reshape(-1, WIDTH, lanes.shape[1]).transpose(0, 2, 1))
