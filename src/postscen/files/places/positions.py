"""A position that is written in one cell."""

import re

from postscen.geo.cities import fold

Point = tuple[float, float]  # lon and lat

_NUMBER = r"([-+−]?\d{1,3}(?:%s\d+)?)\s*°?\s*([NSEW]?)"
_WITH_POINTS = re.compile(r"\s*[,;/\s]\s*".join([_NUMBER % r"\."] * 2))
_WITH_COMMAS = re.compile(r"(?:\s*[;/]\s*|,?\s+)".join([_NUMBER % ","] * 2))


def parse_position(text: str, heading: str = "") -> Point | None:
    """The latitude comes first, unless the heading, compass letters or POINT ( ) say otherwise."""
    text = text.upper().strip()
    is_lon_first = text.startswith("POINT") or bool(re.search("(lon|lng).*lat", fold(heading)))
    bare = text.removeprefix("POINT").strip(" ()[]")
    if re.fullmatch(r"\d+,\d+", bare):  # one number with a decimal comma
        return None
    if not (match := _WITH_POINTS.fullmatch(bare) or _WITH_COMMAS.fullmatch(bare)):
        return None
    first, second = _degrees(match[1], match[2]), _degrees(match[3], match[4])
    if match[2]:
        is_lon_first = match[2] in "EW"
    lon, lat = (first, second) if is_lon_first else (second, first)
    return (lon, lat) if abs(lat) <= 90 and abs(lon) <= 180 else None


def _degrees(number: str, compass: str) -> float:
    value = float(number.replace(",", ".").replace("−", "-"))
    return -abs(value) if compass in ("S", "W") else value
