"""Whether a sheet is a rate card or a list of routes. Its headings decide, and its name helps."""

import re
from collections.abc import Callable

from postscen.files.containers.sheet import Sheet
from postscen.files.rate_cards.grid_layout import find_grid, kinds_in
from postscen.files.rate_cards.offers import MODE_WORDS, has_prices
from postscen.files.recognition.card_headings import PRICES
from postscen.files.recognition.details import spaced
from postscen.files.recognition.headings import table_named
from postscen.files.recognition.table import Table
from postscen.model.schema.columns import TABLES

Glance = Callable[[str, Sheet], Table]

_CLEAN = ("fleet", "modes", "current_routes", "route_locks")
_RATES = re.compile(r"rate|tariff?|price|preis|zone|offer|\bmodes?\b|тариф|ставк")
_TODAY = re.compile(r"current|today|текущ")
_FIXED = re.compile(r"\block|fixed|закрепл")


def card_claim(sheet: Sheet, glance: Glance) -> str | None:
    if sheet.title in _CLEAN:
        found = glance(sheet.title, sheet).columns
        if all(column.name in found for column in TABLES[sheet.title] if column.required):
            return sheet.title
    named = table_named(sheet.title)
    if named and named[1] and named[0] not in ("tariffs", "lanes", "current", "locks"):
        return None
    title, lanes = spaced(f"{sheet.title} {sheet.file_title}"), glance("modes", sheet)
    has_lanes = "lane" in lanes.columns or {"from", "to"} <= lanes.columns.keys()
    if _is_grid(sheet, title) and "tariff" not in glance("tariffs", sheet).columns:
        return "rate_grid"
    if not has_lanes:
        return "fleet" if _lists_vehicles(sheet, glance) else None
    volume = glance("flows", sheet).columns.get("volume")
    if "leg" in glance("lanes", sheet).columns or volume not in (None, *lanes.columns.values()):
        return None
    if has_prices(lanes):
        is_named = _RATES.search(title) or re.search("|".join(MODE_WORDS.values()), title)
        is_plain = is_named or lanes.columns.keys() & {"size", "tariff"}
        return "modes" if is_plain or "km" not in lanes.columns else None
    is_dated = _TODAY.search(title) or _FIXED.search(title)
    has_stops = "via" in glance("current_routes", sheet).columns
    if is_dated and (has_stops or "tariff" in lanes.columns):
        return "route_locks" if _FIXED.search(title) else "current_routes"
    is_road_atlas = "km" in lanes.columns and "rout" not in title
    return "current_routes" if has_stops and not is_road_atlas else None


def _lists_vehicles(sheet: Sheet, glance: Glance) -> bool:
    """A table of tariffs may name its vehicles too."""
    found, as_tariffs = glance("fleet", sheet).columns, glance("tariffs", sheet).columns
    if "tariff" in as_tariffs and as_tariffs["tariff"] != found.get("vehicle"):
        return sheet.title.casefold() == "fleet"
    return {"vehicle", "size"} <= found.keys() and bool(found.keys() & set(PRICES))


def _is_grid(sheet: Sheet, title: str) -> bool:
    """A matrix of places with numbers for ids has rising labels too."""
    if not (grid := find_grid(sheet)) or grid.top.labels == grid.side.labels:
        return False
    texts = (
        *grid.texts,
        *sheet.texts(grid.heading_row).values(),
        sheet.text(grid.side.at[0], grid.label_column),
    )
    kinds = {grid.top.kind, grid.side.kind, *kinds_in(" ".join(texts))} - {""}
    return len(kinds) == 2 or bool(_RATES.search(title))
