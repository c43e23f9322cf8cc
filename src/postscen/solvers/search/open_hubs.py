"""The problem that is left once it is decided which optional hubs are open."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np

from postscen.model.costs.network import NO_HUB
from postscen.solvers.problem.problem import Problem
from postscen.solvers.problem.sides import PlanArrays, Side
from postscen.solvers.problem.surcharges import trunk_among
from postscen.solvers.search.token_offices import Token, pin


@dataclass(frozen=True)
class OpenHubs:
    problem: Problem  # with no optional hubs, and only `hubs`
    hubs: np.ndarray  # their numbers in the whole problem

    @classmethod
    def of(
        cls, whole: Problem, opened: np.ndarray, tokens: Sequence[Token] = ()
    ) -> "OpenHubs | None":
        """None if these optional hubs plainly hold no plan."""
        assert whole.sites
        sites, pairing = whole.sites, whole.pairing
        usable = opened | ~sites.optional
        if not usable.any():
            return None
        kept = usable.copy()
        if pairing:  # moves are counted from today's hubs, open or not
            kept[pairing.today[pairing.today != NO_HUB]] = True
        hubs = np.flatnonzero(kept)
        lanes = (
            whole.sides[0].allowed[:, hubs] & usable[hubs],
            whole.sides[1].allowed[:, hubs] & usable[hubs],
        )
        pin(lanes, tokens, hubs)
        if not sites.among(hubs).settle_homes(lanes, opened[hubs]):
            return None
        terms = tuple(term.among(hubs) for term in whole.terms if term is not sites)
        if not all(term.narrow(lanes, opened[hubs]) for term in terms):
            return None
        first, second = (_side(side, hubs, mask) for side, mask in zip(whole.sides, lanes))
        for side in (first, second):
            if (
                not side.allowed.any(1).all()
                or side.capacity @ side.allowed.any(0) < side.volume.sum()
            ):
                return None
        outward, inward = (trunk_among(trunk, hubs) for trunk in whole.trunks)
        constant = whole.constant + float(sites.fixed @ opened)
        problem = replace(
            whole,
            sides=(first, second),
            trunks=(outward, inward),
            constant=constant,
            terms=terms,
        )
        return cls(problem, hubs)

    def inward(self, plan: PlanArrays, costs: list[np.ndarray]) -> PlanArrays:
        """An office whose hub is not open to it goes to the one with the lowest of `costs`."""
        found = []
        for side, hubs, lane_costs in zip(self.problem.sides, plan, costs):
            ranking = np.where(
                hubs[:, None] == self.hubs, -np.inf, np.minimum(lane_costs[:, self.hubs], 1e300)
            )
            found.append(np.where(side.allowed, ranking, np.inf).argmin(1))
        return found[0], found[1]

    def outward(self, plan: PlanArrays) -> PlanArrays:
        return self.hubs[plan[0]], self.hubs[plan[1]]


def _side(side: Side, hubs: np.ndarray, lanes: np.ndarray) -> Side:
    lanes = np.ascontiguousarray(lanes)
    return replace(
        side,
        capacity=side.capacity[hubs],
        cost=side.cost.take(hubs, 1),
        reachable=lanes,
        allowed=lanes,
        rows=side.rows.among(hubs),
    )
