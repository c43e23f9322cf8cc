"""The flows as the bound's kernels read them."""

import numpy as np

from postscen.solvers.bound.kernels.messages import Flows
from postscen.solvers.problem.arrays import padded
from postscen.solvers.problem.problem import Problem


def weighted_flows(problem: Problem) -> tuple[Flows, Flows]:
    """Shares the temperature among flows by their typical trunk cost.

    A tenth goes by the offices' volumes, since pairs with no flow still carry crowding prices.
    """
    origins, destinations = problem.sides
    weight = np.outer(
        origins.volume / origins.volume.sum(), destinations.volume / origins.volume.sum()
    )
    flows = problem.trunks[0].volume[:, : len(destinations.volume)]
    pools = problem.pooling or (problem.routes and problem.routes.pools)
    typical = flows if pools else problem.typical_trunk()
    if typical.any():
        weight = 0.1 * weight + 0.9 * typical / typical.sum()
    weight = np.maximum(weight * len(weight) * 0.7, 1e-20).astype(np.float32)

    def seen_from(side: int, weight: np.ndarray) -> Flows:
        this, other = problem.sides[side], problem.sides[1 - side]
        return Flows(
            trunk=problem.trunks[side],
            weight=padded(weight, 1.0),
            weight_sum=weight.sum(1, dtype=float),
            volume=this.volume,
            other_volume=padded(other.volume),
            other_capacity=other.capacity,
        )

    return seen_from(0, weight), seen_from(1, weight.T)
