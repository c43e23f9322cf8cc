"""A scenario as compact bytes, for the workspace and for cluster workers. Nothing is pickled."""

import io
import json
import zipfile
from collections.abc import Sequence
from typing import Any

import numpy as np

from postscen.model.fleet import Vehicle
from postscen.model.history import History
from postscen.model.products import HubProduct, Product
from postscen.model.routes import Mode, Route
from postscen.model.scenario import (
    Actual,
    Assignment,
    Hub,
    Lane,
    Lock,
    Office,
    Postcodes,
    Scenario,
    Settings,
)
from postscen.model.schema.columns import SETTINGS, TABLES, WHOLE_TARIFF, Column
from postscen.model.schema.defaults import field_defaults
from postscen.model.tariff import Band, Tariff


def pack(scenario: Scenario) -> bytes:
    tables: dict[str, Any] = {
        "offices": _stored(scenario.offices, TABLES["offices"]),
        "hubs": _stored(scenario.hubs, TABLES["hubs"]),
        "tariffs": {t.name: _stored(t.bands, TABLES["tariffs"]) for t in scenario.tariffs},
        "lanes": _stored_lanes(scenario.lanes),
        "current": _stored(scenario.current, TABLES["current"]),
        "settings": _stored([scenario.settings], SETTINGS)[0],
    }
    if scenario.locks:
        tables["locks"] = _stored(scenario.locks, TABLES["locks"])
    for name in ("products", "hub_products", "modes", "current_routes", "route_locks", "actuals"):
        if records := getattr(scenario, name):
            tables[name] = _stored(records, TABLES[name])
    if scenario.postcodes:  # by position, as there may be a million
        tables["postcodes"] = [(r.office, r.postcode, r.last_postcode) for r in scenario.postcodes]
    if scenario.product_flows:
        tables["flow_products"] = list(scenario.product_flows)
    if fleets := {t.name: _stored(t.vehicles, ()) for t in scenario.tariffs if t.is_fleet}:
        tables["fleet"] = fleets
    for row in _stored(scenario.tariffs, TABLES["tariffs"]):
        if whole := {name: value for name, value in row.items() if name in WHOLE_TARIFF}:
            tables.setdefault("whole_tariffs", {})[row["name"]] = whole
    history = scenario.history and scenario.history.settled()
    if history:
        tables["days"] = history.days
    if history and history.products:
        tables["day_products"] = history.products
    members = {
        "tables.json": json.dumps(tables, default=float).encode(),
        "flows.f64": scenario.flows.astype("<f8", copy=False).tobytes(),
    }
    for number, part in enumerate(scenario.product_flows.values()):
        members[f"product {number}"] = part.astype("<f8", copy=False).tobytes()
    content = io.BytesIO()
    with zipfile.ZipFile(content, "w") as archive:
        for name, member in members.items():
            archive.writestr(zipfile.ZipInfo(name), member, zipfile.ZIP_DEFLATED, 1)
        for number, day in enumerate(history.stored.values() if history else ()):
            archive.writestr(zipfile.ZipInfo(f"day {number}"), day)
    return content.getvalue()


def _stored(records: Sequence[object], columns: Sequence[Column]) -> list[dict[str, object]]:
    """Later fields are left out at their defaults, so that older networks keep their bytes."""
    later = {column.attribute for column in columns if column.since > 1}
    return [
        {
            name: getattr(record, name)
            for name, default in field_defaults(record).items()
            if name not in later or getattr(record, name) != default
        }
        for record in records
    ]


def _stored_lanes(lanes: Sequence[Lane]) -> list[tuple[object, ...]]:
    """Lanes are stored by position, so only later fields at the end can be left out."""
    rows = _stored(lanes, TABLES["lanes"])
    return [lane[: lane._fields.index(next(reversed(row))) + 1] for lane, row in zip(lanes, rows)]


def unpack(content: bytes) -> Scenario:
    with zipfile.ZipFile(io.BytesIO(content)) as archive:
        tables = json.loads(archive.read("tables.json"))
        size = len(tables["offices"])
        flows = np.frombuffer(archive.read("flows.f64"), "<f8")
        days = {day: archive.read(f"day {n}") for n, day in enumerate(tables.get("days", ()))}
        parts = {
            name: np.frombuffer(archive.read(f"product {n}"), "<f8").reshape(size, -1)
            for n, name in enumerate(tables.get("flow_products", ()))
        }
    whole, day_products = tables.get("whole_tariffs", {}), tuple(tables.get("day_products", ()))
    for name, vehicles in tables.get("fleet", {}).items():
        whole[name] = {"vehicles": tuple(Vehicle(**row) for row in vehicles)}
    return Scenario(
        offices=tuple(Office(**row) for row in tables["offices"]),
        hubs=tuple(Hub(**row) for row in tables["hubs"]),
        flows=flows.reshape(size, -1),
        tariffs=tuple(
            Tariff(name, tuple(Band(**band) for band in bands), **whole.get(name, {}))
            for name, bands in tables["tariffs"].items()
        ),
        lanes=tuple(Lane(*row) for row in tables["lanes"]),
        current=tuple(Assignment(**row) for row in tables["current"]),
        settings=Settings(**tables["settings"]),
        locks=tuple(Lock(**row) for row in tables.get("locks", ())),
        history=History(size, days, products=day_products) if days else None,
        product_flows=parts,
        products=tuple(Product(**row) for row in tables.get("products", ())),
        hub_products=tuple(HubProduct(**row) for row in tables.get("hub_products", ())),
        modes=tuple(Mode(**row) for row in tables.get("modes", ())),
        current_routes=tuple(Route(**row) for row in tables.get("current_routes", ())),
        route_locks=tuple(Route(**row) for row in tables.get("route_locks", ())),
        actuals=tuple(Actual(**row) for row in tables.get("actuals", ())),
        postcodes=tuple(Postcodes(*row) for row in tables.get("postcodes", ())),
    )
