"""Listing cliques, from the lowest floor up."""

import heapq
import math
from itertools import count
from typing import NamedTuple

from postscen.model.costs.network import network_of
from postscen.solvers.cliques.conflicts import Conflicts, Roles
from postscen.solvers.cliques.floors import Floors
from postscen.solvers.runtime.context import Context


class Node(NamedTuple):
    floor: float
    number: int
    roles: Roles


class Listing:
    def __init__(self, context: Context, conflicts: Conflicts) -> None:
        self.context, self.conflicts = context, conflicts
        self._floors = Floors(conflicts, float(network_of(context.scenario).largest_flows.max()))
        self._numbers = count()
        self.floors_taken = 0
        self._open = [self._node(conflicts.all, -math.inf)]
        self._dropped = math.inf  # the least floor of the nodes that cannot beat the best plan
        self.first_floor = self._open[0].floor

    @property
    def is_open(self) -> bool:
        return bool(self._open) and self._open[0].floor < self.context.best.cutoff

    @property
    def bound(self) -> float:
        """On the plans of all cliques that have not been handed out."""
        return min([self._dropped, *(node.floor for node in self._open[:1])])

    def step(self) -> Node | None:
        """Splits the lowest node, or hands it out if it is a clique."""
        node = heapq.heappop(self._open)
        if (children := self._children(node)) is None:
            return node
        for child in children:
            heapq.heappush(self._open, child)
        return None

    def dive(self) -> Node | None:
        """Follows the lowest node's lowest branches to a clique, unless they end without one."""
        node = heapq.heappop(self._open)
        while children := self._children(node):
            node, *others = sorted(children)
            for other in others:
                heapq.heappush(self._open, other)
        return node if children is None else None

    def _children(self, node: Node) -> list[Node] | None:
        if (branches := self.conflicts.branches(node.roles)) is None:
            return None
        nodes, cutoff = (
            [self._node(roles, node.floor) for roles in branches],
            self.context.best.cutoff,
        )
        self._dropped = min([self._dropped, *(one.floor for one in nodes if one.floor >= cutoff)])
        return [one for one in nodes if one.floor < cutoff]

    def _node(self, roles: Roles, least: float) -> Node:
        self.context.clock.check()
        self.floors_taken += 1
        return Node(max(self._floors.of(roles), least), next(self._numbers), roles)
