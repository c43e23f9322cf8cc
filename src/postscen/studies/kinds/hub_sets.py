"""The sets of hubs that a business case solves beside the chosen one."""

from collections.abc import Mapping, Sequence
from dataclasses import replace

import pandas as pd

from postscen.analysis.business_case import BusinessCase
from postscen.analysis.case import Case
from postscen.analysis.claims.business_case import hubs_label, option_payback_label
from postscen.analysis.claims.hub_sets import idle_note, standing
from postscen.model.changes import Change, SetHubStatus
from postscen.model.open_today import hubs_open_today
from postscen.model.result import OTHER_HUB_SETS, Result, best_bound
from postscen.model.scenario import Scenario

_SOLVED_FOR = "hub_set"  # a key of a result's details
_MONEY = ["Investment", "Cost", "Lower bound"]
_PAYBACKS = ["Payback against today", "Payback against replanning"]


def candidates(scenario: Scenario, baseline: Result | None) -> list[frozenset[str]]:
    """The baseline's own comes first, so that it stays listed if another beats it. Today's is
    left out, as it is re-planned anyway."""
    if baseline is None or not baseline.open_hubs:
        return []
    kept = {hub.id for hub in scenario.hubs if hub.status == "open"}
    tried = (baseline.open_hubs, *baseline.details.get(OTHER_HUB_SETS, ()))
    distinct = dict.fromkeys(frozenset({*hubs, *kept}) for hubs in tried)
    return [hubs for hubs in distinct if hubs != hubs_open_today(scenario)]


def fixing(scenario: Scenario, hubs: frozenset[str]) -> tuple[Change, ...]:
    optional, changes = [h.id for h in scenario.hubs if h.status == "optional"], list[Change]()
    if used := tuple(hub for hub in optional if hub in hubs):
        changes.append(SetHubStatus(hubs=used, status="open"))
    if unused := tuple(hub for hub in optional if hub not in hubs):
        changes.append(SetHubStatus(hubs=unused, status="closed"))
    return tuple(changes)


def with_set_noted(result: Result, scenario: Scenario) -> Result:
    hubs = [hub.id for hub in scenario.hubs if hub.status == "open"]
    return replace(result, details=result.details | {_SOLVED_FOR: hubs})


def noted_set(result: Result | None) -> frozenset[str]:
    return frozenset(result.details.get(_SOLVED_FOR, ()) if result else ())


def have_same_hubs(one: Case, other: Case) -> bool:
    return one.open_hubs.keys() == other.open_hubs.keys()


def with_bounds_of(case: Case, others: Sequence[Case]) -> Case:
    """The others' bounds must hold for every plan with this one's hubs."""
    assert case.result
    bound = best_bound((each.claim.low for each in (case, *others)), case.cost)
    return replace(case, result=replace(case.result, lower_bound=bound))


def options_table(case: BusinessCase | None, options: Mapping[int, Case]) -> pd.DataFrame:
    rows = [_row(case, option) for option in options.values()] if case else []
    table = pd.DataFrame(rows, list(options), ["Hubs", *_MONEY, *_PAYBACKS, "Out of room", "Note"])
    table.attrs["money"] = _MONEY
    return table


def _row(case: BusinessCase, option: Case) -> list[object]:
    paybacks = [
        option_payback_label(replace(flow, chosen=option)) if flow else "unknown"
        for flow in (case.against_today, case.against_replanning)
    ]
    shortage = case.outlook.shortage(option)
    room = f"year {shortage.year}" if shortage else f"not by year {case.outlook.years}"
    is_chosen = have_same_hubs(option, case.chosen)
    note = "Chosen" if is_chosen else standing(option.claim, case.chosen.claim)
    money = option.priced.investment, option.cost, option.claim.low
    return [hubs_label(option), *money, *paybacks, room, note + idle_note(option)]
