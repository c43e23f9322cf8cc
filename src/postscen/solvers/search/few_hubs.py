"""Sets of a few hubs to start from. Where trunks are pooled, leaving most hubs idle can fill the
trucks, and an anneal seldom gets there, as it gains nothing until a hub's last office has left."""

import math

import numpy as np

from postscen.model.costs.pricing import price
from postscen.solvers.problem.plans import routed_plan_of
from postscen.solvers.problem.sides import LaneMasks
from postscen.solvers.runtime.context import Context

Hubs = tuple[int, ...]


def few_hub_sets(context: Context) -> list[LaneMasks]:
    """The lanes of the sets that could beat the best plan, the likeliest first."""
    problem, params = context.problem, context.params.few_hubs
    if not (problem.pooling or (problem.routes and problem.routes.pools)):
        return []
    sets = _Sets(context)
    sets.grow(sets.largest())
    sets.grow(())
    most = context.best.cost * (1 + params.close_call)
    close = [hubs for hubs in sets.best_of_each_size() if sets.cost(hubs) < most]
    return [sets.lanes(hubs) for hubs in close[: params.sets]]


class _Sets:
    def __init__(self, context: Context) -> None:
        self.context, self.problem, self.params = context, context.problem, context.params.few_hubs
        self._clock = context.clock.portion(self.params.time_fraction)
        self._access = [np.where(s.allowed, s.cost, 3 * s.cost.max()) for s in self.problem.sides]
        self._costs: dict[Hubs, float] = {}

    def largest(self) -> Hubs:
        """As few as can hold the mail."""
        room = np.min([side.usual_room / side.volume.sum() for side in self.problem.sides], axis=0)
        hubs = Hubs()
        for hub in np.argsort(-room, kind="stable").tolist():
            if (
                room[list(hubs)].sum() < self.params.spare_room
                and not self.problem.rivals[hub, hubs].any()
            ):
                hubs = (*hubs, hub)
        return hubs

    def grow(self, hubs: Hubs) -> None:
        """Adds one hub at a time, and then tries to replace each."""
        least, fruitless = self.cost(hubs) if hubs else math.inf, 0
        while len(hubs) < self.params.most and fruitless < self.params.patience:
            if self._clock.should_stop() or not (larger := self._with_one_more(hubs)):
                return
            hubs = min(larger, key=self.cost)
            for old in hubs[:-1] if len(hubs) <= self.params.most_replaced else ():
                others = self._with_one_more(tuple(hub for hub in hubs if hub != old))
                hubs = min([hubs, *others], key=self.cost)
            fruitless = 0 if self.cost(hubs) < least or least == math.inf else fruitless + 1
            least = min(least, self.cost(hubs))

    def _with_one_more(self, hubs: Hubs) -> list[Hubs]:
        """Those that leave the least collection and delivery, among the ones with room if any."""
        total, shortfall = np.zeros((2, self.problem.hub_count))
        for side, access in zip(self.problem.sides, self._access):
            paid = access[:, hubs].min(1, initial=np.inf, keepdims=True)
            total += np.minimum(access, paid).sum(0)
            shortfall += side.usual_room[list(hubs)].sum() + side.usual_room < side.volume.sum()
        order = np.lexsort((total, shortfall > 0)).tolist()
        rivals = self.problem.rivals
        usable = [hub for hub in order if hub not in hubs and not rivals[hub, hubs].any()]
        return [(*hubs, hub) for hub in usable[: self.params.candidates]]

    def cost(self, hubs: Hubs) -> float:
        """With each office at the nearest, even if overloaded. Infinite without room in all."""
        key = tuple(sorted(hubs))
        if key not in self._costs and not self._clock.should_stop():
            self._costs[key] = self._priced(np.array(key))
        return self._costs.get(key, math.inf)

    def _priced(self, hubs: np.ndarray) -> float:
        problem, scenario = self.problem, self.context.scenario
        for side in problem.sides:
            if (
                side.usual_room[hubs].sum() < side.volume.sum()
                or not side.allowed[:, hubs].any(1).all()
            ):
                return math.inf
        first, second = (hubs[access[:, hubs].argmin(1)] for access in self._access)
        if problem.routes:
            return price(scenario, routed_plan_of(scenario, problem, (first, second), None)).cost
        return problem.cost((first, second))

    def best_of_each_size(self) -> list[Hubs]:
        by_size = {len(hubs): hubs for hubs in sorted(self._costs, key=self.cost, reverse=True)}
        return sorted(by_size.values(), key=self.cost)

    def lanes(self, hubs: Hubs) -> LaneMasks:
        is_chosen = np.isin(np.arange(self.problem.hub_count), hubs)
        first, second = (side.allowed & is_chosen for side in self.problem.sides)
        return first, second
