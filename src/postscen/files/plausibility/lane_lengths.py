"""Stated distances that do not suit the places' coordinates."""

from collections.abc import Sequence

import numpy as np

from postscen.files.log import Question
from postscen.files.recognition.table import Table
from postscen.files.recognition.units import KM
from postscen.model import words
from postscen.model.costs.lanes import coordinates, distances
from postscen.model.scenario import LEGS, Lane, Office

APART_KM = 5  # nearer places may share an address, or have rough coordinates
MOST_DETOUR, FERRY_KM = 5, 200  # a way round may be so many times the straight line, plus so much

_UNITS = {"km": "Kilometres", "m": "Metres", "miles": "Miles"}


def take_chosen_length_unit(table: Table) -> None:
    question = _question(table)
    if question.key in table.log.answers and (unit := table.decide(question, "")):
        table.factors["km"] = KM[unit]


def check_lengths(
    table: Table, lanes: Sequence[Lane], offices: Sequence[Office], hubs: Sequence[Office]
) -> None:
    """`lanes` are those whose km this table gives."""
    places = [*offices, *hubs]
    office_at = {office.id: index for index, office in enumerate(offices)}
    hub_at = {hub.id: index for index, hub in enumerate(hubs, len(offices))}
    ends = dict(zip(LEGS, ((office_at, hub_at), (hub_at, hub_at), (hub_at, office_at))))
    starts = np.array([ends[lane.leg][0][lane.start] for lane in lanes])
    stops = np.array([ends[lane.leg][1][lane.end] for lane in lanes])
    to_hubs = distances(coordinates(places), coordinates(hubs), offices[0].lat is None)
    straight = to_hubs[np.minimum(starts, stops), np.maximum(starts, stops) - len(offices)]
    km = np.array([lane.km for lane in lanes], float)
    apart = straight > min(APART_KM, to_hubs.max() / 50)

    def examples(odd: np.ndarray) -> str:
        at = int(np.argmax(np.where(odd, np.abs(km - straight), -1)))
        route = f"{places[starts[at]].label} to {places[stops[at]].label}"
        more = f" There are {odd.sum():,} such lanes." if odd.sum() > 1 else ""
        lengths = f"{words.number(km[at])} km for {words.number(straight[at])}"
        return f"{route} has {lengths} in a straight line.{more}"

    if (zero := apart & (km == 0)).any():
        table.log.warn(
            f"{table.name}: {examples(zero)} If 0 km stands for unknown, leave the cell empty."
        )
    measured = apart & (km > 0)
    ratio = float(np.median(km[measured] / straight[measured])) if measured.sum() > 2 else 1.0
    if (likely := _likely_unit(ratio)) and _question(table).key not in table.log.answers:
        times = f"distances are typically {words.number(ratio)} times the straight line"
        table.decide(
            _question(table), f"{times}, so they may be in {likely}. They were read as km."
        )
    elif (short := measured & (km < 0.7 * straight - APART_KM)).any():
        table.log.warn(
            f"{table.name}: {examples(short)} Check the distance, its unit and the coordinates."
        )
    elif (long := measured & (km > MOST_DETOUR * straight + FERRY_KM)).any():
        advice = "Check the coordinates. To bar a lane, set allowed to no in lanes."
        table.log.warn(f"{table.name}: {examples(long)} {advice}")


def _likely_unit(ratio: float) -> str:
    if 500 < ratio < 5000:
        return "metres"
    return "miles" if 0.55 < ratio < 0.95 else ""


def _question(table: Table) -> Question:
    return Question(
        f"{table.name}.unit", f"What are the {table.name} measured in?", _UNITS, default="km"
    )
