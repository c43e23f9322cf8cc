"""How one plan fares on each day of its scenario's history."""

from dataclasses import dataclass
from functools import lru_cache

import numpy as np
import pandas as pd

from postscen.analysis.case import Case
from postscen.analysis.tables import passes_on_too_much, transfer_fill
from postscen.model.costs.loads import ALL_MAIL
from postscen.model.costs.network import NO_HUB
from postscen.model.costs.pricing import price
from postscen.model.result import AVERAGE_DAY_PLAN, Plan
from postscen.model.scenario import ROLES, Scenario

_MOST_DAYS_IN_FLOWS = 2.5  # times the busiest day; flows above that are for a longer period


@dataclass(frozen=True)
class DayRecord:
    """Held against whole capacities, unless the plan was made for the days within `max_fill`."""

    days: tuple[str, ...]
    fits: np.ndarray  # by day
    overloaded: np.ndarray  # [day, hub]: past a hard capacity
    fill: np.ndarray  # [day, hub]: of its fullest capacity; NaN without one
    cost: float | None  # the mean; None if some day's mail cannot be priced
    one_off: float = 0.0  # the part of that which is a share of one-off costs

    @property
    def running_cost(self) -> float | None:
        return None if self.cost is None else self.cost - self.one_off


def has_daily_figures(scenario: Scenario) -> bool:
    """Whether its capacities and costs are for the same period as each day of its history."""
    if not (history := scenario.history) or scenario.planned_days:
        return history is not None
    totals, own = history.office_volumes[0].sum((1, 2)), scenario.flows.sum()
    is_sum = len(totals) > 1 and np.isclose(own, totals.sum())
    is_daily = scenario.settings.period in ("", "day")
    return bool(is_daily and not is_sum and own < _MOST_DAYS_IN_FLOWS * totals.max())


@lru_cache(maxsize=16)
def day_record(case: Case) -> DayRecord | None:
    return record_of(case.scenario, case.priced.plan) if has_daily_figures(case.scenario) else None


@lru_cache(maxsize=16)
def average_days_record(case: Case) -> DayRecord | None:
    """Of the plan that the run found for the average day, in a scenario that plans for the days."""
    stored = case.result.details.get(AVERAGE_DAY_PLAN) if case.result else None
    return (
        record_of(case.scenario, Plan(**stored)) if stored and case.scenario.planned_days else None
    )


def record_of(scenario: Scenario, plan: Plan) -> DayRecord:
    assert scenario.history
    if not scenario.planned_days:
        scenario = scenario.with_settings(plan_for="days", max_fill=1.0)
    history, priced = scenario.history, price(scenario, plan)
    assert history
    overloaded = np.any([priced.is_over(role).any(1) for role in ROLES], axis=0)
    overloaded |= passes_on_too_much(priced)
    fits = ~overloaded.any(1)
    for role, loads in priced.network.loads.items():
        fits &= ~loads.volume[:, ALL_MAIL, priced.hub[role] == NO_HUB].any(1)
    if not np.isfinite(priced.cost):
        fits &= [np.isfinite(price(scenario.on_day(day), plan).cost) for day in history.days]
    fill = np.fmax(*(np.fmax.reduce(priced.fill(role), 1) for role in ROLES))
    fill = np.fmax(fill, transfer_fill(priced))
    cost = priced.cost if priced.priceable else None
    return DayRecord(history.days, fits, overloaded, fill, cost, priced.breakdown.one_off)


def hub_fill_table(case: Case, record: DayRecord) -> pd.DataFrame:
    """The hubs with a limit, the fullest first."""
    hubs = np.flatnonzero(~np.isnan(record.fill).all(0))
    fill = record.fill[:, hubs]
    columns = {
        "Hub": [case.hub_names[hub] for hub in hubs],
        "Average fill": fill.mean(0),
        "Peak fill": fill.max(0),
        "Busiest day": [record.days[day] for day in fill.argmax(0)],
        "Days overloaded": record.overloaded[:, hubs].sum(0),
    }
    return pd.DataFrame(columns).sort_values("Peak fill", ascending=False, ignore_index=True)
