"""Carrying changes from the variant in which they were made to the end of another."""

from collections.abc import Sequence

from postscen.model.changes import AddBreakpoint, AddHub, AddZone, Change, SetFleet, SetTariff
from postscen.model.changes.bands import BandChange
from postscen.model.changes.breakpoints import in_zone, new_key, split_key, zones_of
from postscen.model.changes.references import hub_ids
from postscen.model.changes.zones import ZoneChange, halves
from postscen.model.scenario import Hub, Scenario
from postscen.model.variants.editing import (
    AddedHubs,
    is_made_up,
    new_hub_id,
    taken_hub_ids,
    with_bands_pinned,
)
from postscen.model.variants.variant import Variant


def carried(source: Variant, target: Variant, inherited: Sequence[Change] = ()) -> list[Change]:
    """The source's changes, naming hubs and bands as they must after the target's changes.

    Those among `inherited` that the target has too are left out, once for each copy. So are
    corrections, which are about the source's network: the target has its own.
    """
    not_yet_met, in_target = list(inherited), with_bands_pinned(target)
    references, changes = _References(source, target), []
    for stored, change in zip(source.changes, with_bands_pinned(source)):
        if change.corrects_today:
            continue
        change, shared = references.follow(change), False
        if stored in not_yet_met:
            not_yet_met.remove(stored)
            shared = change in in_target and not references.clashes(change)
        if shared:
            in_target.remove(change)
            references.keep(change)
        else:
            changes.append(references.make_distinct(change))
    return changes


class _References:
    """What the source's hubs and breakpoints are called in the target, as its list goes on."""

    def __init__(self, source: Variant, target: Variant) -> None:
        self._target = target
        self._in_use = taken_hub_ids(target)
        self._taken = self._in_use | taken_hub_ids(source)
        made_up = sorted(filter(is_made_up, taken_hub_ids(source) - _only_added(source)))
        new_ids = {hub: self._counterpart(source.base, hub) for hub in made_up}
        self._hubs = AddedHubs(source.base.hub_index, new_ids)
        self._keys = _matching_keys(source.base, target.base)
        additions = (c for c in target.changes if isinstance(c, AddBreakpoint | AddZone))
        self._keys_in_use = {change.key for change in additions}

    def follow(self, change: Change) -> Change:
        if isinstance(change, BandChange) and change.between:
            between = tuple(self._key(change.tariff, key) for key in change.between)
            return change.model_copy(update={"between": between})
        if isinstance(change, ZoneChange | AddBreakpoint):
            return change.model_copy(update={"zone": self._key(change.tariff, change.zone)})
        return change if isinstance(change, AddHub) else self._hubs.follow(change)

    def clashes(self, change: Change) -> bool:
        """Whether the target gives the id of this added hub to another."""
        if not isinstance(change, AddHub):
            return False
        holder = _find(self._target.scenario, change.hub.id)
        return holder is not None and _place(holder) != _place(change.hub)

    def keep(self, change: Change) -> None:
        if isinstance(change, AddHub):
            self._hubs.add(change, change.hub.id)
        elif isinstance(change, SetTariff | SetFleet) and change.enabled:
            self._keys.pop(change.tariff, None)  # the base's breakpoints are gone

    def make_distinct(self, change: Change) -> Change:
        """What the change adds gets an id or key that nothing in the target has."""
        if isinstance(change, AddHub):
            hub_id = self._unused_id() if change.hub.id in self._in_use else change.hub.id
            self._in_use.add(hub_id)
            return self._hubs.add(change, hub_id)
        if isinstance(change, AddBreakpoint | AddZone) and change.key in self._keys_in_use:
            key = new_key()
            self._keys.setdefault(change.tariff, {}).update(zip(halves(change.key), halves(key)))
            return change.model_copy(update={"key": key})
        self.keep(change)
        return change

    def _key(self, tariff: str, key: str) -> str:
        keys = self._keys.get(tariff, {})
        zone, own = (keys.get(part, part) for part in split_key(key))
        return keys.get(key, in_zone(zone, own))

    def _counterpart(self, base: Scenario, hub_id: str) -> str:
        """The id of the target's hub at the same place, or else an id that it does not have."""
        if hub := _find(base, hub_id):
            twins = [h.id for h in self._target.scenario.hubs if _place(h) == _place(hub)]
            if twins:
                return hub_id if hub_id in twins else twins[0]
        return self._unused_id() if hub_id in self._in_use else hub_id

    def _unused_id(self) -> str:
        hub_id = new_hub_id(self._taken)
        self._taken.add(hub_id)
        return hub_id


def _only_added(variant: Variant) -> set[str]:
    """The ids that nothing names before a change adds their hub."""
    named, added = set(variant.base.hub_index), set()
    for change in variant.changes:
        if isinstance(change, AddHub) and change.hub.id not in named:
            added.add(change.hub.id)
        named |= hub_ids([change])
    return added


def _find(scenario: Scenario, hub_id: str) -> Hub | None:
    return next((hub for hub in scenario.hubs if hub.id == hub_id), None)


def _place(hub: Hub) -> tuple[object, ...]:
    return hub.label, hub.lat, hub.lon, hub.x, hub.y


def _matching_keys(source: Scenario, target: Scenario) -> dict[str, dict[str, str]]:
    """By tariff. Zones and their breakpoints match in order, where there are as many and none
    has shifted."""
    matches: dict[str, dict[str, str]] = {}
    theirs = {tariff.name: zones_of(tariff) for tariff in target.tariffs}
    for tariff in source.tariffs:
        old, new = zones_of(tariff), theirs.get(tariff.name, [])
        zones = _in_order([zone.key for zone in old], [zone.key for zone in new])
        matches[tariff.name] = {key: other for key, other in zones.items() if key}
        for zone, other in zip(old, new) if zones else ():
            for key, match in _in_order(list(zone.bands), list(other.bands)).items():
                matches[tariff.name][in_zone(zone.key, key)] = in_zone(other.key, match)
    return matches


def _in_order(old: list[str], new: list[str]) -> dict[str, str]:
    in_place = all(key == other or key not in new for key, other in zip(old, new))
    return dict(zip(old, new)) if len(old) == len(new) and in_place else {}
