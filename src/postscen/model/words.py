"""Numbers and lists as a planner reads them."""

import math
import re
import textwrap
from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import contextmanager
from contextvars import ContextVar

_NOISE = 1e-3  # of the last digit shown, so that a bound of 99.9999999 reads as 100
_left_out: ContextVar[dict[str, tuple[str, ...]] | None] = ContextVar("left out", default=None)


def number(value: float) -> str:
    """Whole numbers with separators from 100 up, and three significant digits below."""
    if math.isinf(value):
        return "unlimited"
    if not (decimals := _decimals(value)):
        return f"{value + 0:,.0f}".replace("-", "−")
    return f"{value:.{decimals}f}".rstrip("0").rstrip(".").replace("-", "−")


def rounded_down(value: float, decimals: int | None = None) -> float:
    """To the digits that `number` shows, for a lower limit that must stay true when it is read."""
    if not math.isfinite(value):
        return value
    scale = 10.0 ** (_decimals(value) if decimals is None else decimals)
    return math.floor(value * scale + _NOISE) / scale


def rounded_up(value: float, decimals: int | None = None) -> float:
    return 0.0 - rounded_down(-value, decimals)


def _decimals(value: float) -> int:
    if abs(value) >= 99.95 or value == 0:
        return 0
    return min(12, 2 - math.floor(math.log10(abs(value))))


def exact(value: float) -> str:
    """An input value, not rounded for display."""
    return "unlimited" if math.isinf(value) else f"{value:,.10g}"


def percent(fraction: float, signed: bool = False) -> str:
    size = abs(fraction)
    digits = 3 if 0 < size < 0.0001 else 2 if 0 < size < 0.01 else 1
    if 1e-5 <= abs(size - 1) < 0.0005:  # a hub that is nearly full, or just over, is not at 100%
        digits = 2 if abs(size - 1) >= 0.0001 else 3
    text = f"{size * 100:,.{digits}f}".rstrip("0").rstrip(".")
    sign = "" if text == "0" else "−" if fraction < 0 else "+" if signed else ""
    return f"{sign}{text}%"


def whole_percent(share: float) -> str:
    """With decimals only where a part would read as nothing, or as the whole."""
    text = f"{share:.0%}"
    return percent(share) if text in ("0%", "-0%", "100%") else text


def rounded_gap(gap: float) -> float:
    """Rounded up, so that the words never claim more than the proof."""
    if not math.isfinite(gap):
        return gap
    step = 1e-5 if gap < 0.0001 else 1e-4 if gap < 0.01 else 1e-3
    return math.ceil(gap / step - 1e-9) * step


def proven_percent(gap: float) -> str:
    return percent(rounded_gap(gap))


def count(amount: int, noun: str) -> str:
    return f"{amount:,} {noun}{'' if amount == 1 else 's'}"


def listing(names: Sequence[str], most: int = 4, last: str = "and") -> str:
    if len(names) > most:
        return and_more(f"{', '.join(names[: most - 1])} {last}", names[most - 1 :])
    return f" {last} ".join(filter(None, [", ".join(names[:-1]), *names[-1:]]))


def and_more(start: str, rest: Sequence[str]) -> str:
    """Ends a list with the count of the rest, and keeps that for a page that can show it."""
    text = f"{start} {len(rest):,} more"
    if (known := _left_out.get()) is not None:
        # Two lists that read the same cannot be told apart later, so neither is opened.
        known[text] = tuple(rest) if known.get(text, tuple(rest)) == tuple(rest) else ()
    return text


@contextmanager
def keeping_left_out() -> Iterator[None]:
    token = _left_out.set({})
    try:
        yield
    finally:
        _left_out.reset(token)


def left_out() -> dict[str, tuple[str, ...]]:
    """The rest of each list that was cut short within `keeping_left_out`, by its text."""
    return {text: rest for text, rest in (_left_out.get() or {}).items() if rest}


def is_abridged(text: str) -> bool:
    return re.search(r"\b(and|or) [\d,]+ more\b", text) is not None


def rows(numbers: Iterable[int]) -> str:
    """Row numbers in rising order, with runs as "4 to 9"."""
    runs: list[list[int]] = []
    for number in numbers:
        if runs and number == runs[-1][1] + 1:
            runs[-1][1] = number
        else:
            runs.append([number, number])
    texts = [str(first) if first == last else f"{first} to {last}" for first, last in runs[:4]]
    if more := sum(last - first + 1 for first, last in runs[4:]):
        texts.append(f"{more:,} more")
    return listing(texts, 5)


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


def share_met(fraction: float) -> str:
    """Rounded down, so that 100% means all."""
    return percent(math.floor(fraction * 1000 + 1e-9) / 1000)


def co2(kg: float) -> str:
    return f"{number(kg / 1000)} t" if kg >= 1000 else f"{number(kg)} kg"


def nearest(value: float) -> int:
    """Halves go up, as people expect; `round` takes them to the even number."""
    return math.floor(value + 0.5)


def rough(value: float, digits: int = 3, rounding: Callable[[float], int] = nearest) -> str:
    """For a headline: 249,000, or 4.06 million. A limit is rounded with `math.floor` or `ceil`."""
    if not value or not math.isfinite(value):
        return number(value)
    step = 10.0 ** (math.floor(math.log10(abs(value))) - digits + 1)
    return compact(rounding(round(value / step, 5)) * step)


def shortened(text: str, longest: int) -> str:
    """Cut between words. A first word that is too long stays whole."""
    if len(text) <= longest:
        return text
    kept = textwrap.wrap(text, longest - 1, break_long_words=False, break_on_hyphens=False)[0]
    return text if kept == text else kept.rstrip(" ,;:→") + "…"
