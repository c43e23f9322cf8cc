"""Forms for the operating rules."""

from collections.abc import Sequence

from postscen.analysis.case import names_by_id
from postscen.model import changes, words
from postscen.ui.editors.saving import apply_button
from postscen.ui.state.desk import Desk
from postscen.ui.typed_numbers import NumberRule, Refusal
from postscen.ui.widgets import fields, show

COUNT_LIMIT = NumberRule(whole=True, blank="No limit", usual=1000)
NO_TODAY = "Moves are counted from today's plan. Solve, then adopt a plan under Result, Operations."


def days_form(desk: Desk) -> None:
    if not (history := desk.scenario.history):
        return
    is_on, count = bool(desk.scenario.planned_days), words.count(len(history.days), "day")
    state = f"The plan must fit each day of the history, which has {count}."
    if not is_on:
        state = f"The plan is made for one set of flows, and then checked against {count}."
    with fields.row("One plan for every day", state):
        other = changes.SetPlanFor(plan_for="flows" if is_on else "days")
        label = "Plan for the flows alone" if is_on else "Plan for every day"
        apply_button(desk, label, label, lambda: other)
    with fields.row("Unusual days"):
        _leave_out_form(desk, history.days)


def same_hub_form(desk: Desk) -> None:
    settings = desk.scenario.settings
    state = "one hub for both" if settings.same_hub else "any hub in each direction"
    with fields.row("One hub for both directions", f"An office now uses {state}."):
        other = changes.SetSameHub(same_hub=not settings.same_hub)
        label = "Allow two hubs" if settings.same_hub else "Require one hub"
        apply_button(desk, label, label, lambda: other)


def move_form(desk: Desk) -> None:
    with fields.row("Moves away from today's plan"):
        _move_form(desk)


def fill_form(desk: Desk) -> None:
    settings = desk.scenario.settings
    with fields.row("Room to spare"):
        rule, now = NumberRule(0.0001, blank="100", unit="%", usual=10), 100 * settings.max_fill
        fill = fields.optional_number(
            "Fullest that a hub may be, %", "max fill", rule, now if now < 100 else None
        )
        apply_button(desk, "Set fill", "max fill", lambda: _max_fill(fill()))


def overtime_form(desk: Desk) -> None:
    with fields.row("Overtime above capacity"):
        _overtime_form(desk)


def year_form(desk: Desk) -> None:
    settings = desk.scenario.settings
    with fields.row("Yearly figures in headlines"):
        periods = fields.optional_number(
            f"Times a year that one {settings.period or 'period'} counts",
            "periods",
            NumberRule(blank="Not shown"),
            settings.periods_per_year,
        )
        apply_button(
            desk,
            "Set the year",
            "year",
            lambda: changes.SetPeriodsPerYear(periods=periods() or None),
        )


def as_count(value: float | None) -> int | None:
    return None if value is None else int(value)


def _max_fill(percent: float | None) -> changes.Change:
    if percent is not None and percent > 100:
        raise Refusal("Enter at most 100%. To let hubs run over, give overtime a price.")
    return changes.SetMaxFill(fill=(percent or 100) / 100)


def _leave_out_form(desk: Desk, known: Sequence[str]) -> None:
    days = fields.pick_some(
        "Days to leave out", {day: day for day in known}, "days out", "Such as a strike"
    )

    def leave_out() -> changes.Change:
        if not days():
            raise Refusal("Choose the days to leave out.")
        return changes.LeaveOutDays(days=days())

    apply_button(desk, "Leave them out", "leave out", leave_out)


def _move_form(desk: Desk) -> None:
    def given_today(change: changes.Change) -> changes.Change:
        if not desk.scenario.current:
            raise Refusal(NO_TODAY)
        return change

    settings = desk.scenario.settings
    most = fields.optional_number(
        "Most offices moved", "most moves", COUNT_LIMIT, settings.max_moves
    )
    apply_button(
        desk,
        "Set limit",
        "limit moves",
        lambda: given_today(changes.LimitMoves(most=as_count(most()))),
    )
    rule = NumberRule(blank="Free", usual=1000)
    cost = fields.optional_number("Cost of a move", "move cost", rule, settings.move_cost or None)
    apply_button(
        desk,
        "Set move cost",
        "move cost",
        lambda: given_today(changes.SetMoveCost(amount=cost() or 0.0)),
    )


def _overtime_form(desk: Desk) -> None:
    scenario = desk.scenario
    hubs = fields.pick_some("Hubs", names_by_id(scenario.hubs), "overflow hubs")
    price = fields.optional_number(
        f"Price per {scenario.settings.unit or 'unit'} over",
        "overflow",
        NumberRule(blank="No overtime"),
    )
    apply_button(
        desk, "Set price", "overflow", lambda: changes.SetOverflowCost(hubs=hubs(), amount=price())
    )
    prices = {hub.overflow_cost for hub in scenario.hubs if hub.id in hubs() or not hubs()}
    if len(prices) > 1:
        show.text(small="The price now varies by hub.")
    elif (now := prices.pop()) is not None:
        show.text(small=f"It is now {scenario.settings.money(now)}.")
