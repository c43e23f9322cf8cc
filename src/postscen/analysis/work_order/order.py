"""The steps from today's plan to another, each with the saving and the one-off cost so far."""

from dataclasses import dataclass, replace
from functools import lru_cache
from itertools import pairwise

import numpy as np

from postscen.analysis.case import Case
from postscen.analysis.comparison import Difference
from postscen.analysis.inputs import only_sites_differ
from postscen.analysis.work_order.interim import interim_scenario
from postscen.analysis.work_order.search import stages_on_the_way
from postscen.analysis.work_order.stages import Stages
from postscen.model.costs.pricing import PricedPlan
from postscen.model.scenario import Scenario
from postscen.model.variants.variant import Variant


@dataclass(frozen=True)
class Step:
    work: Difference  # from the step before
    saving: float  # in running costs against today, with all steps so far
    one_off: float  # so far
    sets_rules: bool  # whether the scenario's own capacities and rules start here

    @property
    def scenario(self) -> Scenario:
        """The network that the step leaves, on which its plan can be evaluated."""
        case = self.work.case
        hubs = tuple(
            replace(
                hub,
                status="open" if hub.id in case.open_hubs else "closed",
                open_today=case.scenario.is_open_today(hub),
            )
            for hub in case.scenario.hubs
        )
        return replace(case.scenario, hubs=hubs)


def has_order_of_work(work: Difference) -> bool:
    """Whether it is a choice of hubs that can be carried out from today's plan."""
    scenario = work.case.scenario
    if not (work.baseline.is_today and (scenario.chooses_hubs or scenario.counts_openings)):
        return False
    return bool(work.opened or work.closed) and work.is_choice and not work.case.breaks_rules


def order_of_work(work: Difference) -> list[Step]:
    """The last step leaves the new plan. It is the only one where no way in parts was found."""
    return _order(work.baseline.priced, work.case.priced)


@lru_cache(maxsize=4)
def _order(today: PricedPlan, new: PricedPlan) -> list[Step]:
    """Keyed by the priced plans, which outlast a page's cases."""
    work = Difference(_case(today, is_today=True), _case(new))
    if only_sites_differ(today.scenario, new.scenario):
        return _steps(work, _cases_between(work, has_new_rules=True), None)
    early, late = (_cases_between(work, has_new_rules) for has_new_rules in (True, False))
    if len(early) >= len(late):
        return _steps(work, early, 0)
    return _steps(work, late, len(late))


def _case(priced: PricedPlan, is_today: bool = False) -> Case:
    return Case("", Variant(priced.scenario), priced, is_today=is_today)


def _one_off_costs(work: Difference) -> dict[str, float]:
    return dict(zip(work.case.scenario.hub_index, work.case.priced.one_off.tolist()))


def _cases_between(work: Difference, has_new_rules: bool) -> list[Case]:
    scenario, one_off = interim_scenario(work, has_new_rules), _one_off_costs(work)
    whole = np.array([one_off.get(hub.id, 0.0) for hub in scenario.hubs])
    share = whole * work.case.settings.one_off_share
    cases, before = [], work.baseline
    for case in map(_case, stages_on_the_way(Stages(scenario, work), share)):
        if not (Difference(before, case).keeps_plan or Difference(case, work.case).keeps_plan):
            cases.append(before := case)
    return cases


def _steps(work: Difference, between: list[Case], rules_at: int | None) -> list[Step]:
    today, one_off, steps = work.baseline, _one_off_costs(work), []
    for number, (before, after) in enumerate(pairwise([today, *between, work.case])):
        changed = today.open_hubs.keys() ^ after.open_hubs.keys()
        spent = sum(one_off.get(hub, 0.0) for hub in sorted(changed))
        saving = 0.0 - Difference(today, after).running_amount
        steps.append(Step(Difference(before, after), saving, spent, number == rules_at))
    return steps
