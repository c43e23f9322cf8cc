"""The text format of the Australia Post benchmark data, turned into ordinary sheets.

A file holds n, then n coordinate pairs in metres and n × n flows. There may follow a number of
hubs; the collection, trunk and delivery rates; and a fixed cost and a capacity for each district.
CapL.n, CapT.n, FcostL.n and FcostT.n hold those two lists as files of their own.
"""

import re
from itertools import product

from postscen.files.containers.sheet import Sheet, make_sheet
from postscen.files.log import Log, Question
from postscen.model.errors import Fault, refusal
from postscen.model.scenario import LEGS
from postscen.model.schema.validation import size_faults

USUAL_RATES = 3.0, 0.75, 2.0
COMPANION = re.compile(r"(cap|fcost)[lt]\.\d+", re.IGNORECASE)
_CAPACITY, _FIXED_COST = "outbound_capacity", "fixed_cost"
_WHOLE = "Use the whole file."
_START = re.compile(rb"\s*\d+[ \t]*[\r\n]\s*[-\d.]+[ \t]+[-\d.]+[ \t]*[\r\n]")


def is_australia_post(content: bytes) -> bool:
    return bool(_START.match(content))


def read_australia_post(
    name: str, content: bytes, companions: dict[str, bytes], log: Log
) -> list[Sheet]:
    size = int(content.split(None, 1)[0])
    for fault in size_faults(offices=size):
        raise refusal(name, fault.message)
    numbers = _numbers(name, content)
    log.benchmark_hubs, rates, lists = _appendix(name, numbers, size)
    if not rates:
        rates = list(USUAL_RATES)
        log.warn(f"{name} has no rates, so the benchmark's usual 3, 0.75 and 2 were used.")
    extra = _appended_columns(name, lists, log)
    for file, companion in companions.items():
        column = _CAPACITY if file.lower().startswith("cap") else _FIXED_COST
        if column in extra:
            raise refusal(file, f"{column} is given twice. Keep one Cap list and one Fcost list.")
        extra[column] = _numbers(file, companion)
        if len(extra[column]) != size:
            raise refusal(file, f"it holds {len(extra[column]):,} numbers, not {size:,}. {_WHOLE}")
    ids = [str(number) for number in range(1, size + 1)]
    offices: list[list[object]] = [["id", "name", "x", "y", *extra]]
    flows: list[list[object]] = [["origin", *ids]]
    for index, district in enumerate(ids):
        x, y = numbers[1 + 2 * index : 3 + 2 * index]
        listed = (values[index] for values in extra.values())
        offices.append([district, f"District {district}", x / 1000, y / 1000, *listed])
        first = 1 + 2 * size + index * size
        flows.append([district, *numbers[first : first + size]])
    tariffs = [("tariff", "per_unit_km"), *zip(LEGS, rates)]
    return [
        make_sheet(f"{name}: offices", "offices", offices),
        make_sheet(f"{name}: flows", "flows", flows),
        make_sheet(f"{name}: tariffs", "tariffs", tariffs),
    ]


def _appendix(
    name: str, numbers: list[float], size: int
) -> tuple[int, list[float], list[list[float]]]:
    """The number of hubs and the rates, if any, and the lists of a number for each district."""
    rest = len(numbers) - (1 + 2 * size + size * size)
    for opening, lists in product((4, 3, 1, 0), range(3)):  # with hubs and rates, or without
        if rest == opening + lists * size:
            first = len(numbers) - lists * size
            rates = numbers[first - 3 : first] if opening >= 3 else []
            hubs = int(numbers[first - opening]) if opening in (1, 4) else 0
            return hubs, rates, [numbers[at : at + size] for at in range(first, len(numbers), size)]
    expected = len(numbers) - rest + 4
    raise refusal(name, f"it holds {len(numbers):,} numbers, not {expected:,}. {_WHOLE}")


def _appended_columns(name: str, lists: list[list[float]], log: Log) -> dict[str, list[float]]:
    """Of two lists, the first is taken for the fixed costs only if it is much the larger."""
    columns = [_FIXED_COST, _CAPACITY]
    if len(lists) == 1 or (lists and sum(lists[0]) < 2 * sum(lists[1])):
        options = {"fixed-costs": "Fixed costs", "capacities": "Capacities"}
        question = Question("first-list", "What is the first list after the rates?", options)
        doubt = Fault(name, "it ends with a number for each district, with nothing to say what of.")
        if log.decide(question, doubt) == "capacities":
            columns.reverse()
    elif lists:
        log.note(f"{name}: its last two lists were read as fixed costs and capacities.")
    return dict(zip(columns, lists))


def _numbers(name: str, content: bytes) -> list[float]:
    try:
        return [float(word) for word in content.split()]
    except ValueError as error:
        raise refusal(name, f"{error}. An Australia Post file holds only numbers.") from error
