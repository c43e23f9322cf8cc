"""Which country some addresses are in, where they do not say."""

from collections import Counter
from collections.abc import Sequence

import numpy as np

from postscen.files.places.address import Address
from postscen.geo.cities import find_cities
from postscen.geo.postcodes import likely_countries
from postscen.geo.towns import country_at

_SAMPLE = 500
_CLEAR_LEAD = 0.15  # in the share of the postcodes that a country knows
_FEWEST_TELLING = 10  # postcodes; a handful may fit a country by chance
_ONE_COUNTRY = 0.6  # the share of the known towns, below which a list is international


def possible_countries(addresses: Sequence[Address], near: np.ndarray) -> list[str]:
    """One if it is clear, and none for a list of towns abroad. `near` are places already known."""
    sample = addresses[:: len(addresses) // _SAMPLE + 1]
    codes = {address.postcode for address in sample} - {""}
    towns = [town for one in sample if (town := one.town or one.name)]
    by_towns = _country_of_towns([town.partition(",")[0] for town in towns])
    if not (shares := dict(likely_countries(sorted(codes)))):
        return by_towns
    hints = [*([country_at(near)] if len(near) else []), *by_towns]
    if hinted := next((country for country in hints if country in shares), None):
        return [hinted]
    lead = _CLEAR_LEAD if len(codes) >= _FEWEST_TELLING else 1.0
    return [country for country, share in shares.items() if share > max(shares.values()) - lead]


def _country_of_towns(names: list[str]) -> list[str]:
    holds: Counter[str] = Counter()
    leads: Counter[str] = Counter()
    for name in names:
        cities = [city for city, _ in find_cities(name)]
        holds.update({city.country for city in cities})
        leads.update(city.country for city in cities[:1])
    if not leads:
        return []
    country = (holds + leads).most_common(1)[0][0]
    return [country] if holds[country] >= _ONE_COUNTRY * leads.total() else []
