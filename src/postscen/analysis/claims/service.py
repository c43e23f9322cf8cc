"""What a plan's vehicles, delivery times and CO2 come to."""

from collections.abc import Iterable, Sequence
from typing import NamedTuple

from postscen.analysis.case import Case
from postscen.analysis.claims.amounts import recurring
from postscen.analysis.claims.claim import Statement, joined
from postscen.analysis.service import (
    MORE_VOLUME,
    fleet,
    hours_by_share,
    late_table,
    legs_without_co2,
    pooled_lane_table,
    with_more_volume,
)
from postscen.analysis.tables import passes_on_too_much
from postscen.model import words
from postscen.model.scenario import ROLES, Settings

MOST_MAIL = 0.95


class Trade(NamedTuple):
    """The plan found at one price for lateness or for carbon."""

    price: float
    cost: float  # without what that price adds
    figure: float  # the share on time, or the kg of CO2e


def trade_title(first: Trade, last: Trade, priced: str, settings: Settings) -> str:
    shown = words.share_met if priced == "late_cost" else words.co2
    what = "mail on time" if priced == "late_cost" else "CO2e"
    before, after, extra = shown(first.figure), shown(last.figure), last.cost - first.cost
    prices = f"From a price of {words.number(first.price)} to {settings.money(last.price)}"
    if before == after:
        return f"{prices}, {what} is {before} in the plans found at both ends."
    cost = recurring(abs(extra), settings, "more" if extra >= 0 else "less")
    return f"{prices}, the plans found take {what} from {before} to {after}, for {cost}."


def vehicles_statement(case: Case) -> Statement:
    lanes = pooled_lane_table(case)
    if lanes.empty:
        return Statement("No mail takes a pooled trunk lane.")
    if counted := fleet(case):
        vehicles, used = counted
        where = words.count(int(lanes["Vehicles"].count()), "trunk lane")
        runs = "1 vehicle runs" if vehicles == 1 else f"{vehicles:,} vehicles run"
        where += " on an average day" if case.scenario.planned_days else ""
        title = f"{runs} on {where}, {words.percent(used)} full on average."
    else:
        cost = recurring(lanes["Cost"].sum(), case.settings)
        title = f"The pooled trunk costs {cost}, on {words.count(len(lanes), 'lane')}."
    return Statement(title, more_volume_sentence(case))


def more_volume_sentence(case: Case) -> str:
    busier, start = (
        with_more_volume(case),
        f"At {words.percent(MORE_VOLUME)} more volume, this plan",
    )
    if not busier.priceable:
        return f"{start} could not carry all the mail: a lane would pass its last band."
    before, after = case.running_cost, busier.running_cost
    cost = case.settings.money_per_period(after) + (" to run" if case.investment else "")
    change = f" ({words.percent(after / before - 1, signed=True)})" if before else ""
    hubs = [hub for role in ROLES for hub in busier.overloaded(role)]
    hubs += passes_on_too_much(busier).nonzero()[1].tolist()
    full = sorted({case.hub_names[hub] for hub in hubs})
    over = f", and overload {words.listing(full, 3)}" if full else ""
    if full and (fill := case.settings.max_fill) < 1:  # the room kept to spare is still there
        over = f", and fill {words.listing(full, 3)} past the limit of {words.percent(fill)}"
    return f"{start} would cost {cost}{change}{over}."


def on_time_statement(case: Case) -> Statement:
    share, promise = case.priced.on_time_share, words.exact(case.settings.promise_hours or 0.0)
    assert share is not None
    title = f"{words.share_met(share)} of the mail arrives within the promised {promise} hours."
    if not case.scenario.planned_flows.any():
        return Statement(title)
    half, most, last = (
        words.number(words.rounded_up(hours_by_share(case, s), 1)) for s in (0.5, MOST_MAIL, 1)
    )
    spread = f"Half takes at most {half} hours, {MOST_MAIL:.0%} at most {most}, "
    spread += f"and the slowest {last}."
    late = case.priced.late.sum()
    return Statement(
        title, joined(spread, f"In all, {case.settings.volume(late)} is late." if late else "")
    )


def late_places_title(case: Case) -> str:
    table = late_table(case)
    if table.empty:
        return "No mail is late"
    first, last = (
        _most(table["Office"], table[column]) for column in ("Sent late", "Received late")
    )
    if first == last:
        return f"More late mail starts in {first} than anywhere else, and more ends there"
    return f"The most late mail starts in {first}, and the most ends in {last}"


def co2_statement(cases: Sequence[Case]) -> Statement:
    """About the last case, against the first. Their units must agree."""
    case, settings = cases[-1], cases[-1].settings
    kg, by_leg = case.priced.co2_kg, case.priced.co2.by_leg
    period = f" per {settings.period}" if settings.period else ""
    title = f"“{case.name}” emits {words.co2(kg)} of CO2e{period}"
    shares = [f"{leg} {words.whole_percent(own / kg)}" for leg, own in by_leg.items() if own]
    lead = f"By leg: {words.listing(shares)}." if shares else ""
    if missing := legs_without_co2(case):
        title = f"A partial count for “{case.name}” gives {words.co2(kg)} of CO2e{period}."
        return Statement(title, joined(partial_co2_sentence(missing), lead))
    if len(cases) > 1 and legs_without_co2(cases[0]):
        lead = joined(lead, f"The count for “{cases[0].name}” is partial, so it is not compared.")
    elif len(cases) > 1 and (before := cases[0].priced.co2_kg):
        change = words.percent(abs(kg / before - 1))
        than = (
            f"{change} {'more' if kg > before else 'less'} than"
            if change != "0%"
            else "the same as"
        )
        title += f", {than} “{cases[0].name}”"
    return Statement(f"{title}.", lead)


def partial_co2_sentence(legs: Sequence[str]) -> str:
    return f"No CO2 factor is given for {words.listing(legs)}, so plans are not compared on CO2."


def comparable_on_co2(cases: Sequence[Case]) -> list[Case]:
    """Those whose count is whole, if the last one's is. Otherwise the last one alone."""
    if legs_without_co2(cases[-1]):
        return [cases[-1]]
    return [case for case in cases if not legs_without_co2(case)]


def _most(names: Iterable[str], volumes: Iterable[float]) -> str:
    top = max(volumes)
    return words.listing(
        [name for name, volume in zip(names, volumes) if volume >= top * (1 - 1e-9)], 3
    )
