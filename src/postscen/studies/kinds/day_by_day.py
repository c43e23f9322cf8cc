"""The standing plan on each day of the history, against a new plan for that day.

Re-planning each day is worth what it adds to the best single plan. Three single plans are tried:
today's, the one for the scenario's own flows, and the commonest daily plan. A better one may exist,
so the gain is an upper estimate. It counts only the days on which that plan keeps every rule, since
an overloaded plan uses capacity that it does not pay for. `max_moves` counts from today's plan on
each day.
"""

from collections import Counter
from collections.abc import Iterator, Sequence
from functools import cached_property

import numpy as np
import pandas as pd

from postscen.analysis.case import Case, distinct_names, names_by_id
from postscen.analysis.claims.claim import Statement, joined
from postscen.analysis.claims.days import HUBS_WERE_FREE, Day, days_statement, overloads_title
from postscen.analysis.claims.studies import no_baseline_statement
from postscen.analysis.linehaul_changes import LinehaulChanges
from postscen.charts.shapes import Bars
from postscen.model import words
from postscen.model.changes import Change, SetHubStatus, UseDay
from postscen.model.costs.pricing import cost_if_feasible, current_plan, price
from postscen.model.errors import refusal
from postscen.model.open_today import hubs_open_today
from postscen.model.result import Plan
from postscen.model.scenario import ROLES, HubStatus, Scenario
from postscen.model.tariff import SLACK
from postscen.model.variants.variant import Variant
from postscen.studies.design import Design, Point
from postscen.studies.kinds.day_charts import daily_gains, overload_heat
from postscen.studies.kinds.one_off_terms import share_note
from postscen.studies.study import BASELINE, Detail, Study


class DayByDayStudy(Study):
    """The standing plan is today's, or without one the best for the scenario's own flows."""

    title = "Day by day"
    question = "Does the plan hold on each day, and what is daily re-planning worth?"
    needs_baseline = shares_plans = False
    lists_changes = True

    @classmethod
    def suits(cls, scenario: Scenario) -> bool:
        return scenario.history is not None

    @classmethod
    def what_ifs(cls, design: Design, scenario: Scenario) -> Iterator[Point]:
        if not scenario.history:
            raise refusal(
                "history", "there are no days. Add a history table, or dates to the flows."
            )
        for day in scenario.history.days:
            yield Point(f"Day {day}" if day.isdigit() else day, (UseDay(day=day),), day)

    @classmethod
    def inputs(cls, scenario: Scenario) -> tuple[object, ...]:
        return scenario.fingerprint, current_plan(scenario), scenario.history

    def start(self) -> Plan | None:
        """The standing plan."""
        return current_plan(self.scenario) if self.scenario.current else super().start()

    @property
    def standing_name(self) -> str:
        own = "every day" if self.scenario.planned_days else "the scenario's own flows"
        return "today's plan" if self.scenario.current else f"the plan for {own}"

    def changes_of(self, number: int) -> tuple[Change, ...]:
        """A hub cannot be opened or closed for a day."""
        point_changes, usual = self.points[number].changes, self._usual_plan
        # With no plan, every site would be opened, which may cost or be barred.
        if number == BASELINE or (usual is None and self.scenario.counts_openings):
            return point_changes
        return (*point_changes, *self._fixing_hubs(usual))

    @property
    def _usual_plan(self) -> Plan | None:
        """The best for the scenario's own flows, or failing that the standing plan."""
        return self.baseline.plan if self.baseline and self.baseline.plan else self.start()

    def _fixing_hubs(self, plan: Plan | None) -> tuple[Change, ...]:
        """The optional hubs that the plan uses are open, and the others closed."""
        optional = [hub.id for hub in self.scenario.hubs if hub.status == "optional"]
        used = set(optional)
        if plan:
            used = {*plan.outbound.values(), *plan.inbound.values(), *(r.via for r in plan.routes)}
        if self.scenario.counts_openings and plan == current_plan(self.scenario):
            used |= hubs_open_today(self.scenario)  # today closes no hub, however idle
        statuses: dict[HubStatus, tuple[str, ...]] = {
            "open": tuple(hub for hub in optional if hub in used),
            "closed": tuple(hub for hub in optional if hub not in used),
        }
        return tuple(
            SetHubStatus(hubs=hubs, status=status) for status, hubs in statuses.items() if hubs
        )

    def _by_day(self, hubs_of: Plan | None) -> Iterator[tuple[int, Scenario]]:
        network = Variant(self.scenario, self._fixing_hubs(hubs_of)).scenario
        for number in self.numbers:
            assert network.history
            yield number, network.on_day(self.points[number].subject)

    @cached_property
    def _single_costs(self) -> dict[int, float]:
        """By day, for the single plan that fits the most days, and costs least on them."""
        usual = self._usual_plan
        plans = [usual, self.start(), self._commonest_day_plan(usual)]
        plans = [plan for n, plan in enumerate(plans) if plan and plan not in plans[:n]]
        costs: list[dict[int, float]] = [{} for _ in plans]
        for number, day in self._by_day(usual):
            if self.cost(number).figure is None:
                continue
            for plan, by_day in zip(plans, costs):
                if plan and (cost := cost_if_feasible(day, plan)) is not None:
                    by_day[number] = cost
        return min(costs, key=lambda by_day: (-len(by_day), sum(by_day.values())), default={})

    def _commonest_day_plan(self, usual: Plan | None) -> Plan | None:
        """Offices without mail on its day keep their usual hubs."""
        usual = usual or Plan({}, {})
        results = (self.result(number) for number in self.numbers)
        whole = [
            Plan(usual.outbound | plan.outbound, usual.inbound | plan.inbound, plan.routes)
            for result in results
            if result and (plan := result.plan)
        ]
        times = Counter(map(repr, whole))
        return max(whole, key=lambda plan: times[repr(plan)], default=None)

    @cached_property
    def _priced(self) -> dict[int, tuple[Day, np.ndarray]]:
        """With each hub's load over its capacity in its fuller direction; NaN if it has none."""
        if not (self.scenario.history and (plan := self.start())):
            return {}
        names, found = np.array(distinct_names(self.scenario.hubs), object), {}
        for number, scenario in self._by_day(plan):
            priced = price(scenario, plan)
            loads = np.concatenate([priced.daily_loads[role][0] for role in ROLES])
            capacity = np.concatenate([priced.network.loads[role].capacity for role in ROLES])
            use = np.where(loads > 0, loads / np.where(capacity > 0, capacity, np.nan), 0.0).max(0)
            day = Day(
                self.cost(number),
                priced.cost if priced.priceable else None,
                fits=not priced.breaches,
                overloaded=list(names[use > 1 + SLACK]),
                unusable=list(names[np.isnan(use)]),
                single_cost=self._single_costs.get(number),
            )
            found[number] = day, use
        return found

    @property
    def days(self) -> dict[int, Day]:
        return {number: day for number, (day, _) in self._priced.items()}

    @property
    def hub_use(self) -> pd.DataFrame:
        """By hub and day, under the standing plan."""
        use = {self.points[number].label: use for number, (_, use) in self._priced.items()}
        return pd.DataFrame(use, distinct_names(self.scenario.hubs))

    @cached_property
    def statement(self) -> Statement:
        if not self.days:
            return no_baseline_statement(self.cost(BASELINE), [self.cost(n) for n in self.numbers])
        if any(result and result.open_hubs for result in map(self.result, self.numbers)):
            return HUBS_WERE_FREE
        days = list(self.days.values())
        title, lead = days_statement(days, self.standing_name, self.scenario.settings)
        return Statement(title, joined(lead, share_note(self.scenario)))

    def overloads(self) -> str:
        return overloads_title(list(self.days.values()), self.standing_name)

    def changes_on(self, number: int) -> pd.DataFrame:
        """What a dispatcher would do on that day: a row for each office, then for each lane and
        route."""
        if not (linehaul := self._linehaul_changes.get(number)):
            return self._moves_on(number)
        lanes = linehaul.table().drop(columns="Volume")
        lanes.columns = ["Linehaul", "From", "To", "Old way", "New way"]
        return pd.concat([self._moves_on(number), lanes], ignore_index=True).fillna("")

    @cached_property
    def _linehaul_changes(self) -> dict[int, LinehaulChanges]:
        found, standing = {}, self.start()
        for number, day in self._by_day(None) if self.scenario.chooses_routes else ():
            if standing and (result := self.result(number)) and result.plan:
                cases = (Case("", Variant(day), price(day, p)) for p in (standing, result.plan))
                found[number] = LinehaulChanges(*cases)
        return found

    def _moves_on(self, number: int) -> pd.DataFrame:
        offices, hubs = names_by_id(self.scenario.offices), names_by_id(self.scenario.hubs)
        result, old = self.result(number), self.start() or Plan({}, {})
        new = result.plan if result and result.plan else Plan({}, {})
        rows = [
            (offices[office], role, hubs.get(was, "none"), hubs[hub])
            for role in ROLES
            for office, hub in new.hubs(role).items()
            if (was := old.hubs(role).get(office, "")) != hub
        ]
        return pd.DataFrame(sorted(rows), columns=["Office", "Direction", "Old hub", "New hub"])

    def lists(self) -> dict[str, pd.DataFrame]:
        by_day = {self.points[n].subject: self.changes_on(n) for n in self.numbers}
        changes = pd.concat(by_day, names=["Day", None]).reset_index(level=0)
        return {"Daily changes": changes.fillna("")}

    def keys(self, numbers: Sequence[int]) -> dict[str, list[str] | list[float]]:
        return {"day": [self.points[number].subject for number in numbers]}

    def arranged(self, table: pd.DataFrame) -> pd.DataFrame:
        days = [self.days.get(n, Day(self.cost(n), None, False, ())) for n in table.index]
        standing = np.array([day.standing_cost for day in days], float)
        is_counted = np.array([day.fits for day in days], bool) & table["Cost"].notna()
        counted = np.where(is_counted, standing, np.nan)
        table = table.rename(columns={"Difference": "Saving"})
        table.insert(4, "Standing cost", standing)
        table.insert(5, "Standing fits", ["yes" if day.fits else "no" for day in days])
        table.insert(6, "Single plan cost", np.array([day.single_cost for day in days], float))
        table.insert(7, "Daily gain", np.array([day.gain for day in days], float))
        table["Saving"] = table["At least"] = counted - table["Cost"]
        table["At most"] = counted - table["Lower bound"].fillna(0.0)
        moved = [self._moves_on(number)["Office"].nunique() for number in table.index]
        table["Offices moved"] = np.where(table["Cost"].notna(), moved, np.nan)
        if self.scenario.chooses_routes:
            counts = {n: len({*c.rerouted, *c.switched}) for n, c in self._linehaul_changes.items()}
            after_moves = list(table.columns).index("Offices moved") + 1
            table.insert(after_moves, "Routes changed", pd.Series(counts, dtype=float))
        over = (
            f"Over capacity: {words.listing(d.overloaded, 8)}." if d.overloaded else ""
            for d in days
        )
        table["Note"] = [
            f"{overload} {note}".strip() for overload, note in zip(over, table["Note"])
        ]
        return table

    def _chart(self, most: int) -> Bars:
        return daily_gains(self)

    def details(self, most: int) -> list[Detail]:
        if not self.days:
            return []
        heat = overload_heat(self.hub_use, most)
        return [Detail(self.overloads(), f"{heat.what}.", chart=heat)]
