"""Where a postcode is, and which country a list of them is from."""

import re
from bisect import bisect_left
from collections import Counter
from collections.abc import Sequence

import numpy as np

from postscen.geo.postal_data import code_shapes, columns_of

_COUNTRY_MARK = re.compile(r"[A-Z]{1,2} ?- ?(?=\d{4})")  # as in D-10115
_BRITISH = re.compile(r"([A-Z]{1,2}\d[A-Z\d]?) *(\d[A-Z]{2})")
_BRITISH_SECTOR = re.compile(r"([A-Z]{1,2}\d[A-Z\d]?) +(\d)")
_SAMPLE = 300


def plain_code(text: str, country: str = "") -> str:
    """Capitals and digits alone. A British code keeps its space, as B1 1 is not in B11."""
    code = text.strip().upper().partition(" CEDEX")[0]
    if british := _BRITISH.fullmatch(code) or _BRITISH_SECTOR.fullmatch(code):
        return " ".join(british.groups())
    if mark := _COUNTRY_MARK.match(code):
        code = code[mark.end() :]
    code = re.sub(r"[\W_]", "", code.removesuffix(".0"))
    rest = code.removeprefix(country)
    return rest if rest.isdigit() and len(rest) > 2 else code


def shape_of(code: str) -> str:
    return re.sub(r"\d", "9", re.sub(r"[A-Z]", "A", code))


def with_zeros(codes: Sequence[str], country: str = "") -> list[str]:
    """Puts back the leading zeros that a spreadsheet drops: among 10115 and 80331, 1067 is 01067.

    Codes that are all short are taken for the first characters of longer ones, unless the country
    knows them with a zero in front.
    """
    lengths = Counter(len(code) for code in set(codes) if code.isdigit())
    if not lengths:
        return list(codes)
    width = lengths.most_common(1)[0][0]
    usual = len(code_shapes().get(country, [""])[0])
    if lengths[usual] and usual > width - 3:
        width = max(usual, width) if width > usual + 2 else usual
    elif lengths[width + 1] > 0.05 * lengths.total():
        width += 1
    elif width == usual - 1 and _known_share([f"0{code}" for code in codes], country) > 0.95:
        width = usual
    if lengths[usual] and width > usual + 2:  # such as ZIP+4 beside plain ZIP codes
        return [_filled(_filled(code, usual), width) for code in codes]
    return [_filled(code, width) for code in codes]


def without_stubs(codes: Sequence[str], country: str) -> list[str]:
    """Blanks a 1 among whole codes, where it is a slip and not the area of all that start so."""
    whole = len(code_shapes().get(country, [""])[0])
    if sum(len(code) >= whole for code in codes) <= len(codes) / 2:
        return list(codes)
    return ["" if code.isdigit() and len(code) < whole - 2 else code for code in codes]


def find_postcode(code: str, country: str) -> np.ndarray | None:
    """Its lon and lat. The first characters of codes give the middle of those codes."""
    (codes, *_), points = columns_of(country, "postcodes")
    for known in _ways_to_know(code, country):
        at = bisect_left(codes, known)
        if codes[at : at + 1] == [known]:
            return np.asarray(points[at])
    return find_area(code, country)


def find_area(start: str, country: str) -> np.ndarray | None:
    """The middle of the codes that start so."""
    (codes, *_), points = columns_of(country, "postcodes")
    first, last = bisect_left(codes, start), bisect_left(codes, f"{start}~")
    if start.isalpha() and country == "GB":  # the area B does not hold BA1
        last = bisect_left(codes, f"{start}:")
    return np.median(points[first:last], 0) if start and last > first else None


def likely_countries(texts: Sequence[str]) -> list[tuple[str, float]]:
    """Each country that knows most of these codes, with the share that it knows. Best first."""
    distinct = sorted(set(texts) - {""})
    sample = distinct[:: len(distinct) // _SAMPLE + 1]
    shapes = Counter(shape_of(code) for code in with_zeros([plain_code(t) for t in sample]))
    if not shapes:
        return []
    usual, found = shapes.most_common(1)[0][0], []
    for country, known in code_shapes().items():
        if any(usual.startswith(shape) or shape.startswith(usual) for shape in known):
            codes = with_zeros([plain_code(text, country) for text in sample], country)
            same_shape = usual in known or (
                country in _LONGER_IN_USE and len(usual) > len(known[0])
            )
            found.append((country, _known_share(codes, country) * (1 if same_shape else 0.7)))
    return sorted((pair for pair in found if pair[1] > 0.5), key=lambda pair: -pair[1])


# The codes in use are longer than the ones that GeoNames lists.
_LONGER_IN_USE = {"AR", "CA", "GB", "GG", "IE", "IM", "JE", "MT", "NL", "US"}


def _ways_to_know(code: str, country: str) -> list[str]:
    if " " in code:
        return [code, code.partition(" ")[0]]
    if country == "BR" and len(code) > 4:  # a town is listed by its first code
        return [code[:length].ljust(8, "0") for length in (8, 5, 4, 3, 2)]
    if country == "AR":
        return [code, code[1:5]]
    if country in _LONGER_IN_USE and country != "GB":
        return [code, code[: len(code_shapes()[country][0])]]
    return [code]


def _known_share(codes: Sequence[str], country: str) -> float:
    sample = codes[:: len(codes) // _SAMPLE + 1]
    return sum(find_postcode(code, country) is not None for code in sample) / len(sample)


def _filled(code: str, width: int) -> str:
    return code.zfill(width) if code.isdigit() and len(code) >= width - 2 else code
