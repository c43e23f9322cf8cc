"""Numbers and lists as a planner reads them."""

import math
from collections.abc import Sequence


def number(value: float) -> str:
    """Whole numbers with separators from 100 up, and three significant digits below."""
    if math.isinf(value):
        return "unlimited"
    if abs(value) >= 99.95 or value == 0:
        return f"{value + 0:,.0f}".replace("-", "−")
    digits = min(12, 2 - math.floor(math.log10(abs(value))))
    return f"{value:.{digits}f}".rstrip("0").rstrip(".").replace("-", "−")


def exact(value: float) -> str:
    """An input value, not rounded for display."""
    return "unlimited" if math.isinf(value) else f"{value:,.10g}"


def percent(fraction: float, signed: bool = False) -> str:
    size = abs(fraction)
    digits = 3 if 0 < size < 0.0001 else 2 if 0 < size < 0.01 else 1
    text = f"{size * 100:,.{digits}f}".rstrip("0").rstrip(".")
    sign = "" if text == "0" else "−" if fraction < 0 else "+" if signed else ""
    return f"{sign}{text}%"


def proven_percent(gap: float) -> str:
    """A gap rounded up, so that the words never claim more than the proof."""
    step = 1e-5 if gap < 0.0001 else 1e-4 if gap < 0.01 else 1e-3
    return percent(math.ceil(gap / step - 1e-9) * step)


def count(amount: int, noun: str) -> str:
    return f"{amount:,} {noun}{'' if amount == 1 else 's'}"


def listing(names: Sequence[str], most: int = 4) -> str:
    if len(names) > most:
        return f"{', '.join(names[: most - 1])} and {len(names) - most + 1:,} more"
    return " and ".join(filter(None, [", ".join(names[:-1]), *names[-1:]]))


def duration(seconds: float) -> str:
    if seconds < 120:
        return f"{seconds:.{2 if seconds < 1 else 1 if seconds < 10 else 0}f} s"
    return f"{seconds / 60:.0f} min"


def compact(value: float) -> str:
    """For figures too long to take in, such as 1.25 billion."""
    for size, name in ((1e12, "trillion"), (1e9, "billion"), (1e6, "million")):
        if abs(value) >= size:
            return f"{number(value / size)} {name}"
    return number(value)
