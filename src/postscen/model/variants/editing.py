"""Editing a variant's list of changes, so that each keeps to the hub or band it was made for."""

import re
from collections.abc import Collection
from itertools import count

from postscen.model.changes import (
    AddHub,
    Change,
    FixRoute,
    LimitClosed,
    LimitHubs,
    LimitMoves,
    LimitOpened,
    LimitTransfers,
    MoveZone,
    OfferMode,
    SetBandField,
    SetCapacity,
    SetCarbonPrice,
    SetDiscountRate,
    SetGrowth,
    SetLateCost,
    SetMaxFill,
    SetMoveCost,
    SetOneOffCost,
    SetPeriodsPerYear,
    SetPromise,
    SetTransferCost,
    SetVehicleField,
    SetYears,
)
from postscen.model.changes.bands import BandChange
from postscen.model.changes.breakpoints import band_ends
from postscen.model.changes.references import hub_ids, with_hub_ids
from postscen.model.variants.variant import Variant

_SETS_A_SETTING = (
    *(LimitMoves, SetMoveCost, LimitHubs),
    *(SetPromise, SetLateCost, SetCarbonPrice, SetPeriodsPerYear, SetMaxFill),
    *(LimitOpened, LimitClosed, SetYears, SetDiscountRate),
)
# By kind of change: the fields that say which value it sets.
_TARGETS: dict[type, tuple[str, ...]] = {
    SetCapacity: ("hubs", "role", "product"),
    SetOneOffCost: ("hubs", "cost"),
    SetGrowth: ("product",),
    SetTransferCost: ("hubs",),
    LimitTransfers: ("hubs",),
    SetVehicleField: ("tariff", "vehicle", "field"),
    MoveZone: ("tariff", "zone"),
    OfferMode: ("tariff", "start", "end", "both_ways"),
    FixRoute: ("start", "end", "both_ways"),
}


def new_hub_id(taken: Collection[str]) -> str:
    return next(f"NEW{n}" for n in count(1) if f"NEW{n}" not in taken)


def is_made_up(hub_id: str) -> bool:
    """Such an id means a different hub in each list of changes."""
    return re.fullmatch(r"NEW\d+", hub_id) is not None


def taken_hub_ids(variant: Variant) -> set[str]:
    """Changes that are switched off or do not fit count too."""
    return hub_ids(variant.changes) | set(variant.base.hub_index)


def appended(changes: tuple[Change, ...], change: Change) -> tuple[Change, ...]:
    """Setting one value several times in a row is a single change."""
    if changes and overwrites(change, changes[-1]):
        return (*changes[:-1], change)
    return (*changes, change)


def overwrites(change: Change, earlier: Change) -> bool:
    """Whether both set the same value, whichever other changes are on."""
    if not (change.enabled and earlier.enabled):
        return False
    if isinstance(change, _SETS_A_SETTING):
        return change.kind == earlier.kind
    if change.kind == earlier.kind and (target := _TARGETS.get(type(change))):
        return all(getattr(change, name) == getattr(earlier, name) for name in target)
    if isinstance(change, SetBandField) and isinstance(earlier, SetBandField):
        same_field = (change.tariff, change.field) == (earlier.tariff, earlier.field)
        return same_field and earlier.between is not None and change.is_meant(earlier.between)
    return False


def switched(variant: Variant, position: int, enabled: bool) -> tuple[Change, ...]:
    changes = _unambiguous(variant)
    changes[position] = changes[position].model_copy(update={"enabled": enabled})
    return tuple(changes)


def removed(variant: Variant, position: int) -> tuple[Change, ...]:
    changes = _unambiguous(variant)
    del changes[position]
    return tuple(changes)


def with_bands_pinned(variant: Variant) -> list[Change]:
    """The changes, with each that knows only a band's position tied to the band that it hits."""
    changes = list(variant.changes)
    for position, change in enumerate(changes):
        if isinstance(change, BandChange) and change.between is None:
            before = Variant(variant.base, variant.changes[:position]).scenario
            if change.tariff in before.tariff_index:
                ends = band_ends(change.chosen(before))
                if change.band < len(ends):
                    changes[position] = change.model_copy(update={"between": ends[change.band]})
    return changes


class AddedHubs:
    """Follows a list of changes in order, and gives added hubs and their mentions new ids.

    Several additions may share an id. A change then means the last one before it, unless that is
    switched off and another hub has the id.
    """

    def __init__(self, existing: Collection[str], new_ids: dict[str, str]) -> None:
        self._existing, self._new_ids = set(existing), new_ids

    def add(self, change: AddHub, new_id: str) -> Change:
        old_id = change.hub.id
        if change.enabled or old_id not in self._existing:
            self._new_ids[old_id] = new_id
        if change.enabled:
            self._existing.add(old_id)
        return with_hub_ids(change, lambda _: new_id)

    def follow(self, change: Change) -> Change:
        return with_hub_ids(change, lambda hub: self._new_ids.get(hub, hub))


def _unambiguous(variant: Variant) -> list[Change]:
    """The same variant, in which no switched-off addition shares its id with another hub."""
    additions = [change.hub.id for change in variant.changes if isinstance(change, AddHub)]
    holders, taken = [*variant.base.hub_index, *additions], taken_hub_ids(variant)
    hubs, changes = AddedHubs(variant.base.hub_index, {}), []
    for change in with_bands_pinned(variant):
        if isinstance(change, AddHub):
            hub_id = change.hub.id
            if not change.enabled and holders.count(hub_id) > 1:
                hub_id = new_hub_id(taken)
                taken.add(hub_id)
            changes.append(hubs.add(change, hub_id))
        else:
            changes.append(hubs.follow(change))
    return changes
