"""The text format of the Australia Post benchmark data, turned into ordinary sheets.

A file holds n, then n coordinate pairs in metres, n × n flows, a number of hubs, and the
collection, trunk and delivery rates. CapL.n, CapT.n, FcostL.n and FcostT.n list a capacity or a
fixed cost for each district.
"""

import re

from postscen.files.containers.sheet import Sheet, make_sheet
from postscen.model.errors import refusal
from postscen.model.scenario import LEGS
from postscen.model.validation import size_faults

COMPANION = re.compile(r"(cap|fcost)[lt]\.\d+", re.IGNORECASE)
_START = re.compile(rb"\s*\d+[ \t]*[\r\n]\s*[-\d.]+[ \t]+[-\d.]+[ \t]*[\r\n]")


def is_australia_post(content: bytes) -> bool:
    return bool(_START.match(content))


def read_australia_post(name: str, content: bytes, companions: dict[str, bytes]) -> list[Sheet]:
    size = int(content.split(None, 1)[0])
    for fault in size_faults(offices=size):
        raise refusal(name, fault.message)
    numbers = _numbers(name, content, 1 + 2 * size + size * size + 4)
    extra = {
        "outbound_capacity" if file.lower().startswith("cap") else "fixed_cost": (
            _numbers(file, listed, size)
        )
        for file, listed in companions.items()
    }
    if len(extra) < len(companions):
        raise refusal(", ".join(companions), "keep one Cap file and one Fcost file at most.")
    ids = [str(number) for number in range(1, size + 1)]
    offices: list[list[object]] = [["id", "name", "x", "y", *extra]]
    flows: list[list[object]] = [["origin", *ids]]
    for index, district in enumerate(ids):
        x, y = numbers[1 + 2 * index : 3 + 2 * index]
        listed = (values[index] for values in extra.values())
        offices.append([district, f"District {district}", x / 1000, y / 1000, *listed])
        first = 1 + 2 * size + index * size
        flows.append([district, *numbers[first : first + size]])
    tariffs = [("tariff", "per_unit_km"), *zip(LEGS, numbers[-3:])]
    return [
        make_sheet(f"{name}: offices", "offices", offices),
        make_sheet(f"{name}: flows", "flows", flows),
        make_sheet(f"{name}: tariffs", "tariffs", tariffs),
    ]


def _numbers(name: str, content: bytes, expected: int) -> list[float]:
    try:
        numbers = [float(word) for word in content.split()]
    except ValueError as error:
        raise refusal(name, f"{error}. An Australia Post file holds only numbers.") from error
    if len(numbers) != expected:
        message = f"it holds {len(numbers):,} numbers, not {expected:,}. Use the whole file."
        raise refusal(name, message)
    return numbers
