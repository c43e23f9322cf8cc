"""What differs between two scenarios' inputs, in plain words."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import replace

import numpy as np

from postscen.analysis.linehaul_inputs import fleet_differences, mode_and_route_differences
from postscen.analysis.one_off_inputs import (
    SPREADING,
    hubs_today_differ,
    spreading_differs,
    with_shared_one_off_costs,
)
from postscen.model import words
from postscen.model.changes import (
    AdoptPlan,
    Change,
    SetActuals,
    SetDiscountRate,
    SetGrowth,
    SetPeriodsPerYear,
    SetPooled,
    SetSpeed,
    SetTariff,
    SetTodaysRoutes,
    SetYears,
)
from postscen.model.changes.base import MisfitError
from postscen.model.changes.product_rows import row_of
from postscen.model.changes.routes import with_cut_routes_freed
from postscen.model.costs.loads import office_volumes
from postscen.model.costs.pricing import current_plan
from postscen.model.open_today import with_open_today_of
from postscen.model.products import HubProduct
from postscen.model.result import Plan
from postscen.model.scenario import Hub, Lane, Office, Scenario
from postscen.model.schema.columns import SETTINGS, TABLES, Column
from postscen.model.tariff import Tariff
from postscen.model.variants.variant import Step, Variant

MOST_NAMED = 3  # hubs or tariffs, before they are counted instead
MOST_RETOLD = 8  # changes; each is checked by applying all the others

_OTHER_TODAY = "Moves are counted from another plan for today"
_OTHER_HUBS_TODAY = "Openings and closures are counted from other hubs for today"
_STATUS_STEPS = (
    ("Closed", ("open", "optional"), "closed"),
    ("Reopened", ("closed",), "open"),
    ("Kept open", ("optional",), "open"),
    ("Left to the solver", ("open", "closed"), "optional"),
)
_LABELS = ("format_version", "name", "note", "growth")  # settings that are not inputs
_PLACE_COLUMNS = {column.name for column in TABLES["offices"]}


def input_differences(old: Variant, new: Variant) -> list[str]:
    """Empty exactly when the inputs are the same. Today's plan is one only where moves count.

    Where `new` grew from `old` and each further change matters, they are told in their own words.
    """
    found = list(_compare(old.scenario, new.scenario))
    is_same_today = not {_OTHER_TODAY, _OTHER_HUBS_TODAY} & set(found)
    steps = _further_steps(old, new) if found and is_same_today else []
    changes = [step.change for step in steps]
    if 0 < len(changes) <= MOST_RETOLD and _each_matters(changes, old.scenario, new.scenario):
        return [step.description for step in steps]
    return found


def only_sites_differ(old: Scenario, new: Scenario) -> bool:
    """Whether the two differ at most in which hubs there are, may be open, or must be."""

    def without_sites(scenario: Scenario, other: Scenario) -> Scenario:
        scenario = with_shared_one_off_costs(scenario, other)
        shared = (h for h in scenario.hubs if h.id in old.hub_index and h.id in new.hub_index)
        hubs = tuple(replace(hub, status="open") for hub in shared)
        return replace(scenario, hubs=hubs, settings=replace(scenario.settings, max_hubs=None))

    return not inputs_differ(without_sites(old, new), without_sites(new, old))


def _further_steps(old: Variant, new: Variant) -> list[Step]:
    """Empty unless `new` is `old` with more changes."""
    spreads = new.scenario.has_one_off_costs
    before, after = (
        [step for step in variant.steps if _alters_inputs(step, spreads)] for variant in (old, new)
    )
    grew = [step.change for step in after[: len(before)]] == [step.change for step in before]
    if grew and not inputs_differ(old.base, new.base):
        return after[len(before) :]
    return []


def _alters_inputs(step: Step, has_one_off_costs: bool) -> bool:
    is_input = not isinstance(step.change, AdoptPlan | SetGrowth | SetActuals | SetTodaysRoutes)
    if isinstance(step.change, SetPeriodsPerYear | SetYears | SetDiscountRate):
        is_input = has_one_off_costs
    return step.change.enabled and not step.misfit and is_input


def _each_matters(changes: list[Change], old: Scenario, new: Scenario) -> bool:
    """False where a change does nothing, or a later one overrides or reverses it."""
    for position in range(len(changes)):
        scenario = old
        try:
            for change in changes[:position] + changes[position + 1 :]:
                scenario, _ = with_cut_routes_freed(scenario, change.apply(scenario))
        except MisfitError:  # a later change builds on it
            continue
        if not inputs_differ(with_open_today_of(old, scenario), new):
            return False
    return True


def inputs_differ(old: Scenario, new: Scenario) -> bool:
    return old is not new and any(_compare(old, new))


def _compare(old: Scenario, new: Scenario) -> Iterator[str]:
    yield from _places("Offices", old.offices, new.offices)
    yield from _places("Hubs", old.hubs, new.hubs)
    yield from _hubs(old, new)
    yield from _hub_products(old, new)
    yield from _flows(old, new)
    yield from _tariffs(old, new)
    if old.lanes is not new.lanes:
        unlike = set(old.lanes) ^ set(new.lanes)
        if lanes := {lane[:3] for lane in unlike if lane != Lane(*lane[:3])}:
            yield f"Km, hours, tariff or permission differs on {words.count(len(lanes), 'lane')}"
    yield from mode_and_route_differences(old, new)
    idle = _LABELS if spreading_differs(old, new) else (*_LABELS, *SPREADING)
    for column in SETTINGS:
        if column.name not in idle and (step := _step(column, old.settings, new.settings)):
            yield f"{column.title} {step}"
    if offices := {lock.office for lock in set(old.binding_locks) ^ set(new.binding_locks)}:
        yield f"Locks differ for {words.count(len(offices), 'office')}"
    if (old.counts_moves or new.counts_moves) and _todays_hubs(old) != _todays_hubs(new):
        yield _OTHER_TODAY
    if hubs_today_differ(old, new):
        yield _OTHER_HUBS_TODAY


def _todays_hubs(scenario: Scenario) -> Plan:
    """Without today's routes, as a change of route is not a move."""
    return replace(current_plan(scenario), routes=())


def _step(column: Column, old: object, new: object) -> str:
    """Empty if the two records agree in this column."""
    values = [getattr(record, column.attribute) for record in (old, new)]
    if values[0] == values[1]:
        return ""
    texts = []
    for value in values:
        if value is None or value == "":
            texts.append(column.blank or "none")
        elif column.name == "discount_rate":
            texts.append(f"{words.exact(100 * value)}%")
        elif column.kind == "flag":
            texts.append("yes" if value else "no")
        else:
            texts.append(words.exact(value) if column.kind == "number" else str(value))
    return " → ".join(texts)


def _places(title: str, old: Sequence[Office], new: Sequence[Office]) -> Iterator[str]:
    before, after = ({p.id: (p.lat, p.lon, p.x, p.y) for p in places} for places in (old, new))
    for what, names in (
        ("added", [p.label for p in new if p.id not in before]),
        ("removed", [p.label for p in old if p.id not in after]),
        ("relocated", [p.label for p in new if before.get(p.id, after[p.id]) != after[p.id]]),
    ):
        if names:
            yield f"{title} {what}: {words.listing(names)}"


def _hubs(old: Scenario, new: Scenario) -> Iterator[str]:
    pairs = [(old.hubs[old.hub_index[h.id]], h) for h in new.hubs if h.id in old.hub_index]
    for verb, before, after in _STATUS_STEPS:
        if names := [
            now.label for was, now in pairs if was.status in before and now.status == after
        ]:
            yield f"{verb}: {words.listing(names)}"
    for column in TABLES["hubs"]:
        if column.name not in _PLACE_COLUMNS and column.name not in ("status", "open_today"):
            yield from _hub_column(column, pairs, new)


def _hub_column(column: Column, pairs: list[tuple[Hub, Hub]], new: Scenario) -> Iterator[str]:
    what = column.name.replace("_", " ").replace("opening", "building")
    steps = [(now.label, step) for was, now in pairs if (step := _step(column, was, now))]
    if len(steps) > MOST_NAMED:
        yield f"{what.capitalize()} differs at {len(steps):,} hubs"
        return
    units = {"capacity": new.settings.unit_name, "cost": new.settings.currency}
    for hub, step in steps:
        unit = "" if not step[-1].isdigit() else units.get(what.split()[-1], "")
        yield f"{hub}: {what} {step} {unit}".strip()


def _hub_products(old: Scenario, new: Scenario) -> Iterator[str]:
    shared = old.hub_index.keys() & new.hub_index.keys()
    unlike = set(old.hub_products) ^ set(new.hub_products)
    keys = {
        (r.hub, r.product) for r in unlike if r.hub in shared and r != HubProduct(r.hub, r.product)
    }
    if len(keys) > MOST_NAMED:
        hubs = words.count(len({hub for hub, _ in keys}), "hub")
        yield f"The products' capacities or handling differ at {hubs}"
        return
    for hub, product in sorted(keys):
        rows = [row_of(scenario, hub, product) for scenario in (old, new)]
        for column in TABLES["hub_products"][2:]:
            if step := _step(column, *rows):
                name = new.hubs[new.hub_index[hub]].label
                yield f"{name}: {product} {column.name.replace('_', ' ')} {step}"


def _days_or_mix_differ(old: Scenario, new: Scenario) -> bool:
    """For scenarios with the same average flows."""
    if old.office_index != new.office_index or bool(old.planned_days) != bool(new.planned_days):
        return False
    if old.planned_days and new.planned_days and old.planned_days.digest != new.planned_days.digest:
        return True
    if not (old.hub_products and new.hub_products):
        return False
    before, after = office_volumes(old), office_volumes(new)
    return before.shape != after.shape or not np.allclose(before, after, rtol=1e-12, atol=0)


def _flows(old: Scenario, new: Scenario) -> Iterator[str]:
    if old.planned_days and new.planned_days and old.planned_days.days != new.planned_days.days:
        was, now = (f"{len(history.days):,}" for history in (old.planned_days, new.planned_days))
        yield f"The days planned for: {was} → {now}" if was != now else "Other days are planned for"
    is_same = old.flows is new.flows and old.history is new.history
    if is_same and old.offices is new.offices and old.planned_days is new.planned_days:
        return
    before, after = old.planned_flows, new.planned_flows
    if old.office_index != new.office_index:
        shared = [office for office in new.office_index if office in old.office_index]
        rows = ([scenario.office_index[office] for office in shared] for scenario in (old, new))
        before, after = (s.planned_flows[np.ix_(at, at)] for s, at in zip((old, new), rows))
    totals = [float(scenario.planned_flows.sum()) for scenario in (old, new)]
    if not math.isclose(*totals, rel_tol=1e-9):
        was, now = (words.number(total) for total in totals)
        if was == now:
            was, now = (words.exact(total) for total in totals)
        yield f"Total volume {was} → {now} {new.settings.unit_name}"
    elif not np.allclose(before, after, rtol=1e-12, atol=0) or _days_or_mix_differ(old, new):
        yield "The same total volume, spread differently"


def _tariffs(old: Scenario, new: Scenario) -> Iterator[str]:
    unchanged = set(old.tariffs)
    edited = [tariff for tariff in new.tariffs if tariff not in unchanged]
    if len(edited) > MOST_NAMED + 1:
        yield f"{len(edited):,} tariffs differ"
    else:
        for tariff in edited:
            yield from _one_tariff(old, tariff)
    if gone := [name for name in old.tariff_index if name not in new.tariff_index]:
        yield f"Tariffs removed: {words.listing(gone)}"


def _one_tariff(old: Scenario, now: Tariff) -> Iterator[str]:
    known = now.name in old.tariff_index
    was = old.tariffs[old.tariff_index[now.name]] if known else Tariff(now.name, ())
    if now.is_fleet:
        yield from fleet_differences(old, was, now)
        return
    if was.bands != now.bands:
        yield SetTariff(tariff=now.name, bands=now.bands).describe(old)
    if was.pooled != now.pooled:
        yield SetPooled(tariffs=(now.name,), pooled=now.pooled).describe(old)
    if was.speed != now.speed:
        yield SetSpeed(tariffs=(now.name,), speed=now.speed).describe(old)
