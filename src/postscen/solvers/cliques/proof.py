"""Solving clique by clique. The work always goes to the one with the lowest bound."""

import heapq
import math
from collections.abc import Callable, Iterator
from dataclasses import dataclass, field

from postscen.solvers.cliques.conflicts import Conflicts, Roles
from postscen.solvers.cliques.listing import Listing, Node
from postscen.solvers.params.treatments import for_a_clique
from postscen.solvers.problem.sides import SIDES
from postscen.solvers.runtime.context import Context
from postscen.solvers.runtime.part import PartBest, part_of

Steps = Callable[[Context], Iterator[None]]  # a method, which pauses after each of its rounds


@dataclass(order=True)
class _Clique:
    bound: float
    number: int
    roles: Roles = field(compare=False)
    run: tuple[PartBest, Iterator[None]] | None = field(default=None, compare=False)
    steps_taken: int = field(default=0, compare=False)


class CliqueProof:
    def __init__(self, context: Context, conflicts: Conflicts, steps: Steps) -> None:
        self.context, self.conflicts, self._steps = context, conflicts, steps
        self.listing, self.params = Listing(context, conflicts), context.params.cliques
        self._waiting: list[_Clique] = []
        self._finished = math.inf  # the least bound of the cliques whose runs have ended
        self._next_dive = self.params.floors_per_dive

    @property
    def bound(self) -> float:
        return min([self._finished, self.listing.bound, *(one.bound for one in self._waiting[:1])])

    @property
    def is_open(self) -> bool:
        """Whether more work could raise the bound."""
        return self.bound < min(self._finished, self.context.best.cutoff)

    def list_first(self) -> None:
        """Raises the bound to the lowest clique's floor, if that takes little time."""
        clock = self.context.clock.portion(self.params.listing_time_fraction)
        while self.listing.is_open and not self._waiting and not clock.should_stop():
            self._wait(self.listing.step())
        self.context.best.prove(self.bound)

    def step(self) -> None:
        listing = self.listing
        if self._waiting and self._waiting[0].bound <= listing.bound:
            self._work_on(heapq.heappop(self._waiting))
        elif listing.floors_taken < self._next_dive:
            self._wait(listing.step())
        else:  # or a long listing would leave the plan as it is
            self._next_dive = listing.floors_taken + self.params.floors_per_dive
            if node := listing.dive():
                self._work_on(_Clique(*node))
        self.context.best.prove(self.bound)

    def _wait(self, node: Node | None) -> None:
        if node:
            heapq.heappush(self._waiting, _Clique(*node))

    def _work_on(self, clique: _Clique) -> None:
        self.context.steady()
        self.context.details["cliques"] = self.context.details.get("cliques", 0) + (
            not clique.steps_taken
        )
        steps_due = 1 if clique.run else clique.steps_taken + 1
        if not (run := clique.run or self._begin(clique.roles)):
            return
        best, steps = run
        best.elsewhere = self.bound
        has_more = all(next(steps, "ended") is None for _ in range(steps_due))
        clique.bound, clique.run = max(clique.bound, best.least), run
        clique.steps_taken += 1
        if not has_more or clique.bound >= best.cutoff:
            self._finished = min(self._finished, clique.bound)
            return
        heapq.heappush(self._waiting, clique)
        paused = sorted(one for one in self._waiting if one.run)
        for one in paused[self.params.most_paused :]:  # to save memory; it will begin again
            one.run = None

    def _begin(self, roles: Roles) -> tuple[PartBest, Iterator[None]] | None:
        conflicts = self.conflicts
        lanes, is_single = conflicts.lanes(roles.free | roles.single), conflicts.hubs(roles.single)
        first, second = (lanes[s] & is_single[s] & conflicts.writers[s][:, None] for s in SIDES)
        part = part_of(self.context, lanes, for_a_clique(self.context.params), (first, second))
        if part is None:
            return None
        assert isinstance(part.best, PartBest)
        return part.best, self._steps(part)
