"""A hash of all that decides a plan's cost and feasibility. Workspaces store it with each run.

It must not change when a record gains a field. So the fields of format 1 are named here, in the
order in which they are hashed, and any other field counts by name, unless it has its default.
"""

import hashlib
from collections.abc import Collection, Iterator
from dataclasses import is_dataclass
from typing import Any

from postscen.model.schema.defaults import field_defaults

_OFFICE = ("id", "lat", "lon", "x", "y")
_HUB = (*_OFFICE, "outbound_capacity", "inbound_capacity", "handling_cost", "fixed_cost", "status")
_BAND = ("up_to", "fixed", "per_km", "per_unit", "per_unit_km", "exponent", "vehicle_size")
_LANE = ("leg", "start", "end", "km", "tariff", "allowed")
_LIMITS = ("max_collection_km", "max_trunk_km", "max_delivery_km")
_TABLES = (
    "offices",
    "hubs",
    "flows",
    "tariffs",
    "lanes",
    "current",
    "settings",
    "locks",
    "history",
    "product_flows",
    "products",
    "current_routes",
    "actuals",
    "postcodes",
)
_ONLY_SHOWN = ("name", "note", "currency", "unit", "period", "growth")
_SPREADING = ("periods_per_year", "years", "discount_rate")  # count only with one-off costs


def fingerprint_of(scenario: Any) -> str:
    """Reads a scenario's records by their fields' names, so it needs none of their classes."""
    settings = scenario.settings
    limits = [getattr(settings, name) for name in _LIMITS]
    content = (
        [*_rows(scenario.offices, _OFFICE), *_rows(scenario.hubs, _HUB)],
        [
            (tariff.name, _rows(tariff.bands, _BAND), *_other_fields(tariff, ("name", "bands")))
            for tariff in scenario.tariffs
        ],
        _rows(scenario.lanes, _LANE),
        _lock_rows(scenario),
        (
            float(settings.detour),
            *(float("inf" if limit is None else limit) for limit in limits),
            *_other_fields(settings, ("detour", *_LIMITS, *_ONLY_SHOWN, *_SPREADING)),
        ),
        *_other_fields(scenario, _TABLES),
        *(_todays_rows(scenario) if scenario.counts_moves else ()),
        *([scenario.planned_days.digest] if scenario.planned_days else ()),
        *([scenario.planned_products] if scenario.hub_products else ()),
        *([f"{settings.one_off_share:.12e}"] if scenario.has_one_off_costs else ()),
        *(map(scenario.is_open_today, scenario.hubs) if scenario.counts_openings else ()),
    )
    digest = hashlib.sha256(ascii(content).encode())
    digest.update(scenario.flows.astype("<f8", copy=False).data)
    if scenario.hub_products:  # otherwise it changes nothing which product a flow is
        days = scenario.planned_days
        for part in [days.office_volumes] if days else scenario.product_flows.values():
            digest.update(part.astype("<f8", order="C").data)
    return digest.hexdigest()


def _rows(records: tuple[Any, ...], names: tuple[str, ...]) -> list[tuple[object, ...]]:
    known = {*names, "name", "open_today"}  # the latter is hashed only where it counts
    return [
        (*(_plain(getattr(record, name)) for name in names), *_other_fields(record, known))
        for record in records
    ]


def _lock_rows(scenario: Any) -> list[tuple[object, ...]]:
    """Every lock as a locked row of `current`, where a row counts even if it names no hub."""
    hubs = {lock.office: (lock.outbound_hub, lock.inbound_hub) for lock in scenario.binding_locks}
    listed = [row.office for row in scenario.current if row.locked or row.office in hubs]
    offices = dict.fromkeys([*listed, *hubs])
    return [(office, *hubs.get(office, ("", "")), True) for office in offices]


def _todays_rows(scenario: Any) -> list[tuple[str, str, str]]:
    rows = ((row.office, row.outbound_hub, row.inbound_hub) for row in scenario.current)
    return sorted(row for row in rows if any(row[1:]))


def _other_fields(record: Any, known: Collection[str]) -> Iterator[tuple[str, object]]:
    defaults = field_defaults(record)
    for name in sorted(defaults.keys() - known):
        if getattr(record, name) != defaults[name]:
            yield name, _plain(getattr(record, name))


def _plain(value: object) -> object:
    """Equal values get the same text: 2 and 2.0, or a record before and after it gains a field."""
    if isinstance(value, int | float):
        return float(value)
    if value is None or isinstance(value, str):
        return value
    if is_dataclass(value) or hasattr(value, "_fields"):
        return tuple(_other_fields(value, ()))
    if isinstance(value, tuple):
        return tuple(map(_plain, value))
    return value
