"""Headings that say where something is: Postcode, Hub Lat, Origin State, Ship-to City."""

import re
from functools import cache, lru_cache

from postscen.files.recognition.units import without_brackets
from postscen.geo.cities import fold

ENDS = "origin", "destination"

DETAILS = {
    "postcode": "postcode|postal code|zip|zip code|zip3|zip5|zip code prefix|plz|postleitzahl|cp"
    "|code postal|cep|pin code|pc|индекс|почтовый индекс",
    "town": "town|city|city name|town name|municipality|ort|stadt|ville|город|населенный пункт",
    "region": "region|state|state code|state name|province|county|oblast|bundesland|department"
    "|регион|область|субъект",
    "country": "country|country code|country name|land|страна",
    "lat": "lat|latitude|широта",
    "lon": "lon|lng|long|longitude|долгота",
    "position": "position|coordinates|coords|lat lon|lat long|lat lng|latitude longitude|lon lat"
    "|lng lat|gps|geo|geolocation|geometry|point|wkt|координаты",
}
_END_WORDS = {
    "origin": "origin|from|orig|org|o|source|src|sender|shipper|consignor|seller|ship from|pickup"
    "|collection|start|departure|loading|von|absender|откуда|отправителя|отправления|отправитель",
    "destination": "destination|to|dest|dst|d|target|receiver|recipient|consignee|customer|ship to"
    "|dropoff|drop|delivery|delivery location|end|arrival|unloading|nach|empfänger|куда|получателя"
    "|назначения|получатель",
}
_HUB_WORDS = "hub|sorting cent(?:re|er)|хаба?|сц"
_OWNER_WORDS = (
    "office|depot|branch|site|facility|station|store|warehouse|terminal|location|cent(?:re|er)"
    "|gps|geo|отделения|склада|депо"
)
_OWNER = {
    "offices": re.compile(rf"\b({_OWNER_WORDS})\b"),
    "hubs": re.compile(rf"\b({_HUB_WORDS}|{_OWNER_WORDS})\b"),
}
_ID_WORDS = "no", "nr", "number", "номер", "ref"


def spaced(heading: str) -> str:
    """The words of ShipDate or ship_date, in small letters."""
    return re.sub(r"(?<=[a-z])(?=[A-Z])|_", " ", heading).casefold().strip()


def without_owner(table: str, heading: str) -> str | None:
    """The "lat" of "Hub Lat", and "name" for a bare "Depot"."""
    if table not in _OWNER:
        return None
    rest, owners = _OWNER[table].subn("", spaced(heading))
    if not owners:
        return None
    return "id" if fold(rest) in _ID_WORDS or "#" in rest else rest.strip() or "name"


@lru_cache(maxsize=20_000)
def detail_for(table: str, heading: str) -> str | None:
    """A heading may be both a detail and a main column, as City may be the name and the town."""
    if table in ("flows", "history"):
        return _details_of_ends().get(fold(without_brackets(heading)))
    if table in _OWNER:
        return _details().get(fold(without_brackets(without_owner(table, heading) or heading)))
    return None


def detail_columns(table: str) -> list[str]:
    if table in ("flows", "history"):
        return [f"{end}_{detail}" for end in ENDS for detail in DETAILS]
    return list(DETAILS) if table in _OWNER else []


@cache
def _details() -> dict[str, str]:
    return {fold(name): detail for detail, names in DETAILS.items() for name in names.split("|")}


@cache
def _details_of_ends() -> dict[str, str]:
    return {
        heading: f"{end}_{detail}"
        for end, end_words in _END_WORDS.items()
        for word in map(fold, end_words.split("|"))
        for name, detail in _details().items()
        for heading in (word + name, name + word, f"{name}of{word}")
    }
