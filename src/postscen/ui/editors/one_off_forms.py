"""Forms for the business case: one-off costs, their limits, the years and growth."""

from collections.abc import Callable, Collection
from dataclasses import replace

import streamlit as st

from postscen.analysis.case import names_by_id
from postscen.model import changes
from postscen.model.changes.hubs import usual_building_cost
from postscen.model.open_today import hubs_open_today
from postscen.model.scenario import Scenario
from postscen.model.schema.columns import MOST_YEARS
from postscen.model.suggestions.spreading import USUAL_YEARS, usual_periods
from postscen.ui.editors.rule_forms import COUNT_LIMIT, as_count
from postscen.ui.editors.saving import add_if_new, desk_handler
from postscen.ui.state.desk import Desk
from postscen.ui.state.screen import scaled
from postscen.ui.typed_numbers import NumberRule
from postscen.ui.widgets import fields, show
from postscen.ui.widgets.grid import Grid, GridColumn, GridRow

_NO_SITES = "There is no site to build on. Candidate sites are under Add."
_MONEY = NumberRule(blank="0", usual=1e6, takes_multiples=True)
_GROWTH = NumberRule(-100, 100, blank="0", unit="%")

_SETTERS: dict[str, Callable[[float | None], changes.Change]] = {
    "max_opened": lambda most: changes.LimitOpened(most=as_count(most)),
    "max_closed": lambda most: changes.LimitClosed(most=as_count(most)),
    "years": lambda years: changes.SetYears(years=as_count(years)),
    "discount_rate": lambda percent: changes.SetDiscountRate(rate=_fraction(percent) or 0.0),
    "periods_per_year": lambda periods: changes.SetPeriodsPerYear(periods=periods),
}


def costs_form(desk: Desk) -> None:
    with fields.panel("What closing or building a hub costs"):
        existing, unbuilt = st.columns(2, gap="medium")
        with existing:
            _costs(desk, "closing")
        with unbuilt:
            _costs(desk, "opening")


def building_cost_field(scenario: Scenario, key: str) -> Callable[[], float]:
    """For a form that adds hubs. It is there only once the scenario has one-off costs."""
    if not scenario.has_one_off_costs:
        return lambda: 0.0
    typed = fields.optional_number("Building cost", key, _MONEY, usual_building_cost(scenario))
    return lambda: typed() or 0.0


def _costs(desk: Desk, cost: str) -> None:
    """A hub can pay only one of the two costs, so it is listed once."""
    scenario, is_closing = desk.scenario, cost == "closing"
    existing, names = hubs_open_today(desk.variant.today.scenario), names_by_id(scenario.hubs)
    rows = [
        GridRow(hub.id, names[hub.id], [getattr(hub, f"{cost}_cost") or None])
        for hub in scenario.hubs
        if (hub.id in existing) == is_closing
    ]
    what = "Closing" if is_closing else "Building"
    title = ", ".join(filter(None, [f"{what} cost", scenario.settings.currency]))

    def set_cost(hub: str, _: str, amount: float | None) -> None:
        change = {"hubs": (hub,), "cost": cost, "amount": amount or 0.0}
        add_if_new(desk, changes.SetOneOffCost.model_validate(change))

    heading = "Today's hub" if is_closing else "New site"
    column = GridColumn(cost, title, _MONEY, "Paid once. 4.1m is 4,100,000.")
    _draw(desk, Grid(f"{what} costs", [column], rows, desk.unsaved, heading), set_cost)
    if not rows:
        show.text(small="No hub is open today." if is_closing else _NO_SITES)
    elif is_closing and all(hub.status == "open" for hub in scenario.hubs if hub.id in existing):
        show.text(small="All are kept open, so none of these costs is paid.")


def terms_form(desk: Desk) -> None:
    settings = desk.scenario.settings
    periods = f"{(settings.period or 'period').capitalize()}s a year"
    usual = usual_periods(settings.period)
    columns = [
        GridColumn("max_closed", "Most hubs closed", COUNT_LIMIT, "Of today's hubs."),
        GridColumn("max_opened", "Most hubs built", COUNT_LIMIT),
        GridColumn(
            "years",
            "Years",
            NumberRule(1, MOST_YEARS, whole=True, blank=str(USUAL_YEARS)),
            "Over which the one-off costs must pay back.",
        ),
        GridColumn("discount_rate", "Discount rate, %", NumberRule(0, 100, blank="0", unit="%")),
        GridColumn("periods_per_year", periods, NumberRule(0.001, blank=f"{usual:g}", usual=usual)),
    ]
    values = vars(settings) | {"discount_rate": _percent(settings.discount_rate or None)}
    row = GridRow("terms", "business case", [values[column.key] for column in columns])

    def set_term(_: str, name: str, value: float | None) -> None:
        if value is None and desk.scenario.has_one_off_costs:  # as the empty cell shows
            value = {"years": USUAL_YEARS, "periods_per_year": usual}.get(name)
        add_if_new(desk, _SETTERS[name](value))

    with fields.panel("How many hubs may close or be built", "Type in a cell, then Re-solve."):
        _draw(desk, Grid("Terms", columns, [row], desk.unsaved), set_term)
        with st.container():
            if idle := _idle_limits(desk.scenario, hubs_open_today(desk.variant.today.scenario)):
                show.notice("info", " ".join(idle))


def _idle_limits(scenario: Scenario, existing: Collection[str]) -> list[str]:
    """A limit alone closes and builds nothing."""
    free = {hub.id for hub in scenario.hubs if hub.status == "optional"}
    sentences = []
    if scenario.settings.max_closed != 0 and not free.intersection(existing):
        sentences.append("The solver may close no hub until you press Leave to the solver.")
    if scenario.settings.max_opened and not free.difference(existing):
        sentences.append("The solver has no site to build on: add Candidate sites, under Add.")
    return sentences


def growth_form(desk: Desk) -> None:
    scenario = desk.scenario
    own = {product.id: product.growth for product in scenario.products}
    products = [name for name in scenario.product_names if name]
    rows = [GridRow(name, name, [_percent(own.get(name))]) for name in products]
    title = "Other mail" if products else "All mail"
    rows.append(GridRow("", title, [_percent(scenario.settings.growth or None)]))

    def set_growth(product: str, _: str, percent: float | None) -> None:
        add_if_new(desk, changes.SetGrowth(product=product, rate=_fraction(percent)))

    about = "It counts only in the business case and the payback, and changes no plan."
    with fields.panel("Growth over the years", about), st.container(width=scaled(400)):
        column = GridColumn("growth", "Growth a year, %", _growth_rule(scenario))
        _draw(desk, Grid("Growth", [column], rows, desk.unsaved, "Product"), set_growth)


def _growth_rule(scenario: Scenario) -> NumberRule:
    usual = _percent(scenario.settings.growth) if scenario.product_names else 0
    return replace(_GROWTH, blank=f"{usual:g}")


def _draw(desk: Desk, grid: Grid, on_edit: Callable[[str, str, float | None], None]) -> None:
    keys = {row.key for row in grid.rows}
    for table, row, column in list(desk.unsaved):
        if table == grid.name and row not in keys:
            del desk.unsaved[table, row, column]
    if grid.rows:
        handler = desk_handler(desk, grid.handler(on_edit))
        grid.draw(grid.name.lower(), desk.name, handler, height=scaled(250))


def _percent(fraction: float | None) -> float | None:
    return None if fraction is None else float(f"{100 * fraction:.12g}")


def _fraction(percent: float | None) -> float | None:
    return None if percent is None else float(f"{percent / 100:.12g}")
