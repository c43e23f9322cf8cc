"""Modes without prices, today's routes and fixed routes."""

import re
from collections.abc import Iterator, Mapping

from postscen.files.rate_cards.lane_rows import lane_rows
from postscen.files.rate_cards.offer_tariffs import LaneOffer
from postscen.files.recognition.ids import Matcher
from postscen.files.recognition.numbers import DASHES, NOT_AVAILABLE
from postscen.files.recognition.records import exact_id
from postscen.files.recognition.table import Table
from postscen.geo.cities import fold
from postscen.model.routes import Mode, Route
from postscen.model.tariff import Tariff

_DIRECT = (*DASHES, *NOT_AVAILABLE, "direct", "(direct)", "direkt", "no", "напрямую", "прямой")
_ROAD = re.compile(r"road|truck|lorry|usual|lkw|straße|авто|[-–—]")


def read_modes(table: Table, hubs: Matcher, tariffs: Matcher) -> Iterator[tuple[int, Mode]]:
    for row, cells in lane_rows(table, hubs):
        ends, name = (
            (cells.get("start", ""), cells.get("end", "")),
            _exact(tariffs, cells["tariff"]),
        )
        yield row, Mode(*ends, name, cells.get("km"), cells.get("hours"))


def read_routes(
    table: Table, hubs: Matcher, tariffs: Matcher, offered: Mapping[LaneOffer, Tariff]
) -> Iterator[tuple[int, Route]]:
    """A route may name a mode as its card does, and then gets that lane's tariff."""
    of_lane = {(*lane, fold(mode)): tariff.name for (*lane, mode), tariff in offered.items()}
    seen: set[Route] = set()
    for row, cells in lane_rows(table, hubs):
        start, end, via, name = (cells.get(key, "") for key in ("start", "end", "via", "tariff"))
        if via.casefold() in _DIRECT and not hubs.candidates(via):
            via = ""
        elif via and not (via := exact_id(table, hubs, via, row, "via")):
            continue
        if name and not tariffs.candidates(name) and _ROAD.fullmatch(name.casefold()):
            name = ""
        if via and name and table.heading("tariff") != "tariff":
            table.log.warn(
                f"{table.sheet.name}: a row has both a transfer and a mode. The mode was read as "
                "that of the direct lane. Give each of the two lanes that it is for its own row."
            )
        name = of_lane.get((start, end, fold(name))) or _exact(tariffs, name)
        route = Route(start, end, via, name)
        if route not in seen or "both_ways" not in table.columns:
            yield row, route
        seen.add(route)


def _exact(tariffs: Matcher, name: str) -> str:
    """Validation reports a name that fits none."""
    index = tariffs.find(name) if name else None
    return name if index is None else tariffs.places[index].id
