"""Finding addresses on the map, by the user's word, a position, a postcode or a town."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass, field

import numpy as np

from postscen.files.choices import Choices
from postscen.files.log import Log
from postscen.files.places.address import Address
from postscen.files.places.country import possible_countries
from postscen.files.places.positions import Point, parse_position
from postscen.files.places.town_lookup import find_town
from postscen.geo.cities import City, countries, country_code
from postscen.geo.postcodes import find_area, find_postcode, plain_code, with_zeros, without_stubs
from postscen.model import words
from postscen.model.errors import Fault

NOWHERE = np.zeros((0, 2))
_SHORTEST_AREA = 3  # characters that an unknown postcode must share with known ones


@dataclass(frozen=True)
class Found:
    point: Point | None = None
    means: str = ""  # postcode, area, name or region; empty for a position that was given
    problem: str = ""  # why there is no point; empty if that has been reported
    doubt: str = ""  # the name among the doubtful ones, while the user has not confirmed it


@dataclass
class Locator:
    choices: Choices
    log: Log
    doubtful: dict[str, list[City]] = field(default_factory=dict)  # candidates by name
    country: str = ""  # of the last addresses that named none

    def find(
        self, table: str, addresses: Sequence[Address], near: np.ndarray = NOWHERE
    ) -> list[Found]:
        """`near` holds the lon and lat of the network's other places."""
        addresses = [self._as_placed(address) for address in addresses]
        open_ones = [address for address in addresses if not address.point]
        if not open_ones:
            return [Found(address.point) for address in addresses]
        given = np.array([address.point for address in addresses if address.point])
        if not self._settle_country(table, open_ones, np.vstack([near, given.reshape(-1, 2)])):
            return [Found(address.point) for address in addresses]
        codes = self._plain_codes(open_ones)
        found = [self._find_one(address, codes) for address in addresses]
        self._report(table, addresses, found)
        return found

    def doubt_about(self, name: str) -> str:
        return f'"{name}" may be {" or ".join(map(str, self.doubtful[name][:3]))}.'

    def warn_of_doubts(self, table: str, found: Sequence[Found]) -> None:
        if unsure := list(dict.fromkeys(one.doubt for one in found if one.doubt)):
            self.log.open_choices.add("places")
            message = f"{table}: the likeliest city was taken for {words.listing(unsure)}."
            self.log.warn(f"{message} Check the map and confirm it (--accept-places).")

    def _as_placed(self, address: Address) -> Address:
        if not (where := self.choices.positions.get(address.label)):
            return address
        if point := parse_position(where):
            return Address(address.label, point=point)
        if any(map(str.isdigit, where)):
            return Address(address.label, postcode=where, town=where, country=address.country)
        return Address(address.label, town=where, country=address.country)

    def _settle_country(self, table: str, addresses: list[Address], near: np.ndarray) -> bool:
        if not (silent := [address for address in addresses if not address.country]):
            return True
        self.log.open_choices.add("country")
        chosen = country_code(self.choices.country or "")
        possible = [chosen] if chosen else possible_countries(silent, near)
        if len(possible) > 1:
            names = words.listing([countries().get(code, code) for code in possible], last="or")
            message = f"the postcodes could be those of {names}. Name the country (--country)."
            self.log.faults.append(Fault(table, message))
            return False
        self.country = possible[0] if possible else ""
        return True

    def _country_of(self, address: Address) -> str | None:
        return country_code(address.country) if address.country else self.country

    def _plain_codes(self, addresses: list[Address]) -> dict[tuple[str, str], str]:
        """By country and text. Lost zeros show only beside the country's other codes."""
        texts: dict[str, set[str]] = {}
        for address in addresses:
            if address.postcode and (country := self._country_of(address)):
                texts.setdefault(country, set()).add(address.postcode)
        codes: dict[tuple[str, str], str] = {}
        for country, own in texts.items():
            ordered = sorted(own)
            plain = with_zeros([plain_code(text, country) for text in ordered], country)
            codes |= {(country, t): code for t, code in zip(ordered, without_stubs(plain, country))}
        return codes

    def _find_one(self, address: Address, codes: dict[tuple[str, str], str]) -> Found:
        if address.point:
            return Found(address.point)
        if (country := self._country_of(address)) is None:
            message = f'"{address.country}" is not a known country. Enter its two-letter code.'
            return Found(problem=message)
        code = codes.get((country, address.postcode), "")
        if code and (point := find_postcode(code, country)) is not None:
            return Found((float(point[0]), float(point[1])), "postcode")
        if found := self._find_town(address, country):
            return found
        if (area := _surrounding_area(code, country)) is not None:
            return Found((float(area[0]), float(area[1])), "area")
        return Found(problem=_not_found(address, countries().get(country, "any country")))

    def _find_town(self, address: Address, country: str) -> Found | None:
        if not (name := address.town or address.name):
            return None
        towns = find_town(name, address.region, country)
        if not towns.candidates:
            return None
        key = f"{name}, {address.region}" if len(address.region) > 1 else name
        city, doubt = towns.candidates[0], ""
        if not towns.is_sure:
            self.doubtful[key] = towns.candidates
            city = towns.candidates[min(self.choices.places.get(key, 0), len(towns.candidates) - 1)]
            doubt = "" if key in self.choices.places or self.choices.accept_places else key
        means = "region" if towns.passes_over_larger else "name"
        return Found((city.lon, city.lat), means, doubt=doubt)

    def _report(self, table: str, addresses: Sequence[Address], found: list[Found]) -> None:
        counts = Counter(one.means for one in found)
        is_stated = any(address.country for address in addresses) or not self.country
        where = "" if is_stated else f" of {countries().get(self.country, self.country)}"
        if by_name := counts["name"] + counts["region"]:
            self.log.note(f"{table}: {by_name:,} were found by name among the cities{where}.")
        if by_code := counts["postcode"]:
            self.log.note(f"{table}: {by_code:,} were found among the postcodes{where}.")
        if strange := [a.postcode for a, one in zip(addresses, found) if one.means == "area"]:
            self.log.warn(
                f"{table}: these postcodes are not known, and were put among those that start "
                f"like them: {words.listing(sorted(set(strange)))}. Check them."
            )
        if smaller := [a for a, one in zip(addresses, found) if one.means == "region"]:
            names = dict.fromkeys(
                ", ".join(filter(None, [a.town or a.name, a.region])) for a in smaller
            )
            self.log.warn(
                f"{table}: by its region, a smaller town of the same name was taken for "
                f"{'; '.join(list(names)[:10])}. Check the map."
            )


def _surrounding_area(code: str, country: str) -> np.ndarray | None:
    if len(set(code)) < 2:  # 00000 and 99999 stand for no address
        return None
    areas = (find_area(code[:n], country) for n in range(len(code) - 1, _SHORTEST_AREA - 1, -1))
    return next((area for area in areas if area is not None), None)


def _not_found(address: Address, where: str) -> str:
    kind = "postcode" if address.postcode else "city"
    text = address.postcode or address.town or address.name
    if text == address.label:
        return f'"{text}" has no coordinates and is not a known {kind} in {where}.'
    return f'"{address.label}" has no coordinates, and "{text}" is not a known {kind} in {where}.'
