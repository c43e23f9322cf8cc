"""What a plan's linehaul comes to, and how it differs from another's."""

import numpy as np

from postscen.analysis.case import Case
from postscen.analysis.claims.amounts import recurring
from postscen.analysis.claims.claim import Statement, joined
from postscen.analysis.comparison import Difference
from postscen.analysis.linehaul_changes import LinehaulChanges, Pair, routes_between_hubs
from postscen.analysis.running_lanes import USUAL_MODE, RunningLanes
from postscen.analysis.service import share_within
from postscen.analysis.transport_sheet import mode_table
from postscen.model import words

MOST_NAMED = 3
LANES_RUN_ONE_WAY = "A lane runs one way, and a route is the way from one hub to another."
OVER_THE_DAYS = (
    "The usual day is the lane's middle one by load. Cost and load factor are over all days."
)


def linehaul_title(case: Case) -> str:
    """The cost is that of the trunk and the transfers."""
    lanes, parts = RunningLanes(case, "trunk"), case.priced.breakdown
    if not (count := int((lanes.at[0] != lanes.at[1]).sum())):
        return "No mail goes from one hub to another."
    cost = recurring(parts.trunk + parts.transfers, case.settings)
    return f"The linehaul runs {words.count(count, 'lane')}, and costs {cost}."


def linehaul_points(case: Case) -> list[str]:
    return list(filter(None, [_vehicles(case), _transfers(case), _modes(case)]))


def _vehicles(case: Case) -> str:
    lanes = RunningLanes(case, "trunk")
    between_hubs = lanes.at[0] != lanes.at[1]
    if not (counted := between_hubs & ~np.isnan(lanes.trips)).any():
        return ""
    trips = words.count(max(1, words.nearest(lanes.trips[counted].sum())), "trip")
    full = words.percent(lanes.volume[counted].sum() / lanes.room[counted].sum())
    when = " on an average day" if case.scenario.planned_days else ""
    where = f" on {counted.sum():,} of the lanes" if counted.sum() < between_hubs.sum() else ""
    return f"Vehicles make {trips}{where}{when}, {full} full."


def _transfers(case: Case) -> str:
    passed = case.priced.transfers
    if not passed.any():
        may_transfer = case.priced.network.linehaul.transfers.any() and routes_between_hubs(case)
        return "All mail goes direct." if may_transfer else ""
    share = passed.sum() / sum(route.volume for route in routes_between_hubs(case).values())
    hubs = [case.hub_names[hub] for hub in np.argsort(-passed, kind="stable") if passed[hub]]
    where = words.listing(hubs, MOST_NAMED + 1)
    return f"{words.percent(share)} of the mail between hubs is transferred, at {where}."


def _modes(case: Case) -> str:
    table = mode_table(case)
    modes = table[table["Mode"] != USUAL_MODE]
    if modes.empty:
        return "No lane takes another mode." if case.scenario.modes and len(table) else ""
    parts = [
        f"{mode} runs {words.count(lanes, 'lane')} with {case.settings.volume(load)}"
        for mode, lanes, load in zip(modes["Mode"], modes["Lanes"], modes["Load"])
    ]
    return f"{words.listing(parts, MOST_NAMED + 1)}."


def changes_sentence(difference: Difference) -> str:
    """Counted from today's plan, where there is one. Empty without a linehaul."""
    work = difference.work
    if not (changes := work.linehaul).are_counted:
        return ""
    start = "today's plan" if work.baseline.is_today else f"“{work.baseline.name}”"
    if not changes:
        return f"The lanes and routes are those of {start}."
    parts = [
        f"{words.count(len(pairs), noun)} {one if len(pairs) == 1 else several}"
        for pairs, noun, one, several in (
            (changes.opened, "lane", "opens", "open"),
            (changes.closed, "lane", "closes", "close"),
            (changes.switched, "lane", "changes mode", "change mode"),
            (changes.rerouted, "route", "changes", "change"),
        )
        if pairs
    ]
    opening = "In the linehaul" if difference.baseline.is_today else f"Against {start}"
    return joined(f"{opening}, {words.listing(parts)}.", lost_time_sentence(work))


def lost_time_sentence(work: Difference) -> str:
    """Transfers and cheap modes are slow, so a saving must not be read without this."""
    if (promise := work.case.settings.promise_hours) is None:
        return ""
    before, after = (share_within(case, promise) for case in (work.baseline, work.case))
    if before is None or after is None or after > before:
        return ""
    was, now = words.share_met(before), words.share_met(after)
    return "" if was == now else f"Mail on time falls from {was} to {now}."


def sending_caption(case: Case) -> str:
    when = " Volumes are those of the average day." if case.scenario.planned_days else ""
    return f"Hours run from this hub to the one that the mail is for.{when}"


def linehaul_steps(changes: LinehaulChanges) -> str:
    """For the advice. Empty if there are none."""
    names = changes.hub_names

    def told(pairs: list[Pair], noun: str) -> str:
        if len(pairs) > 1:
            return words.count(len(pairs), noun)
        return f"the {noun} from {names[pairs[0][0]]} to {names[pairs[0][1]]}"

    steps = [
        f"{verb} {told(pairs, noun)}"
        for verb, pairs, noun in (
            ("open", changes.opened, "trunk lane"),
            ("close", changes.closed, "trunk lane"),
            ("change the mode of", changes.switched, "trunk lane"),
            ("change", changes.rerouted, "route"),
        )
        if pairs
    ]
    return words.listing(steps)


def linehaul_statement(case: Case, difference: Difference | None = None) -> Statement:
    changes = changes_sentence(difference) if difference else ""
    return Statement(linehaul_title(case), joined(_cost_before(difference), changes))


def _cost_before(difference: Difference | None) -> str:
    if difference is None or difference.work.mismatch:
        return ""
    before = difference.work.baseline
    cost = before.priced.breakdown.trunk + before.priced.breakdown.transfers
    when = "Today" if before.is_today else f"In “{before.name}”"
    lanes = words.count(len(difference.work.linehaul.lanes[0]), "lane")
    return f"{when} it runs {lanes}, and costs {recurring(cost, before.settings)}."
