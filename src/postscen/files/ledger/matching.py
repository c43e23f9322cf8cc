"""Each line of a ledger, with the part of the cost that it goes to."""

import re
from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass, replace

from postscen.files.ledger import LEDGER
from postscen.files.ledger.amounts import Row
from postscen.files.ledger.subtotals import Entry, sums_among
from postscen.files.ledger.wording import DETAIL, FEEDER, MATCHES, NO_COST, proposal
from postscen.files.log import Question
from postscen.files.recognition.block import Block
from postscen.model import words
from postscen.model.result import COST_PARTS, NOT_MODELLED
from postscen.model.scenario import Actual, Settings

LINE_KEY = f"{LEDGER}.line."


@dataclass(frozen=True)
class Line:
    name: str
    cost: float  # a period
    match: str  # a key of MATCHES
    key: str  # of its question
    is_guess: bool  # its words fit no part, and the user has not said


def matched_lines(table: Block, rows: Sequence[Row], costs: Sequence[float]) -> list[Line]:
    """Rows of one name and proposal are one line."""
    proposals = _proposals(table, rows)
    groups = Counter(name for name, _ in {(row.name, row.group) for row in rows})
    totals: dict[tuple[str, str | None], float] = {}
    for row, cost, proposed in zip(rows, costs, proposals):
        is_shared = groups[row.name] > 1 and row.group
        name = f"{row.group}: {row.name}" if is_shared else row.name
        totals[name, proposed] = totals.get((name, proposed), 0.0) + cost
    _warn_of_repeats(table, [row for row, part in zip(rows, proposals) if part != NO_COST])
    lines, keys = [], Counter[str]()
    for (name, proposed), cost in totals.items():
        key = LINE_KEY + "-".join(re.findall(r"[^\W_]+", name.casefold()))
        keys[key] += 1
        key += f"-{keys[key]}" if keys[key] > 1 else ""
        question = Question(key, f"What is “{name}”?", MATCHES, default=proposed or NOT_MODELLED)
        answer = table.log.answer(question)
        if answer is None and key in table.log.answers:
            table.decide(question, "")
        match = answer or proposed or NOT_MODELLED
        lines.append(Line(name, cost, match, key, is_guess=not (answer or proposed)))
    _warn_of_twins(table, lines)
    return _as_costs(table, lines)


def actuals_of(table: Block, lines: Sequence[Line], settings: Settings) -> tuple[Actual, ...]:
    costs: dict[str, float] = {}
    for line in lines:
        parts = ("collection", "delivery") if line.match == FEEDER else (line.match,)
        for part in parts:
            costs[part] = costs.get(part, 0.0) + line.cost / len(parts)
    _report(table, lines, settings)
    if not costs.keys() & set(COST_PARTS):
        table.fault("no line is matched to a part of the cost. Match at least one.")
    for part in COST_PARTS:
        if costs.get(part, 0.0) < 0:
            table.fault(
                f"the lines of {part} add up to less than 0. Check their signs and matches."
            )
    items = (*COST_PARTS, *([NOT_MODELLED] if costs.get(NOT_MODELLED, 0.0) > 0 else []))
    return tuple(Actual(part, float(f"{costs[part]:.12g}")) for part in items if part in costs)


def _proposals(table: Block, rows: Sequence[Row]) -> list[str | None]:
    entries = [_entry(row) for row in rows]
    sums, name = sums_among(entries), table.sheet.name
    parents = {part: total for total, parts in _largest_first(sums) for part in parts}
    proposals: list[str | None] = []
    for position, row in enumerate(rows):
        parent = rows[parents[position]].name if position in parents else ""
        is_sum = position in sums or row.is_called_total
        proposals.append(NO_COST if is_sum else _in_context(row.name, f"{row.group} {parent}"))
        if position in sums and not row.is_called_total and proposal(row.name) != NO_COST:
            others = words.rows(sorted(rows[part].number for part in sums[position]))
            table.log.warn(
                f'{name}: "{row.name}" is the sum of row {others}, so it is not counted.'
            )
        elif is_sum and position not in sums and _should_add_up(row):
            table.log.warn(
                f'{name}: "{row.name}" in row {row.number} is not counted, but it is no sum of the '
                "rows beside it. Check for lost or doubled lines."
            )
    return proposals


def _largest_first(sums: dict[int, list[int]]) -> list[tuple[int, list[int]]]:
    return sorted(sums.items(), key=lambda pair: -len(pair[1]))


def _should_add_up(row: Row) -> bool:
    is_detail = re.match(DETAIL, row.name.casefold())
    return not is_detail and proposal(row.name) != NO_COST


def _in_context(name: str, group: str) -> str | None:
    """ "Rent" under "Depots" is no hub's, and "Diesel" under "Linehaul" is the trunk's."""
    own, together = proposal(name), proposal(f"{group} {name}".strip())
    if together in (NOT_MODELLED, NO_COST) and proposal(group) != NO_COST:
        return together
    if proposal(group) == NO_COST and not re.search(
        "cost|expens|profit|ebit", group, re.IGNORECASE
    ):
        return NO_COST
    return own or (None if together == NO_COST else together)


def _entry(row: Row) -> Entry:
    values = [figure.value for figure in row.figures]
    digits = max(len(f"{value:.6f}".rstrip("0").partition(".")[2]) for value in values)
    return Entry(row.name, sum(values), row.is_called_total, len(values) * 0.5 / 10**digits)


def _warn_of_repeats(table: Block, rows: Sequence[Row]) -> None:
    seen = Counter((row.name, row.group, row.figures[0].column.key) for row in rows)
    if names := dict.fromkeys(f'"{name}"' for (name, *_), count in seen.items() if count > 1):
        message = f"the rows of {words.listing(list(names))} were added up, as there are several."
        table.log.warn(f"{table.sheet.name}: {message} Check that none is there twice.")


def _warn_of_twins(table: Block, lines: Sequence[Line]) -> None:
    """A subtotal of one line cannot be told from a second line."""
    counted = [line for line in lines if line.cost and line.match not in (NO_COST, NOT_MODELLED)]
    seen = Counter((line.match, line.cost) for line in counted)
    if twins := [line for line in counted if seen[line.match, line.cost] > 1]:
        table.log.warn(
            f"{table.sheet.name}: each of {_names(twins)} has the same amount as another, and all "
            "are counted. Match any that is a subtotal to No cost."
        )


def _as_costs(table: Block, lines: list[Line]) -> list[Line]:
    """Some ledgers show what is spent as negative."""
    counted = [line for line in lines if line.match not in (NO_COST, NOT_MODELLED)]
    if sum(line.cost for line in counted) < 0:
        table.log.note(f"{table.sheet.name}: negative amounts were read as costs.")
        lines = [replace(line, cost=0.0 - line.cost) for line in lines]
    if credits := [f'"{ln.name}"' for ln in lines if ln.cost < 0 and ln.match != NO_COST]:
        message = f"the sign of {words.listing(credits)} is unlike the others', so it is a credit."
        table.log.warn(f"{table.sheet.name}: {message}")
    return lines


def _report(table: Block, lines: Sequence[Line], settings: Settings) -> None:
    log, sheet = table.log, table.sheet.name
    matched = [
        f"{_names(own)} → {meaning.split(':')[0].lower()}"
        for match, meaning in MATCHES.items()
        if (own := [line for line in lines if line.match == match and not line.is_guess])
    ]
    if matched:
        log.note(f"{sheet}: {'; '.join(matched)} (--answer {lines[0].key}=PART, and so on).")
    if guesses := [line for line in lines if line.is_guess and line.cost]:
        cost = settings.money_per_period(sum(line.cost for line in guesses))
        log.warn(
            f"{sheet}: no part of the cost fits {_names(guesses)}, so {cost} is left out as not "
            f"modelled. Match what belongs in the model (--answer {guesses[0].key}=PART)."
        )


def _names(lines: Sequence[Line]) -> str:
    return words.listing([f'"{line.name}"' for line in lines], 12)
