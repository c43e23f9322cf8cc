"""The flows as the bound's kernels read them."""

import numpy as np

from postscen.solvers.bound.kernels.messages import Flows
from postscen.solvers.problem.arrays import aligned, padded
from postscen.solvers.problem.problem import Problem

LEAST_WEIGHT = 1e-20


def weighted_flows(problem: Problem) -> tuple[Flows, Flows]:
    """Shares the temperature among flows by their typical trunk cost.

    A tenth goes by the offices' volumes, since pairs with no flow still carry crowding prices.
    Where the bound skips such pairs, it goes by the flows' own volumes.
    """
    pools = problem.pooling or (problem.routes and problem.routes.pools)
    typical = problem.carried.volume if pools else problem.typical_trunk()
    skips = problem.walked_share < 1
    if skips:
        volume = problem.carried.volume
        by_flow = 0.1 * volume / volume.sum() + 0.9 * typical / (typical.sum() or 1.0)
        by_flow, by_volume = by_flow / by_flow.sum(), 0.0
    else:
        by_flow, by_volume = 0.9 * typical / (typical.sum() or 1.0), 0.1 if typical.any() else 1.0
    origins = problem.sides[0].volume
    scale = len(origins) * 0.7

    def seen_from(side: int) -> Flows:
        this, other, trunk = problem.sides[side], problem.sides[1 - side], problem.trunks[side]
        weight = aligned(trunk.volume.shape, np.float32)
        weight[:] = LEAST_WEIGHT
        weight[:, len(other.volume) :] = 1.0
        real = weight[:, : len(other.volume)]
        if by_volume:
            real += np.outer(this.volume * (by_volume * scale / origins.sum() ** 2), other.volume)
        for part in problem.carried.parts():
            real[part.pairs[side], part.pairs[1 - side]] += by_flow[part.at] * scale
        return Flows(
            trunk=trunk,
            weight=weight,
            weight_sum=real.sum(1, dtype=float),
            volume=this.volume,
            other_volume=padded(other.volume),
            other_capacity=other.capacity,
            is_walked=trunk.has_mail if skips else np.ones_like(trunk.has_mail),
        )

    return seen_from(0), seen_from(1)
