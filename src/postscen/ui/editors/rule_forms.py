"""Forms for the operating rules."""

import streamlit as st

from postscen.model import changes
from postscen.model.scenario import Scenario
from postscen.ui.editors.change_forms import apply_button
from postscen.ui.widgets import show
from postscen.ui.widgets.fields import amount_input, pick_some, row

_NO_TODAY = "Moves are counted from today's plan. Solve, then adopt a plan under Result, Plan."


def rule_forms(scenario: Scenario) -> None:
    settings = scenario.settings
    with row("One hub for both directions"):
        state = "one hub for both" if settings.same_hub else "any hub in each direction"
        show.text(small=f"An office now uses {state}.")
        other = changes.SetSameHub(same_hub=not settings.same_hub)
        apply_button(
            "Allow two hubs" if settings.same_hub else "Require one hub",
            f"same hub {settings.same_hub}",
            lambda: other,
        )
    with row("Moves away from today's plan"):
        in_force = None if settings.max_moves is None else int(settings.max_moves)
        most = st.number_input(
            "Most offices moved",
            0,
            10**15,
            in_force,
            key=f"most moves {settings.max_moves}",
            placeholder="No limit",
        )
        limit = changes.LimitMoves(most=most)
        apply_button("Set limit", "limit moves", lambda: limit if scenario.current else _NO_TODAY)
        amount = amount_input(
            "Cost of a move", f"move cost {settings.move_cost}", "Free", settings.move_cost or None
        )
        cost = changes.SetMoveCost(amount=amount or 0.0)
        apply_button(
            "Set move cost", "set move cost", lambda: cost if scenario.current else _NO_TODAY
        )
    with row("Overtime above capacity"):
        hubs = pick_some("Hubs", scenario.hubs, "overflow hubs")
        label = show.as_plain_label(f"Price per {settings.unit or 'unit'} over")
        prices = {hub.overflow_cost for hub in scenario.hubs if hub.id in hubs or not hubs}
        now, blank = (prices.pop(), "No overtime") if len(prices) == 1 else (None, "Varies")
        overflow = changes.SetOverflowCost(
            hubs=hubs, amount=amount_input(label, f"overflow {now}", blank, now)
        )
        apply_button("Set price", "set overflow", lambda: overflow)
    with row("Yearly figures in headlines"):
        label = show.as_plain_label(f"Times a year that one {settings.period or 'period'} counts")
        periods = amount_input(
            label, f"periods {settings.periods_per_year}", "Not shown", settings.periods_per_year
        )
        year = changes.SetPeriodsPerYear(periods=periods or None)
        apply_button("Set the year", "set year", lambda: year)
