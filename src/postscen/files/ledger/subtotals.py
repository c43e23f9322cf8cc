"""The rows of a ledger that are sums of others, whatever they are called."""

from collections.abc import Sequence
from dataclasses import dataclass

from postscen.files.ledger.wording import NO_COST, proposal

_MOST_PARTS = 400


@dataclass(frozen=True)
class Entry:
    name: str
    amount: float
    is_called_total: bool
    rounding: float  # half its last digit


def sums_among(entries: Sequence[Entry]) -> dict[int, list[int]]:
    """By position: the rows straight above or below that add up to it."""
    sums: dict[int, list[int]] = {}
    positions = list(range(len(entries)))
    # A grand total at the end adds up only once the sums that stand above their parts are known.
    for order in (positions, positions[::-1], positions):
        passed: list[int] = []
        for position in order:
            entry = entries[position]
            if position not in sums and (parts := _parts(entry, passed, entries)):
                sums[position] = parts
            if position not in sums and not entry.is_called_total:
                passed.append(position)
    return sums


def _parts(entry: Entry, passed: list[int], entries: Sequence[Entry]) -> list[int]:
    total, rounding, parts = 0.0, entry.rounding, list[int]()
    for position in reversed(passed[-_MOST_PARTS:] if entry.amount else ()):
        parts.append(position)
        total += entries[position].amount
        rounding += entries[position].rounding
        near = min(rounding, 0.002 * abs(entry.amount))
        is_sum = abs(total - entry.amount) <= near + 1e-9 * abs(total)
        if is_sum and (entry.is_called_total or _may_be_sum(entry, [entries[p] for p in parts])):
            return parts
    return []


def _may_be_sum(entry: Entry, parts: list[Entry]) -> bool:
    """Round figures add up by chance: a trunk of 200 is no sum of a collection and a delivery."""
    if sum(bool(part.amount) for part in parts) < 2:
        return False
    own, theirs = proposal(entry.name), {proposal(part.name) for part in parts}
    is_feeder = own == "feeder" and theirs <= {"collection", "delivery", None}
    return own in (None, NO_COST) or is_feeder or bool(theirs & {own, None})
