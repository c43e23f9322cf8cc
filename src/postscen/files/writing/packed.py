"""A scenario as compact bytes, for the workspace and for cluster workers. Nothing is pickled."""

import io
import json
import zipfile

import numpy as np

from postscen.model.scenario import Assignment, Hub, Lane, Office, Scenario, Settings
from postscen.model.tariff import Band, Tariff


def pack(scenario: Scenario) -> bytes:
    tables = {
        "offices": [vars(office) for office in scenario.offices],
        "hubs": [vars(hub) for hub in scenario.hubs],
        "tariffs": {t.name: [vars(band) for band in t.bands] for t in scenario.tariffs},
        "lanes": scenario.lanes,
        "current": [vars(row) for row in scenario.current],
        "settings": vars(scenario.settings),
    }
    members = {
        "tables.json": json.dumps(tables, default=float).encode(),
        "flows.f64": scenario.flows.astype("<f8", copy=False).tobytes(),
    }
    content = io.BytesIO()
    with zipfile.ZipFile(content, "w") as archive:
        for name, member in members.items():
            archive.writestr(zipfile.ZipInfo(name), member, zipfile.ZIP_DEFLATED, 1)
    return content.getvalue()


def unpack(content: bytes) -> Scenario:
    with zipfile.ZipFile(io.BytesIO(content)) as archive:
        tables = json.loads(archive.read("tables.json"))
        flows = np.frombuffer(archive.read("flows.f64"), "<f8")
    return Scenario(
        offices=tuple(Office(**row) for row in tables["offices"]),
        hubs=tuple(Hub(**row) for row in tables["hubs"]),
        flows=flows.reshape(len(tables["offices"]), -1),
        tariffs=tuple(
            Tariff(name, tuple(Band(**band) for band in bands))
            for name, bands in tables["tariffs"].items()
        ),
        lanes=tuple(Lane(*row) for row in tables["lanes"]),
        current=tuple(Assignment(**row) for row in tables["current"]),
        settings=Settings(**tables["settings"]),
    )
