"""Offices made from the addresses in the rows: one for each place, or for each group of them."""

from collections import Counter
from collections.abc import Hashable, Sequence

import numpy as np
import pandas as pd

from postscen.files.choices import GROUP
from postscen.files.containers.sheet import combinations
from postscen.files.log import Question
from postscen.files.places.address import Address
from postscen.files.places.ends import LEFT_OUT, Ends
from postscen.geo.cities import country_code, fold
from postscen.geo.postcodes import without_stubs
from postscen.geo.towns import KM_PER_DEGREE, country_at, km_between, main_town_near
from postscen.model import words
from postscen.model.scenario import Office
from postscen.model.schema.columns import MOST_OFFICES

USUAL_MOST_OFFICES = 1000  # unless the user asks for more; these still solve in seconds
NO_GROUPS = "none"

_NAMESAKE_KM = 100
_SQUARES_KM = 5, 10, 25, 50, 100, 200, 500, 1000


def offices_from(ends: Ends, points: np.ndarray, country: str) -> tuple[list[Office], np.ndarray]:
    """With each address's office. `points` holds NaN for those that were not found."""
    is_found = ~np.isnan(points[:, 0])
    codes = ends.plain_codes(country)
    keys = _place_keys(ends.addresses, codes, points)
    places = len({key for key, found in zip(keys, is_found) if found})
    has_codes = ends.share(np.array([bool(code) for code in codes])) > 0.5
    if has_codes and (length := _ask_length(ends, codes, is_found, places)):
        usable = without_stubs(codes, country)
        starts = [
            _start(code, length) if found or len(set(code)) > 1 else ""  # 00000 is no address
            for code, found in zip(usable, is_found)
        ]
        return _by_postcode(ends, starts, points, country)
    if not has_codes and (km := _ask_squares(ends, points[is_found], places)):
        keys = list(map(tuple, _squares(np.nan_to_num(points), km).tolist()))
        keys = [key if found else None for key, found in zip(keys, is_found)]
        office_of, centres = _gathered(keys, points, ends.volumes)
        return _sorted(*_named_by_town(centres, country), centres, office_of)
    office_of, centres = _gathered(keys, points, ends.volumes)
    busiest = _busiest(office_of, ends.volumes)
    ids, names = _named_by_town(centres, country) if not ends.are_named else ([""] * places,) * 2
    named = [
        _id_and_name(ends.addresses[at], codes[at], *rest) for at, *rest in zip(busiest, ids, names)
    ]
    ids, names = _told_apart(named, [ends.addresses[at] for at in busiest])
    return _sorted(ids, names, centres, office_of)


def centres_of(office_of: np.ndarray, points: np.ndarray, volumes: np.ndarray) -> np.ndarray:
    """Each office's centre of volume, or NaN if none of its addresses was found."""
    usable = (office_of != LEFT_OUT) & ~np.isnan(points[:, 0])
    offices, count = office_of[usable], int(office_of.max()) + 1
    weights = volumes[usable] + 1e-9 * (volumes.mean() or 1)
    sums = [np.bincount(offices, weights * axis, count) for axis in points[usable].T]
    with np.errstate(invalid="ignore"):
        return np.asarray(
            np.column_stack(sums) / np.bincount(offices, weights, count)[:, None]
        ).round(6)


def _by_postcode(
    ends: Ends, starts: list[str], points: np.ndarray, country: str
) -> tuple[list[Office], np.ndarray]:
    """A code that is not known still belongs to the group that it starts with."""
    abroad = [country_code(address.country) or "" for address in ends.addresses]
    if len(set(abroad) - {""}) > 1:
        starts = [start and f"{code or country}-{start}" for code, start in zip(abroad, starts)]
    office_of, centres = _gathered(starts, points, ends.volumes)
    ids = [starts[at] for at in _busiest(office_of, ends.volumes)]
    names = [f"{id_} {town}".strip() for id_, town in zip(ids, _towns_at(centres, country))]
    return _sorted(ids, names, centres, office_of)


def _ask_length(ends: Ends, codes: list[str], is_found: np.ndarray, places: int) -> int:
    """How many first characters make a group; 0 for no groups."""
    known = {code for code, found in zip(codes, is_found) if found and code}
    lengths = range(1, max(map(len, known), default=0) + 1)
    counts = {str(n): len({_start(code, n) for code in known}) for n in lengths}
    given = ends.table.log.answers.get(GROUP, "")
    if given.isdigit() and int(given) > len(lengths):
        counts[given] = len(known)
    titles = {key: f"The first {words.count(int(key), 'character')}" for key in counts}
    text = "Which postcodes are to share an office?"
    answer = _ask(ends, GROUP, text, titles | {NO_GROUPS: "None"}, counts | {NO_GROUPS: places})
    return 0 if answer == NO_GROUPS else int(answer)


def _ask_squares(ends: Ends, points: np.ndarray, places: int) -> int:
    """The side of the squares that make a group; 0 for no groups."""
    if places <= 50 and "flows.squares" not in ends.table.log.answers:
        return 0
    counts = {
        str(km): len(combinations(list(_squares(points, km).T))[0]) for km in _SQUARES_KM[::-1]
    }
    titles = {key: f"Those in a square of {key} km" for key in counts} | {NO_GROUPS: "None"}
    text = "Which places are to share an office?"
    answer = _ask(ends, "flows.squares", text, titles, counts | {NO_GROUPS: places})
    return 0 if answer == NO_GROUPS else int(answer)


def _ask(ends: Ends, key: str, text: str, titles: dict[str, str], counts: dict[str, int]) -> str:
    """`counts` has the offices that each answer gives, from the coarsest to no groups."""
    table, places = ends.table, counts[NO_GROUPS]
    possible = {answer: count for answer, count in counts.items() if count <= MOST_OFFICES}
    options = {a: f"{titles[a]}: {words.count(count, 'office')}" for a, count in possible.items()}
    usual = [answer for answer, count in counts.items() if count <= USUAL_MOST_OFFICES]
    default = usual[-1] if usual else next(iter(counts))
    option = "--group N" if key == GROUP else ""
    question = Question(key, text, options, default=default, option=option)
    if default == NO_GROUPS and key not in table.log.answers:
        table.log.answer(question)  # offered, though there is no doubt
        return default
    sizes = {answer: f"{count:,}" for answer, count in counts.items() if answer != NO_GROUPS}
    doubt = (
        f"the rows name {words.count(places, 'place')}, which were made "
        f"{words.count(counts[default], 'office')}. Groups by "
        f"{words.listing(list(sizes), len(sizes), 'or')} {'characters' if option else 'km'} give "
        f"{words.listing(list(sizes.values()), len(sizes), 'or')}."
    )
    return table.decide(question, doubt) or default


def _start(code: str, length: int) -> str:
    return code[:length].strip()


def _squares(points: np.ndarray, km: int) -> np.ndarray:
    north = np.floor(points[:, 1] * KM_PER_DEGREE / km)
    shrink = np.cos(np.radians((north + 0.5) * km / KM_PER_DEGREE))
    return np.column_stack([np.floor(points[:, 0] * shrink * KM_PER_DEGREE / km), north])


def _place_keys(addresses: list[Address], codes: list[str], points: np.ndarray) -> list[Hashable]:
    """Addresses of one name are one place, unless they lie far apart."""
    keys: list[Hashable] = []
    namesakes: dict[str, list[np.ndarray]] = {}
    for address, code, point in zip(addresses, codes, points):
        name = fold(address.name) or code or fold(address.town)
        if point[0] != point[0]:
            keys.append(None)
        elif not name:
            keys.append((round(point[0], 4), round(point[1], 4)))
        else:
            seen = namesakes.setdefault(name, [point])
            near = (
                at
                for at, other in enumerate(seen)
                if other is point or km_between(other, point) < _NAMESAKE_KM
            )
            if (number := next(near, len(seen))) == len(seen):
                seen.append(point)
            keys.append((name, number))
    return keys


def _gathered(
    keys: Sequence[Hashable], points: np.ndarray, volumes: np.ndarray
) -> tuple[np.ndarray, np.ndarray]:
    """Each address's office and each office's centre. A key that nothing locates is left out."""
    located = dict.fromkeys(key for key, lon in zip(keys, points[:, 0]) if key and lon == lon)
    numbers: dict[Hashable, int] = {key: number for number, key in enumerate(located)}
    office_of = np.array([numbers.get(key, LEFT_OUT) for key in keys])
    return office_of, centres_of(office_of, points, volumes)


def _busiest(office_of: np.ndarray, volumes: np.ndarray) -> list[int]:
    """Each office's busiest address."""
    by_office = pd.Series(volumes).groupby(office_of).idxmax()
    return [int(address) for address in by_office.drop(LEFT_OUT, errors="ignore")]


def _towns_at(centres: np.ndarray, country: str) -> list[str]:
    country = country or country_at(centres)
    return [main_town_near(centre, country) for centre in centres]


def _named_by_town(centres: np.ndarray, country: str) -> tuple[list[str], list[str]]:
    ids = [f"P{number:0{len(str(len(centres)))}}" for number in range(1, len(centres) + 1)]
    return ids, [f"{id_} {town}".strip() for id_, town in zip(ids, _towns_at(centres, country))]


def _id_and_name(address: Address, code: str, number: str, near_town: str) -> tuple[str, str]:
    if address.name:
        is_code = address.town and fold(address.town) != fold(address.name)
        return address.name, f"{address.name} {address.town}" if is_code else ""
    if code:
        return code, f"{code} {address.town or near_town.removeprefix(number).strip()}".strip()
    return (address.town, "") if address.town else (number, near_town)


def _told_apart(
    named: list[tuple[str, str]], addresses: list[Address]
) -> tuple[list[str], list[str]]:
    """Namesakes get their region, or else a number."""
    uses, taken = Counter(fold(id_) for id_, _ in named), Counter[str]()
    ids = []
    for (id_, _), address in zip(named, addresses):
        if uses[fold(id_)] > 1 and (where := address.region or address.country):
            id_ = f"{id_}, {where}"
        taken[id_] += 1
        ids.append(id_ if taken[id_] == 1 else f"{id_} ({taken[id_]})")
    return ids, [name for _, name in named]


def _sorted(
    ids: list[str], names: list[str], centres: np.ndarray, office_of: np.ndarray
) -> tuple[list[Office], np.ndarray]:
    order = sorted(range(len(ids)), key=ids.__getitem__)
    offices = [Office(ids[at], names[at], *centres[at, ::-1].tolist()) for at in order]
    return offices, np.append(np.argsort(order), LEFT_OUT)[office_of]
