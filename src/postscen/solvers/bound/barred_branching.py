"""Branching on a barred trunk: if its senders all write to its receivers, one end is idle."""

import numpy as np

from postscen.solvers.bound.relaxation import Relaxation
from postscen.solvers.bound.term import Child
from postscen.solvers.problem.sides import SIDES, LaneMasks


def split_on_barred_trunk(relaxation: Relaxation) -> list[Child]:
    """The lanes left with each end idle, or nothing if the shares use no such trunk."""
    problem, live = relaxation.problem, relaxation.live
    if not problem.barred_trunks.any():
        return []
    shares = [
        np.exp(np.minimum(relaxation.state[side].share, 0)) * relaxation.listed[side]
        for side in SIDES
    ]
    uses = np.minimum.outer(shares[0].sum(0), shares[1].sum(0)) * problem.barred_trunks
    start, end = np.unravel_index(uses.argmax(), uses.shape)
    if uses[start, end] < problem.params.tree.least_barred_use:
        return []
    writes = problem.trunks[0].volume[: len(live[0]), : len(live[1])] > 0
    at_ends = shares[0][:, start], shares[1][:, end]
    senders, receivers = _all_writing(writes, (live[0][:, start], live[1][:, end]), at_ends)
    if min(at_ends[0] @ senders, at_ends[1] @ receivers) < problem.params.tree.least_barred_use:
        return []
    outbound, inbound = live[0].copy(), live[1].copy()
    outbound[senders, start] = False
    inbound[receivers, end] = False
    return [Child(lanes, relaxation.opened) for lanes in ((outbound, live[1]), (live[0], inbound))]


def _all_writing(
    writes: np.ndarray, candidates: LaneMasks, shares: tuple[np.ndarray, np.ndarray]
) -> LaneMasks:
    """Senders and receivers with mail between every pair, taken in order of their shares."""
    senders, receivers = (np.zeros_like(offices) for offices in candidates)
    for position in np.argsort(-np.concatenate(shares), kind="stable"):
        if position < len(senders):
            senders[position] = candidates[0][position] and writes[position, receivers].all()
        else:
            office = position - len(senders)
            receivers[office] = candidates[1][office] and writes[senders, office].all()
    return senders, receivers
