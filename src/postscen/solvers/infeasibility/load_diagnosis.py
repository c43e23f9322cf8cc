"""Days and products that the hubs plainly cannot hold."""

from collections.abc import Iterator

import numpy as np

from postscen.model import words
from postscen.model.costs.network import NO_HUB, network_of
from postscen.model.scenario import Role, Scenario
from postscen.model.tariff import SLACK
from postscen.solvers.problem.sides import Side

_VERB = {"outbound": "sends", "inbound": "receives"}


def load_reasons(scenario: Scenario, role: Role, side: Side) -> Iterator[str]:
    network, volume = network_of(scenario), scenario.settings.volume
    loads, locked = network.loads[role], network.locked[role]
    full = f" when {words.percent(loads.max_fill)} full" if loads.max_fill < 1 else ""
    for layer, product in enumerate(loads.products):
        daily = loads.volume[:, layer]
        limit = np.where(network.capacity[role] > 0, loads.limit[layer], 0.0)
        kind = " ".join(filter(None, [role, product, "capacity"]))
        if (short := daily.sum(1) > limit.sum() * (1 + SLACK)).any():
            all_hubs, most = (
                "open and optional" if network.optional.any() else "open",
                daily.sum(1).max(),
            )
            yield (
                f"Total {kind} is {_amount(scenario, most - limit.sum(), short)} short"
                f"{_when(scenario, short)}: {all_hubs} hubs take {volume(limit.sum())} of "
                f"{volume(most)}{full}."
            )
        for hub in np.unique(locked[side.offices]):
            held = (locked == hub) & (network.volume[role] > 0)
            load = daily[:, held].sum(1)
            if (
                hub != NO_HUB
                and network.capacity[role][hub]
                and (over := load > limit[hub] * (1 + SLACK)).any()
            ):
                excess = _amount(scenario, load.max() - limit[hub], over)
                names = words.listing([scenario.offices[o].label for o in side.offices if held[o]])
                yield (
                    f"{names} {'is' if held.sum() == 1 else 'are'} locked to "
                    f"{scenario.hubs[hub].label}, {excess} "
                    f"over its {kind}{full}{_when(scenario, over)}."
                )
        largest = np.where(side.reachable, limit, 0.0).max(1, initial=0.0)
        too_large = daily[:, side.offices] > largest * (1 + SLACK)
        is_stuck = too_large.any(0) & side.reachable.any(1) & (locked[side.offices] == NO_HUB)
        for at in np.flatnonzero(is_stuck)[:5]:
            office, most = side.offices[at], largest[at]
            needed = daily[:, office].max()
            # Rounding can make the two figures look the same.
            takes = (
                f"{volume(needed - most)} less" if volume(needed) == volume(most) else volume(most)
            )
            mail = _amount(scenario, needed, too_large[:, at]) + (
                f" of {product}" if product else ""
            )
            yield (
                f"{scenario.offices[office].label} {_VERB[role]} {mail}"
                f"{_when(scenario, too_large[:, at])}, but the largest hub it can reach takes "
                f"{takes}{full}."
            )


def _amount(scenario: Scenario, worst: float, on_day: np.ndarray) -> str:
    return ("up to " if on_day.sum() > 1 else "") + scenario.settings.volume(worst)


def _when(scenario: Scenario, on_day: np.ndarray) -> str:
    if not (history := scenario.planned_days):
        return ""
    return f" on {words.listing([history.days[day] for day in np.flatnonzero(on_day)], 3)}"
