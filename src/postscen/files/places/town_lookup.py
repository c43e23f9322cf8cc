"""The towns that a name may mean, given its region."""

import re
from dataclasses import dataclass

from postscen.geo.cities import City, find_cities
from postscen.geo.towns import find_region, find_villages, region_of

_CLEARLY_LARGER = 10  # times the people of its next namesake
_SALES_AREA = re.compile(
    r"\w|\d+|((north|south|east|west|nord|süd|ost|sud|est|ouest)(ern)?[ -]?){1,2}|central|mitte"
    r"|север|юг|запад|восток|центр",
    re.IGNORECASE,
)


@dataclass(frozen=True)
class Towns:
    candidates: list[City]  # the likeliest first
    is_sure: bool = False
    passes_over_larger: bool = False  # whether the region ruled out the largest of the name


def find_town(name: str, region_text: str, country: str) -> Towns:
    """Without a country, only cities are searched, in all of them."""
    if "," in name and not find_cities(name, country or None):
        name, _, rest = (part.strip() for part in name.partition(","))
        region_text = region_text or rest.partition(",")[0]
    found = find_cities(name, country or None)
    cities = [city for city, _ in found]
    if region := region_text and country and find_region(region_text, country):
        return _in_region(name, cities, region, country)
    if not cities:
        villages = find_villages(name, country) if country else []
        return Towns(villages)
    is_largest = len(cities) == 1 or cities[0].population >= _CLEARLY_LARGER * cities[1].population
    if region_text and len(cities) > 1 and not _SALES_AREA.fullmatch(region_text):
        is_largest = False  # a region that is not known may be that of the smaller
    is_main_name = found[0][1] or not name.isascii()
    return Towns(cities, is_largest and is_main_name)


def _in_region(name: str, cities: list[City], region: str, country: str) -> Towns:
    inside = [city for city in cities if region_of(city) == region]
    inside = inside or [one for one in find_villages(name, country) if region_of(one) == region]
    if not inside:
        return Towns(cities)
    is_sure = len(inside) == 1 or inside[0].population > _CLEARLY_LARGER * inside[1].population
    return Towns(inside, is_sure, bool(cities) and inside[0] != cities[0])
