"""Names too long for a slide, shortened alike wherever they stand."""

import re
from dataclasses import fields, is_dataclass, replace
from typing import Any

import pandas as pd

from postscen.analysis.case import distinct
from postscen.reports.report import Report

LONGEST_NAME, LONGEST_SCENARIO_NAME = 48, 100
_END = 12  # characters kept, as names that start alike often differ there


class ShortNames:
    def __init__(self, report: Report) -> None:
        scenarios = {case.name for case in report.plans} | {s.name for s in report.without_plan}
        limits = dict.fromkeys(sorted(report.names), LONGEST_NAME)
        limits |= dict.fromkeys(scenarios, LONGEST_SCENARIO_NAME)
        long = [name for name, limit in limits.items() if len(name) > limit]
        cut = [f"{name[: limits[name] - 2 * _END].rstrip()}…{name[-_END:]}" for name in long]
        self._short = dict(zip(long, distinct(cut)))
        self._pattern = re.compile("|".join(map(re.escape, sorted(long, key=len, reverse=True))))

    def within(self, value: Any) -> Any:
        """A copy of a text, or of a section with its tables, charts and maps."""
        if not self._short:
            return value
        if isinstance(value, str):
            return self._pattern.sub(lambda found: self._short[found[0]], value)
        if isinstance(value, pd.DataFrame):
            return value.map(self.within).rename(columns=self.within)
        if is_dataclass(value) and not isinstance(value, type):
            own = {field.name: self.within(getattr(value, field.name)) for field in fields(value)}
            return replace(value, **own)
        if isinstance(value, list | tuple):
            return getattr(value, "_make", type(value))(map(self.within, value))
        return value
