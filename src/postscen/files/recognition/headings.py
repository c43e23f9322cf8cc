"""The names that planners give to tables and columns, in English and Russian."""

import re
from functools import cache, lru_cache

from postscen.files.recognition.card_headings import all_columns, card_column
from postscen.files.recognition.details import DETAILS, detail_columns, without_owner
from postscen.files.recognition.units import KG, Unit, unit_in, without_brackets, without_unit
from postscen.geo.cities import fold

SHEET_NAMES = {
    "offices": "offices|office|post offices|cities|places|locations|nodes|branches|sites"
    "|отделения|офисы|города|почтамты|пункты|узлы",
    "hubs": "hubs|hub|depots|sorting centres|sorting centers|warehouses|terminals"
    "|хабы|склады|сортировочные центры|центры|мсц",
    "flows": "flows|flow|volumes|demand|od|traffic|shipments|потоки|объемы|отправления|грузопотоки",
    "tariffs": "tariffs|tariff|rates|prices|тарифы|тариф|ставки",
    "lanes": "lanes|lane|links|routes|маршруты|плечи",
    "distances": "distances|distance|km|расстояния",
    "current": "current|current plan|today|assignments|текущий план|текущий",
    "locks": "locks|lock|locked|locked offices|блокировки|закреплено|закрепленные",
    "settings": "settings|parameters|настройки|параметры",
}

_PLACE = {
    "id": "code|node id|location id|site id|place id|zone id|node|код|ид",
    "name": "city|town|place|location|название|наименование|город|имя|населенный пункт",
    "lat": "latitude|широта",
    "lon": "longitude|lng|long|долгота",
    "x": "x km|easting",
    "y": "y km|northing",
    "country": "country code|страна",
}
_HUB = {
    "capacity": "throughput|cap|max weight|max volume|max load|max throughput|max capacity"
    "|hub capacity|мощность|пропускная способность|емкость",
    "outbound_capacity": "capacity out|out capacity|capacity outbound|исходящая мощность",
    "inbound_capacity": "capacity in|in capacity|capacity inbound|входящая мощность",
    "handling_cost": "handling|стоимость обработки",
    "fixed_cost": "fixed costs|fixed hub cost|hub fixed cost|hub cost|постоянные затраты",
    "opening_cost": "opening costs|building cost|building costs|build cost|cost to build"
    "|construction cost|construction costs|setup cost|set up costs|cost to open|cost of opening"
    "|capex|capital cost|capital expenditure|investment|investment cost|one-off opening cost"
    "|one-time opening cost|baukosten|стоимость строительства|стоимость открытия"
    "|капитальные затраты",
    "closing_cost": "closing costs|closure cost|closure costs|cost to close|cost of closing"
    "|cost of closure|shutdown cost|exit cost|exit costs|decommissioning cost|one-off closing cost"
    "|one-off closure cost|schließungskosten|стоимость закрытия",
    "overflow_cost": "overtime cost|overflow price|overtime rate|стоимость перегрузки",
    "dwell_hours": "dwell|dwell time|sorting time|processing time|время обработки",
    "status": "статус",
    "transfer_cost": "cross-dock cost|стоимость перевалки",
    "transfer_capacity": "cross-dock capacity|мощность перевалки",
}
_PLACE_WORDS = (
    "id",
    "code",
    "city",
    "office",
    "name",
    "zone",
    "node",
    "location",
    "airport",
    "town",
    "depot",
    "branch",
    "port",
    "site",
    "station",
    "facility",
)


def _end_names(*names: str) -> str:
    return "|".join([*names, *(f"{name} {word}" for word in _PLACE_WORDS for name in names[:4])])


_FROM = _end_names(
    "from", "origin", "source", "orig", "sender", "o zone", "откуда", "отправитель", "из"
)
_TO = _end_names("to", "destination", "dest", "target", "receiver", "d zone", "куда", "получатель")
_FROM += "|shipper|ship from|pickup|pickup location|von"
_TO += "|consignee|recipient|ship to|dropoff|dropoff location|delivery location|nach"
_KM = "distance|distance km|length|расстояние|км"
_OFFICE_AND_HUBS = {
    "office": "office id|id|отделение|depot|depot id|depot no|depot code|branch|branch id",
    "outbound_hub": "outbound|исходящий хаб",
    "inbound_hub": "inbound|входящий хаб",
    "hub": "хаб|hub id|hub code",
    "locked": "закреплено",
}
COLUMN_NAMES = {
    "offices": {
        **_PLACE,
        "id": _PLACE["id"] + "|office id|office code|код отделения",
        "name": _PLACE["name"] + "|office|office name|отделение",
        "hub": "hub id|hub code|hub no|hub name|current hub|parent hub|assigned hub|serving hub"
        "|served by|sorting centre|sorting center|хаб",
        "outbound_hub": "исходящий хаб",
        "inbound_hub": "входящий хаб",
    },
    "hubs": {
        **_PLACE,
        **_HUB,
        "id": _PLACE["id"] + "|hub id|hub code|код хаба",
        "name": _PLACE["name"] + "|hub|hub name|хаб",
        "home_office": "own office|host office|базовое отделение",
    },
    "flows": {
        "origin": _FROM,
        "destination": _TO,
        "volume": "weight|weight kg|kg|flow|quantity|qty|amount|parcels|items|demand"
        "|count|pieces|packages|shipments|mass|tonnage|вес|масса|объем|количество"
        "|gross weight|actual weight|total weight|shipment weight|net weight|wt|gewicht",
        "product": "product name|product type|product code|mail class|produkt|продукт"
        "|вид отправления",
    },
    "distances": {"origin": _FROM, "destination": _TO, "km": _KM},
    "tariffs": {
        "tariff": "name|тариф",
        "up_to": "breakpoint|max volume|до|band|weight band|weight range|range",
        "up_to_km": "max km|max distance|distance up to|distance to|km up to|до км",
        "fixed": "fixed cost|per trip|за рейс",
        "per_km": "за км",
        "per_unit": "per kg|за кг|за единицу",
        "per_unit_km": "per kg km|за кг км",
        "exponent": "степень",
        "vehicle_size": "vehicle capacity|грузоподъемность",
        "co2_per_km": "co2e per km|co2 per vehicle km",
        "co2_per_unit_km": "co2e per unit km",
        "pooled": "consolidated|сборный",
        "speed": "average speed|avg speed|km/h|kph|скорость",
    },
    "lanes": {
        "leg": "плечо",
        "from": _FROM,
        "to": _TO,
        "km": _KM,
        "tariff": "тариф",
        "allowed": "разрешено",
        "hours": "transit time|travel time|transit hours|duration|время в пути|часы",
    },
    "current": _OFFICE_AND_HUBS,
    "locks": _OFFICE_AND_HUBS,
    "postcodes": {
        "postcode": f"{DETAILS['postcode']}|postcodes|prefix|postcode prefix|postcode area"
        "|postcode district|postcode range|range|from|postcode from|from postcode|zip from|from zip"
        "|plz von|first postcode|индекс с",
        "last_postcode": "to|postcode to|to postcode|zip to|to zip|plz bis|индекс по",
        "office": _OFFICE_AND_HUBS["office"].replace("|id|", "|")
        + "|office code|office name|depot name|depot number|branch code|serving depot|депо",
    },
    "products": {
        "id": "product|name|продукт",
        "item_volume": "item weight|weight per item|average weight",
        "growth": "yearly growth|annual growth|growth rate|growth per year|growth pa|рост",
    },
    "actuals": {"item": "cost item|part|статья", "cost": "actual|actual cost|amount|сумма"},
    "hub_products": {
        "hub": "hub id|hub code|хаб",
        **{name: _HUB[name] for name in ("outbound_capacity", "inbound_capacity", "handling_cost")},
    },
    "settings": {"key": "setting|parameter|параметр", "value": "значение"},
}

_AT_HUB = "hub", "terminal", "hub name", "hub code", "hub id"
_HUB_LANE = {
    "from": "|".join(
        [_FROM, "between", *(f"{e} {w}" for e in ("from", "origin") for w in _AT_HUB)]
    ),
    "to": "|".join([_TO, "and", *(f"{e} {w}" for e in ("to", "destination") for w in _AT_HUB)]),
    "tariff": "mode|transport mode|mode of transport|transport|service|carrier|operator|airline"
    "|вид транспорта|тариф",
    "lane": "route|relation|connection|corridor|strecke|маршрут|направление",
    "both_ways": "direction|directions|both directions|bidirectional|two way|vice versa|one way"
    "|ways|richtung|в обе стороны",
}
_VEHICLE = {
    "vehicle": "vehicle type|vehicle name|vehicle class|truck|truck type|lorry|equipment|wagon"
    "|fahrzeug|fahrzeugtyp|автомобиль|машина|тип тс|type|class|name|description",
    **{name: COLUMN_NAMES["tariffs"][name] for name in ("fixed", "per_km", "co2_per_km", "speed")},
}
COLUMN_NAMES["fleet"] = _VEHICLE | {"legs": "leg|use|used for|used on|плечо"}
COLUMN_NAMES["modes"] = {
    **_VEHICLE,
    **_HUB_LANE,
    **{name: COLUMN_NAMES["lanes"][name] for name in ("km", "hours")},
    "minimum": "min",
}
COLUMN_NAMES["current_routes"] = COLUMN_NAMES["route_locks"] = _HUB_LANE | {
    "via": "via hub|through|routed via|routing|transfer|transfer at|transfer hub|transit hub"
    "|cross-dock|cross-dock at|cross-dock hub|transshipment hub|über|через"
}
COLUMN_NAMES["rate_grid"] = COLUMN_NAMES["ledger"] = {}
COLUMN_NAMES["history"] = {"day": "date|дата|день", **COLUMN_NAMES["flows"]}

WORDS = {
    "yes": "y|true|1|да|истина|x",
    "no": "n|false|0|нет|ложь",
    "open": "opened|открыт|active|operating|operational|in use|live|existing|действует|yes|y|true",
    "closed": "закрыт|inactive|shut|disabled|decommissioned|mothballed|not in use|no|n|false",
    "optional": "candidate|potential|consider|proposed|кандидат|опционально",
    "collection": "сбор",
    "trunk": "магистраль",
    "delivery": "доставка",
}
_TOTAL = re.compile(
    r"((grand|sub|row|column)[ -]?)?(totals?|sum)|.+ (total|итог)|итого?( .+)?|общий итог"
    r"|всего|сумма|toplam|summe|gesamt|total (sent|received|volume)"
)
HUB_COLUMNS = tuple(_HUB)
_MEASURED = {*_HUB, "volume", "km", "up_to", "fixed", "vehicle_size"} - {"status", "dwell_hours"}
_MEASURED |= {"size", "up_to_km"}
_RATE_WORDS = {"", "rate", "price", "cost", "charge", "tariff", "ставка", "цена", "тариф"}


@lru_cache(maxsize=20_000)
def column_for(table: str, heading: str) -> tuple[str, float] | None:
    """The column that a heading means, and how far down the list of its names the heading is."""
    if found := _column_named(table, heading):
        return found
    rest = without_owner(table, heading)
    if rest and (found := _column_named(table, rest)):
        return found[0], found[1] + 0.5
    column = card_column(table, heading)
    return (column, len(_lookup(table))) if column else None


def _column_named(table: str, heading: str) -> tuple[str, int] | None:
    names = _lookup(table)
    if found := names.get(fold(heading)) or names.get(fold(without_brackets(heading))):
        return found
    if not any(map(str.isalpha, heading)):
        return None
    rest, unit = without_unit(heading), unit_in(heading)
    if unit == Unit() or (not rest and len(heading) < 3):  # T or MI is likelier an id
        return None
    if rest in ("x", "y") or (rest and names.get(fold(rest), ("",))[0] in _MEASURED):
        return names.get(fold(rest))
    column = _measured_in(table, rest, unit)
    return (column, len(names)) if column else None


def _measured_in(table: str, rest: str, unit: Unit) -> str | None:
    """For headings that say little but their unit, such as "Tonnes" or "EUR per mile"."""
    is_weight = unit.amount in (*KG, "ton", "cwt")
    if table == "tariffs" and rest in _RATE_WORDS and (rest or unit.currency or unit.is_rate):
        if is_weight:
            return "per_unit_km" if unit.length else "per_unit"
        return "per_km" if unit.length and not unit.amount else None
    if rest or unit.currency or (is_weight and unit.length):
        return None
    if table in ("flows", "history") and is_weight:
        return "volume"
    return "km" if table in ("distances", "lanes") and unit.length else None


def table_named(title: str) -> tuple[str, bool] | None:
    """The table that a sheet's title suggests, and whether it says nothing else."""
    for table, names in SHEET_NAMES.items():
        if fold(title) in map(fold, names.split("|")):
            return table, True
    # "Tariffs locked" holds tariffs, so a word about locks counts only with their headings.
    mentioned = tables_mentioned(title) - {"locks"}
    return (mentioned.pop(), False) if len(mentioned) == 1 else None


def tables_mentioned(title: str) -> set[str]:
    parts = {fold(part) for part in re.split(r"[\W_\d]+", title)}
    return {
        table for table, names in SHEET_NAMES.items() if parts & set(map(fold, names.split("|")))
    }


def word_for(text: str, choices: tuple[str, ...]) -> str | None:
    for choice in choices:
        if fold(text) in map(fold, (choice, *WORDS[choice].split("|"))):
            return choice
    return None


def is_total(text: str) -> bool:
    return bool(_TOTAL.fullmatch(text.casefold().strip(" :.")))


def is_all(text: str) -> bool:
    """Such as "All classes", which may be a total or a class of its own."""
    return bool(re.fullmatch(r"all( \w+)?|все( \w+)?", text, re.IGNORECASE))


def columns_of(table: str) -> dict[str, str]:
    """An offices table may carry hub columns, for the offices that are picked as hubs."""
    declared = {column.name: column.name for column in all_columns(table)}
    return {**declared, **COLUMN_NAMES[table], **(_HUB if table == "offices" else {})}


def choosable_columns(table: str) -> list[str]:
    """Those that a user may say a heading is."""
    day = ["day"] if table == "flows" else []
    return list(dict.fromkeys([*columns_of(table), *day, *detail_columns(table)]))


@cache
def _lookup(table: str) -> dict[str, tuple[str, int]]:
    return {
        fold(name): (column, rank)
        for column, names in columns_of(table).items()
        for rank, name in reversed(list(enumerate((column, *names.split("|")))))
    }
