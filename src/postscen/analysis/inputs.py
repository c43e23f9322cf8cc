"""What differs between two scenarios' inputs, in plain words."""

from collections.abc import Iterator, Sequence

import numpy as np

from postscen.analysis.case import Case
from postscen.model import words
from postscen.model.changes import SetTariff
from postscen.model.scenario import LEGS, ROLES, Office, Scenario

MOST_NAMED = 3  # hubs or tariffs, before they are counted instead


def input_differences(baseline: Case, case: Case) -> list[str]:
    """The variant's own changes where it grew from the baseline; otherwise found by comparing."""
    shared = len(baseline.changes)
    if case.base == baseline.base != "" and case.changes[:shared] == baseline.changes:
        return list(case.changes[shared:])
    return list(_compare(baseline.scenario, case.scenario))


def _compare(old: Scenario, new: Scenario) -> Iterator[str]:
    yield from _places("Offices", old.offices, new.offices)
    yield from _places("Hubs", old.hubs, new.hubs)
    yield from _hubs(old, new)
    before, after = old.flows.sum(), new.flows.sum()
    if not np.isclose(before, after, rtol=1e-9):
        yield f"Total volume {old.settings.volume(before)} → {new.settings.volume(after)}"
    elif old.office_index == new.office_index and not np.array_equal(old.flows, new.flows):
        yield "The same total volume, spread differently"
    edited = [tariff for tariff in new.tariffs if tariff not in old.tariffs]
    if len(edited) > MOST_NAMED + 1:
        yield f"{len(edited):,} tariffs differ"
    else:
        yield from (SetTariff(tariff=t.name, bands=t.bands).describe(old) for t in edited)
    if gone := [name for name in old.tariff_index if name not in new.tariff_index]:
        yield f"Tariffs removed: {words.listing(gone)}"
    if lanes := {lane[:3] for lane in set(old.lanes) ^ set(new.lanes)}:
        yield f"Distance, tariff or permission differs on {words.count(len(lanes), 'lane')}"
    for leg in LEGS:
        if (limits := [s.settings.max_km(leg) for s in (old, new)])[0] != limits[1]:
            yield f"Longest {leg} lane {' → '.join(map(words.number, limits))} km"
    if old.settings.detour != new.settings.detour:
        yield f"Detour factor {old.settings.detour:g} → {new.settings.detour:g}"
    if locks := {row.office for row in set(old.current) ^ set(new.current) if row.locked}:
        yield f"Locks differ for {words.count(len(locks), 'office')}"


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
    for status, verb in (("closed", "Closed"), ("open", "Reopened")):
        if names := [now.label for was, now in pairs if was.status != now.status == status]:
            yield f"{verb}: {words.listing(names)}"
    for field in (*(f"{role}_capacity" for role in ROLES), "handling_cost", "fixed_cost"):
        what = field.replace("_", " ")
        changed = [pair for pair in pairs if getattr(pair[0], field) != getattr(pair[1], field)]
        if len(changed) > MOST_NAMED:
            yield f"{what.capitalize()} differs at {len(changed):,} hubs"
            continue
        for pair in changed:
            values = (getattr(hub, field) for hub in pair)
            step = " → ".join(words.number(np.inf if v is None else v) for v in values)
            unit = new.settings.unit_name if "capacity" in field else new.settings.currency
            yield f"{pair[1].label}: {what} {step} {unit}".strip()
