"""Putting the stages in order: first what needs no hub, then the hubs, the best first."""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from postscen.analysis.work_order.stages import Stage, Stages
from postscen.model.costs.pricing import PricedPlan

MOST_HUB_STEPS = 5
MOST_FLOWS_PRICED = 4_000_000  # to rank the hubs; above that they go by their fixed costs


def stages_on_the_way(stages: Stages, share: np.ndarray) -> Iterator[PricedPlan]:
    """Each keeps every rule. Work that cannot be done by itself waits for the next stage.

    `share` is by hub: what a period bears of opening or closing it.
    """
    stage = stages.start
    free = _cheapest(stages, [stages.with_free_moves(stage), stage])
    if free and free[1].cost < stages.priced(stage).cost:
        stage = free[0]
        yield free[1]
    waiting: list[int] = []
    for hubs in _batches(_ranked(stages, stage, share)):
        waiting += [hub for hub in hubs if stage.open[hub] != stages.stays_open[hub]]
        if waiting and (found := _cheapest(stages, [stages.with_hubs_changed(stage, waiting)])):
            stage, waiting = found[0], []
            yield found[1]


def _cheapest(stages: Stages, options: list[Stage]) -> tuple[Stage, PricedPlan] | None:
    """Of those that keep every rule, with the routes as they are or with the new ones."""
    if stages.scenario.chooses_routes and not options[0].has_new_routes:
        options = [*options, *(replace(stage, has_new_routes=True) for stage in options)]
    priced = ((stage, stages.priced(stage)) for stage in options if stages.uses_open_hubs(stage))
    feasible = (option for option in priced if not option[1].breaches)
    return min(feasible, key=lambda option: option[1].cost, default=None)


def _ranked(stages: Stages, stage: Stage, share: np.ndarray) -> list[int]:
    """The hubs to open and close. One that another needs open comes just before it."""
    hubs = [*stages.to_open(stage), *stages.to_close(stage)]
    after = {hub: stages.with_hubs_changed(stage, [hub]) for hub in hubs}
    can_price = len(hubs) * stages.scenario.flows.size <= MOST_FLOWS_PRICED

    def cost(hub: int) -> float:
        if not can_price:
            return float(stages.network.fixed @ after[hub].open)
        return stages.priced(after[hub]).cost + float(share @ (after[hub].open != stage.open))

    order: list[int] = []
    for hub in sorted(hubs, key=cost) if len(hubs) > 1 else hubs:
        opened = np.flatnonzero(after[hub].open & ~stage.open)
        order += [*(int(other) for other in opened if other != hub), hub]
    return list(dict.fromkeys(order))


def _batches(hubs: list[int]) -> list[list[int]]:
    if not hubs:
        return []
    return [part.tolist() for part in np.array_split(hubs, min(len(hubs), MOST_HUB_STEPS))]
