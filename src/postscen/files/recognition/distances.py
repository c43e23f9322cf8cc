"""A table of distances between places, turned into lanes."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from postscen.files.recognition.ids import Matcher
from postscen.files.recognition.pairs import read_pairs
from postscen.files.recognition.table import Table
from postscen.model.columns import Column
from postscen.model.scenario import LEGS, Hub, Lane, Office


def with_distances(
    table: Table, lanes: list[Lane], offices: Sequence[Office], hubs: Sequence[Hub]
) -> list[Lane]:
    """Gives each lane the km between its ends, unless the lanes table already has."""
    # A hub at an office shares its distances.
    at = {(o.lat, o.lon, o.x, o.y): index for index, o in reversed(list(enumerate(offices)))}
    by_id = {office.id: index for index, office in enumerate(offices)}
    places, hub_place = list(offices), []
    for hub in hubs:
        position = hub.lat, hub.lon, hub.x, hub.y
        index = by_id.get(hub.id, at.get(position))
        if hub.id in by_id and at.get(position) is None:
            message = f'"{hub.id}" is both an office and a hub elsewhere. Rename one of them.'
            table.fault(message)
        if index is None or hub.id not in by_id:
            places.append(hub if index is None else replace(hub, name=""))
        hub_place.append((index, None if hub.id in by_id else len(places) - 1))
    pairs = read_pairs(table, Matcher("office", places), Column("km", "number", "Distance."))
    if pairs is None:
        return lanes
    km = np.full((len(places),) * 2, np.nan)
    km[pairs.starts, pairs.ends] = pairs.values
    if not np.array_equal(km[pairs.starts, pairs.ends], pairs.values, equal_nan=True):
        table.fault("a pair of places has two different distances. Keep one.")
    if (np.isnan(km) & ~np.isnan(km.T)).any():
        table.log.note(f"{table.sheet.name}: distances given one way were used both ways.")
        km = np.where(np.isnan(km), km.T, km)
    listed = ~np.isnan(km).all(1)
    hub_rows = [
        own if own is not None and (twin is None or listed[own]) else twin
        for twin, own in hub_place
    ]
    office_side, hub_side = (offices, list(range(len(offices)))), (hubs, hub_rows)
    merged = {lane[:3]: lane for lane in lanes}
    legs = zip(LEGS, (office_side, hub_side, hub_side), (hub_side, hub_side, office_side))
    unknown = 0
    for leg, (starts, rows), (ends, columns) in legs:
        for start, row in zip(starts, km[np.ix_(np.array(rows, int), np.array(columns, int))]):
            for end, length in zip(ends, row.tolist()):
                lane = merged.get((leg, start.id, end.id), Lane(leg, start.id, end.id))
                if lane.km is None and length == length:
                    merged[lane[:3]] = lane._replace(km=length)
                unknown += lane.km is None and length != length and start.id != end.id
    if unknown:
        table.log.note(f"{unknown:,} lanes are not in {table.sheet.name} and use straight lines.")
    return list(merged.values())
