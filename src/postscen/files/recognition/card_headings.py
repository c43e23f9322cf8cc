"""The headings of rate cards, which are too varied to list: "Call-out (EUR)", "Cross-dock fee"."""

import re
from dataclasses import replace

from postscen.files.recognition.details import spaced
from postscen.files.recognition.units import KG, unit_in
from postscen.model.schema.columns import TABLES, Column

_TARIFF = {column.name: column for column in TABLES["tariffs"]}
_FLEET = {column.name: replace(column, required=False) for column in TABLES["fleet"]}
_PRICE = Column("price", "number", "A price that does not say what it is for.", blank="0")
_LANE = Column("lane", "text", "Both ends in one cell.")
_BOTH_WAYS = Column("both_ways", "text", "Whether the row is for the way back too.")

# What a card may have beyond the columns of the clean table.
CARD_COLUMNS = {
    "fleet": (Column("legs", "text", "The legs that the vehicle serves."), _PRICE),
    "modes": (
        *(_LANE, _BOTH_WAYS, _FLEET["vehicle"], _FLEET["size"], _FLEET["speed"], _PRICE),
        *(_TARIFF[name] for name in ("fixed", "per_km", "per_unit", "per_unit_km")),
        *(_TARIFF[name] for name in ("co2_per_km", "co2_per_unit_km")),
        Column("minimum", "number", "The least that a load costs.", blank="0"),
    ),
    "current_routes": (_LANE, _BOTH_WAYS),
    "route_locks": (_LANE, _BOTH_WAYS),
    "hubs": (Column("transfers", "flag", "Whether it passes mail on."),),
}
PRICES = ("fixed", "per_km", "per_unit", "per_unit_km", "price")

_MONEY = re.compile(
    r"\b(price|rate|cost|charge|fee|tariff|freight|preis|kosten|цена|ставка|тариф|стоимость)s?\b"
    r"|^(per|pro|за) |pauschale|grundpreis|call.?out"
)
_EXTRA = re.compile(
    r"toll|maut|surcharge|fuel|diesel|wait|discount|%|\bstop|\bdrop|extra|additional|handling"
    r"|empty|return|round|total|\bold\b|\d ?(km|kg|mi|t\b)"
)
_TRIP = re.compile(
    r"trip|journey|\brun\b|load|wagon|waggon|train|flight|departure|container|swap|trailer|truck"
    r"|vehicle|sailing|\buld\b|fixed|flat|\bbas(e|ic)\b|call.?out|start|standing|one.?way|fahrt"
    r"|pauschale|grundpreis|consignment|shipment|рейс|вагон|подач"
)
_PAYLOAD = re.compile(
    r"payload|capacity|carries|^(max(imum|\.)? )?load\b|^max(imum|\.)? (weight|kg)|nutzlast"
    r"|zuladung|грузопод|вместимость"
)
_TIME = re.compile(r"^(transit|lead time|(journey|travel|running|flight) time|laufzeit)|^time\b")
_TRANSFER = re.compile(r"cross.?dock|x.?dock|transfer|trans.?s?hipment|transit|umschlag|перевал")


def card_column(table: str, heading: str) -> str | None:
    text = spaced(heading)
    if table == "hubs":
        return _transfer_column(heading) if _TRANSFER.search(text) else None
    if table not in ("fleet", "modes"):
        return None
    if re.search(r"co ?[2₂]|emission", text):
        column = "co2_per_unit_km" if re.search(r"\bt(onne)?.?km", text) else "co2_per_km"
        states_unit = re.search(r"\bk?g", text) and re.search("km|mile", text)
        found = column if states_unit else None
    elif _is_money(heading):
        found = price_column(heading)
    elif _PAYLOAD.search(text):
        found = "size"
    elif re.search(r"speed|km/h|\bmph\b|geschwindigkeit|скорость", text):
        found = "speed"
    else:
        found = "hours" if _TIME.search(text) else None
    return found if any(column.name == found for column in all_columns(table)) else None


def price_column(heading: str) -> str | None:
    """None for a charge that a tariff cannot hold, such as one by the hour."""
    text, unit = spaced(heading), unit_in(heading)
    if _EXTRA.search(re.sub(r"(per|pro|за|/) ?\d+", "", text)) or unit.period not in ("", "day"):
        return None
    if re.search(r"\bmin(imum)?\b|mindest|миним", text):
        return "minimum"
    is_by_length = unit.length or "mileage" in text
    if unit.amount in (*KG, "ton", "cwt", "m3", "items", "parcels", "pallets"):
        return "per_unit_km" if is_by_length else "per_unit"
    if is_by_length:
        return "per_km" if unit.length else None
    return "fixed" if _TRIP.search(text) or unit.period else "price"


def all_columns(table: str) -> tuple[Column, ...]:
    return *TABLES.get(table, ()), *CARD_COLUMNS.get(table, ())


def _is_money(heading: str) -> bool:
    return bool(_MONEY.search(spaced(heading)) or unit_in(heading).currency)


def _transfer_column(heading: str) -> str | None:
    text = spaced(heading)
    if re.search(r"capacit|limit|\bmax|throughput|kapazit|мощност", text):
        return "transfer_capacity"
    if _is_money(heading) or "kosten" in text:
        is_periodic = unit_in(heading).period or "fixed" in text
        return None if is_periodic else "transfer_cost"
    is_flag = (
        r"(is |can |allows? )?\S+( dock\w*| hub| point| allowed| possible)?\??( ?\(y\w*/n\w*\))?"
    )
    return "transfers" if re.fullmatch(is_flag, text) else None
