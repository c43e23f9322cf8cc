"""Cases set against a baseline, with the range that the bounds prove."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np
import pandas as pd

from postscen.analysis.case import TODAYS_PLAN, Case
from postscen.analysis.circumstances import only_choices_differ
from postscen.analysis.claims.claim import Claim
from postscen.analysis.inputs import input_differences, only_sites_differ
from postscen.analysis.linehaul_changes import LinehaulChanges
from postscen.analysis.parts import ONE_OFF_SHARE, part_title
from postscen.analysis.tables import office_volumes
from postscen.analysis.today import Today
from postscen.model.costs.pricing import cost_if_feasible, price
from postscen.model.result import COST_PARTS, Plan
from postscen.model.scenario import ROLES

REPLANNING, CHANGE = "Re-planning alone", "The change itself"
CHANGE_AND_HUBS = "The change and the choice of hubs"


def moved_offices(before: Plan, after: Plan) -> set[str]:
    return {
        office
        for role in ROLES
        for office, hub in after.hubs(role).items()
        if before.hubs(role).get(office, hub) != hub
    }


@dataclass(frozen=True, eq=False)
class Difference:
    """With `today` it has three plans: today's, the best for today's network, and the case's."""

    baseline: Case
    case: Case
    today: Today | None = None

    def __post_init__(self) -> None:
        if self.today is None and self.baseline.is_today:
            object.__setattr__(self, "today", Today(self.baseline).among([self.case]))

    @cached_property
    def work(self) -> "Difference":
        """From today's plan, where there is one, as that is where every office starts."""
        if self.today is None or self.baseline.is_today:
            return self
        return Difference(self.today.plan, self.case, self.today)

    @cached_property
    def replanning(self) -> "Difference | None":
        if self.today is None or self.today.replanned is None:
            return None
        return Difference(self.today.plan, self.today.replanned, self.today)

    @cached_property
    def change(self) -> "Difference | None":
        """Between two solved plans. None while today's network has no such plan."""
        if not self.baseline.is_today:
            return self
        if self.today is None or self.today.replanned is None:
            return None
        return Difference(self.today.replanned, self.case, self.today)

    @cached_property
    def is_split(self) -> bool:
        """Whether it is from today, and due to more than re-planning."""
        if self.today is None or not self.baseline.is_today or self.case.is_today or self.mismatch:
            return False
        if self.today.is_replanned_by(self.case):
            return False
        return bool(self.opened or self.closed) or not self.is_hub_choice

    @cached_property
    def is_hub_choice(self) -> bool:
        """Whether all that the case adds is the solver's choice of hubs."""
        scenario = self.case.scenario
        optional = {hub.id for hub in scenario.hubs if hub.status == "optional"}
        differing = self.case.open_hubs.keys() ^ self.baseline.open_hubs.keys()
        return (
            bool(optional)
            and differing <= optional
            and only_sites_differ(self.baseline.scenario, scenario)
        )

    @cached_property
    def mixes_in_hub_choice(self) -> bool:
        """Whether other inputs differ, and the solver also opens or closes a hub that it had no
        say about in the baseline. The difference is then not that of those inputs alone."""
        before, after = self.baseline.scenario, self.case.scenario
        chosen = {hub.id for hub in after.hubs if hub.status == "optional"}
        if not self.baseline.is_today:
            chosen -= {hub.id for hub in before.hubs if hub.status == "optional"}
        differing = self.case.open_hubs.keys() ^ self.baseline.open_hubs.keys()
        return bool(chosen & differing) and not only_sites_differ(before, after)

    @property
    def like_for_like(self) -> "Difference":
        """The step that the case's own inputs make, as far as that is known."""
        return self.change if self.is_split and self.change else self

    @cached_property
    def is_choice(self) -> bool:
        """Whether the two have the same volumes and prices, so that either could be chosen."""
        return not self.mismatch and only_choices_differ(self.baseline.scenario, self.case.scenario)

    @property
    def mismatch(self) -> str:
        """The setting that keeps the two costs from being subtracted; empty if there is none."""
        for name in ("currency", "unit", "period"):
            ours, theirs = (getattr(c.settings, name) for c in (self.case, self.baseline))
            if ours.casefold() != theirs.casefold():
                return name
        return ""

    @cached_property
    def claim(self) -> Claim:
        return self.case.claim.minus(self.baseline.claim)

    @property
    def amount(self) -> float:
        """After the share of one-off costs, as are `claim` and `fraction`."""
        return self.claim.figure or 0.0

    @property
    def share(self) -> float:
        """The part of `amount` that is one period's share of one-off costs."""
        share = self.case.priced.breakdown.one_off - self.baseline.priced.breakdown.one_off
        return share if abs(share) > self.claim.noise else 0.0

    @property
    def investment(self) -> float:
        return self.case.investment - self.baseline.investment

    @property
    def has_one_offs(self) -> bool:
        return bool(self.share or self.investment)

    @cached_property
    def running_claim(self) -> Claim:
        """Its range holds for the best plans with the hubs that these two have."""
        return self.claim.without(self.share)

    @property
    def running_amount(self) -> float:
        return self.running_claim.figure or 0.0

    @property
    def sign_is_certain(self) -> bool:
        """Both with and without the one-off costs."""
        return self.claim.sign_is_certain and self.running_claim.sign_is_certain

    @property
    def fraction(self) -> float:
        """NaN against a baseline that costs nothing."""
        return self.amount / self.baseline.cost if self.baseline.cost else np.nan

    @cached_property
    def inputs(self) -> list[str]:
        """Today's network is told as it is, without the changes that hold its hubs fixed."""
        today = self.today
        start = today.plan if today and self.baseline is today.replanned else self.baseline
        return input_differences(start.variant, self.case.variant)

    @cached_property
    def moved(self) -> set[str]:
        return moved_offices(self.baseline.priced.plan, self.case.priced.plan)

    @cached_property
    def linehaul(self) -> LinehaulChanges:
        return LinehaulChanges(self.baseline, self.case)

    @property
    def keeps_offices_and_hubs(self) -> bool:
        before, after = self.baseline.priced.plan, self.case.priced.plan
        is_same = all(before.hubs(role) == after.hubs(role) for role in ROLES)
        return is_same and not (self.opened or self.closed)

    @property
    def keeps_plan(self) -> bool:
        """Routes that no mail takes do not count."""
        if not self.keeps_offices_and_hubs:
            return False
        has_same_routes = self.baseline.priced.plan.routes == self.case.priced.plan.routes
        return has_same_routes or not self.linehaul

    @cached_property
    def saves_on_linehaul_alone(self) -> bool:
        """Whether it is cheaper at the same prices, and only the linehaul accounts for that."""
        if self.moved or self.opened or self.closed or not self.linehaul:
            return False
        before, after = (vars(case.priced.breakdown) for case in (self.baseline, self.case))
        others = ("collection", "delivery", "handling", "fixed", "overflow")
        are_same = all(abs(after[part] - before[part]) <= self.claim.noise for part in others)
        return are_same and self.amount < 0 and self.is_choice

    @property
    def opened(self) -> list[str]:
        """The names of the hubs that are open only in the case."""
        return [
            name for hub, name in self.case.open_hubs.items() if hub not in self.baseline.open_hubs
        ]

    @property
    def closed(self) -> list[str]:
        return [
            name for hub, name in self.baseline.open_hubs.items() if hub not in self.case.open_hubs
        ]

    @cached_property
    def old_plan_cost(self) -> float | None:
        """Of running the baseline's plan at the case's inputs, if it is still feasible there."""
        scenario, plan = self.case.scenario, self.baseline.priced.plan
        cost = cost_if_feasible(scenario, plan)
        if cost is None or not scenario.has_one_off_costs:
            return cost
        return price(scenario, plan).running_cost

    @property
    def old_plan_name(self) -> str:
        return f"{TODAYS_PLAN if self.baseline.is_today else 'Same plan'} at the new inputs"

    def steps(self) -> list[tuple[str, float]]:
        """What makes up the difference. The share of one-off costs is a step of its own."""
        return self._running_steps() + ([(ONE_OFF_SHARE, self.share)] if self.share else [])

    @property
    def change_title(self) -> str:
        """Of the second step of a split."""
        if self.is_hub_choice:
            return "The choice of hubs"
        return CHANGE_AND_HUBS if self.like_for_like.mixes_in_hub_choice else CHANGE

    def _running_steps(self) -> list[tuple[str, float]]:
        """By cause where there are two, or else by leg."""
        if self.is_split and self.replanning and self.change:
            return [
                (REPLANNING, self.replanning.running_amount),
                (self.change_title, self.change.running_amount),
            ]
        is_adapted = self.inputs and not self.keeps_plan and not self.baseline.is_today
        if is_adapted and self.old_plan_cost is not None:
            return [
                (self.old_plan_name, self.old_plan_cost - self.baseline.running_cost),
                ("Adapting the plan", self.case.running_cost - self.old_plan_cost),
            ]
        before, after = (vars(case.priced.breakdown) for case in (self.baseline, self.case))
        parts = (part for part in COST_PARTS if part != "one_off")
        steps = ((part_title(part), after[part] - before[part]) for part in parts)
        return [(part, amount) for part, amount in steps if abs(amount) > self.claim.noise]

    def moved_table(self) -> pd.DataFrame:
        rows, cases = [], (self.baseline, self.case)
        hubs = [[case.hub_name_by_office(role) for role in ROLES] for case in cases]
        volumes = office_volumes(self.case)
        for office in self.moved:
            old, new = (case.scenario.office_index[office] for case in cases)
            names = (hubs[c][side][at] for side in (0, 1) for c, at in enumerate((old, new)))
            volume = volumes[new]
            rows.append((self.case.office_names[new], *names, volume))
        whens = ("today", "new") if self.baseline.is_today else ("in the baseline", "here")
        moves = [f"{role.capitalize()} {when}" for role in ROLES for when in whens]
        table = pd.DataFrame(rows, columns=["Office", *moves, "Volume"])
        return table.sort_values(["Volume", "Office"], ascending=[False, True], ignore_index=True)


def cheapest(differences: Sequence[Difference]) -> Difference | None:
    """The alternative with the cheapest plan. Those that can be chosen come first, and those that
    cannot be subtracted last."""
    return min(
        differences, key=lambda d: (bool(d.mismatch), not d.is_choice, d.case.cost), default=None
    )


def side_by_side(
    cases: Sequence[Case], table_of: Callable[[Case], pd.DataFrame], keys: Sequence[str]
) -> pd.DataFrame:
    """The Cost of a breakdown for each case, in columns by position, largest change first."""
    costs = [table_of(case).groupby(list(keys), sort=False)["Cost"].sum() for case in cases]
    table = pd.concat(costs, axis=1, keys=range(len(cases))).fillna(0.0)
    spread = table.max(axis=1) - table.min(axis=1) if len(cases) > 1 else table[0]
    return table.iloc[np.argsort(-spread.to_numpy(), kind="stable")].reset_index()
