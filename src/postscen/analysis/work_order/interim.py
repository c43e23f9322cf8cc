"""The inputs that are in force while the work goes on."""

from dataclasses import replace

from postscen.analysis.comparison import Difference
from postscen.model.scenario import Scenario


def interim_scenario(work: Difference, has_new_rules: bool) -> Scenario:
    """The new capacities and rules, or today's, with the hubs of both plans open.

    Locks and the limits on hubs are for the finished plan: a hub may open before another closes.
    """
    today, new = work.baseline.scenario, work.case.scenario
    scenario = _with_hubs_of(new, today) if has_new_rules else _with_hubs_of(today, new)
    needed = work.baseline.open_hubs.keys() | work.case.open_hubs.keys()
    hubs = tuple(
        replace(
            hub,
            status="open" if hub.id in needed else "closed",
            open_today=hub.id in work.baseline.open_hubs,
            opening_cost=0.0,
            closing_cost=0.0,
        )
        for hub in scenario.hubs
    )
    current = tuple(replace(row, locked=False) for row in scenario.current)
    scenario = replace(scenario, hubs=hubs, current=current, locks=(), route_locks=())
    return scenario.with_settings(max_hubs=None, max_opened=None, max_closed=None)


def _with_hubs_of(scenario: Scenario, other: Scenario) -> Scenario:
    """Adds the hubs that only the other has, with their own rows, lanes and modes."""
    added = other.hub_index.keys() - scenario.hub_index.keys()
    if not added:
        return scenario
    lanes = [
        lane
        for lane in other.lanes
        if (lane.leg != "collection" and lane.start in added)
        or (lane.leg != "delivery" and lane.end in added)
    ]
    modes = [mode for mode in other.modes if added & {mode.start, mode.end}]
    named = {lane.tariff for lane in lanes} | {mode.tariff for mode in modes}
    tariffs = [t for t in other.tariffs if t.name in named - scenario.tariff_index.keys()]
    return replace(
        scenario,
        hubs=(*scenario.hubs, *(hub for hub in other.hubs if hub.id in added)),
        hub_products=(*scenario.hub_products, *(r for r in other.hub_products if r.hub in added)),
        tariffs=(*scenario.tariffs, *tariffs),
        lanes=(*scenario.lanes, *lanes),
        modes=(*scenario.modes, *modes),
    )
