"""A plan as GeoJSON: offices, hubs and every lane in use."""

import json
from typing import Any

import pandas as pd

from postscen.analysis.case import Case
from postscen.analysis.tables import hub_table, lane_table, plan_table
from postscen.model.costs.lanes import coordinates
from postscen.model.scenario import LEGS


def warning_about(case: Case) -> str:
    if not case.scenario.planar:
        return ""
    return (
        "The coordinates are x and y in km on a plane. GeoJSON is always WGS 84, so GIS programs "
        "will read them as degrees. Assign a local grid there, or give the places lat and lon."
    )


def geojson(case: Case) -> bytes:
    scenario, features, at = case.scenario, [], {}
    for kind, places, names, table in (
        ("office", scenario.offices, case.office_names, plan_table(case)),
        ("hub", scenario.hubs, case.hub_names, hub_table(case)),
    ):
        points = coordinates(places)
        if not scenario.planar:
            points[points[:, 0] > 180, 0] -= 360
        for place, name, point, row in zip(places, names, points.tolist(), _records(table)):
            at[kind, name] = point
            features.append(_feature("Point", point, {"kind": kind, "id": place.id} | row))
    for row in _records(lane_table(case)):
        if row["leg"] in LEGS:
            start = at["office" if row["leg"] == "collection" else "hub", row["from"]]
            end = at["office" if row["leg"] == "delivery" else "hub", row["to"]]
            line = ("LineString", [start, end]) if scenario.planar else _line(start, end)
            features.append(_feature(*line, {"kind": "lane"} | row))
    about = {"name": case.name, "changes": case.variant.descriptions}
    if routes := case.priced.plan.stored()["routes"]:
        about["routes"] = routes
    if warning := warning_about(case):
        about |= {"coordinate_unit": "km", "description": warning}
    content = {"type": "FeatureCollection", **about, "features": features}
    return json.dumps(content, ensure_ascii=False, allow_nan=False).encode()


def _records(table: pd.DataFrame) -> list[dict[str, Any]]:
    renamed = table.rename(columns=lambda name: name.lower().replace(",", "").replace(" ", "_"))
    return list(json.loads(renamed.to_json(orient="records", double_precision=12)))


def _feature(kind: str, points: object, properties: dict[str, Any]) -> dict[str, Any]:
    geometry = {"type": kind, "coordinates": points}
    return {"type": "Feature", "geometry": geometry, "properties": properties}


def _line(start: list[float], end: list[float]) -> tuple[str, object]:
    """Cut in two where the short way crosses 180°, as RFC 7946 asks."""
    if abs(start[0] - end[0]) <= 180:
        return "LineString", [start, end]
    edge = 180.0 if start[0] > 0 else -180.0
    share = (edge - start[0]) / ((end[0] + 2 * edge - start[0]) or 1)
    latitude = start[1] + share * (end[1] - start[1])
    return "MultiLineString", [[start, [edge, latitude]], [[-edge, latitude], end]]
