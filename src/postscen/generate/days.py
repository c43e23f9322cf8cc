"""A synthetic history: a weekly pattern, regional noise and one peak."""

from collections.abc import Iterator
from datetime import date, timedelta

import numpy as np

from postscen.model.history import History

FIRST_DAY = date(2026, 3, 2)  # a Monday
WEEK = (1.1, 1.08, 1.03, 1.0, 1.06, 0.92, 0.81)  # of the average day
PEAK, PEAK_AT = (1.08, 1.2, 1.1), 0.6  # three days' factors, and where in the period they lie
OFFICE_NOISE = 0.07


def synthetic_history(flows: np.ndarray, days: int, random: np.random.Generator) -> History:
    factors = np.resize(WEEK, days)
    peak = factors[int(PEAK_AT * days) :][: len(PEAK)]
    peak *= PEAK[: len(peak)]
    decimals = max(0, 2 - int(np.floor(np.log10(flows.mean()))))

    def each_day() -> Iterator[tuple[str, np.ndarray]]:
        for number, factor in enumerate(factors):
            noise = np.outer(*random.lognormal(0, OFFICE_NOISE, (2, len(flows))))
            yield str(FIRST_DAY + timedelta(number)), (flows * noise * factor).round(decimals)

    return History.of(each_day())
