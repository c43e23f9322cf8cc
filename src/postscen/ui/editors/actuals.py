"""What was really spent: typed, or read from a ledger."""

import streamlit as st

from postscen.analysis.parts import part_title
from postscen.files.containers.sources import Upload
from postscen.files.ledger.reading import Ledger, read_ledger_files
from postscen.model.changes import SetActuals
from postscen.model.errors import MOST_FAULTS_SHOWN
from postscen.model.result import COST_PARTS, NOT_MODELLED, RULE_PARTS, Breakdown
from postscen.model.scenario import Actual, Scenario, Settings
from postscen.ui.editors.import_questions import ask
from postscen.ui.editors.ledger_lines import ledger_assumptions, ledger_lines
from postscen.ui.state.baseline import BaselineDesk
from postscen.ui.state.imports import Import
from postscen.ui.state.session import session
from postscen.ui.typed_numbers import NumberRule, Refusal
from postscen.ui.views.import_messages import for_the_page, other_warnings
from postscen.ui.widgets import actions, fields, show
from postscen.ui.widgets.file_field import file_field
from postscen.ui.widgets.grid import Grid, GridColumn, GridRow

_ITEMS = (*COST_PARTS, NOT_MODELLED)


def actuals_panel(desk: BaselineDesk, today: Scenario, breakdown: Breakdown) -> None:
    def take(uploads: list[Upload]) -> None:
        desk.ledger = Import(uploads)
        session().imports += 1

    with fields.panel("Actuals"):
        name = f"ledger {desk.scenario}"
        file_field("Drop a ledger, or type what you spend", name, take, accept_multiple_files=True)
        _typed(desk, today, breakdown)


def ledger_being_read(desk: BaselineDesk, work: Import, settings: Settings) -> None:
    def use() -> None:
        ledger = read_ledger_files(work.uploads, work.choices, settings)
        if work.unsaved or not ledger.actuals:
            raise Refusal("Nothing was saved. Settle what the page asks first.")
        desk.state(SetActuals(actuals=ledger.actuals))
        desk.unsaved.clear()
        discard()

    def discard() -> None:
        desk.ledger = None

    ledger = read_ledger_files(work.uploads, work.choices, settings)
    title = "Check how the ledger was read." if ledger.actuals else "The ledger cannot be used yet."
    show.headline(title, f"From {work.uploads[0].name}. Nothing has been saved yet.")
    left, right = st.columns([55, 45], gap="large")
    with left:
        with st.container():
            if faults := for_the_page(ledger.log.faults[:MOST_FAULTS_SHOWN], ledger.log):
                show.notice("error", "", faults)
        with st.container():
            _open_questions(work, ledger)
        ledger_lines(work, ledger)
    with right:
        with st.container(horizontal=True):
            actions.button("Use as actuals", ("use", work.id), use, type="primary")
            actions.button("Discard", ("discard", work.id), discard)
        with st.container():
            if warnings := other_warnings(ledger.log):
                show.notice("warning", "", warnings)
        ledger_assumptions(work, ledger)
        if ledger.actuals:
            money = settings.money_per_period
            show.notice("info", "", [f"{_title(a.item)}: {money(a.cost)}" for a in ledger.actuals])


def _open_questions(work: Import, ledger: Ledger) -> None:
    for question in ledger.log.questions.values():
        if question.default is None:
            ask(work, question, ledger.log)


def _typed(desk: BaselineDesk, today: Scenario, breakdown: Breakdown) -> None:
    settings, given = today.settings, {actual.item: actual.cost for actual in today.actuals}
    periods = {"period": 1.0}
    if settings.periods_per_year not in (None, 1):
        periods["year"] = settings.periods_per_year or 1.0

    def enter(item: str, column: str, cost: float | None) -> None:
        costs: dict[str, float | None] = {a.item: a.cost for a in desk.era.today.scenario.actuals}
        costs[item] = None if cost is None else cost / periods[column]
        actuals = (Actual(each, own) for each in _ITEMS if (own := costs.get(each)) is not None)
        desk.state(SetActuals(actuals=tuple(actuals)))

    usual = max(1.0, breakdown.total / 5)
    names = {"period": settings.period or "period", "year": "year"}
    columns = [
        GridColumn(
            key,
            f"{settings.currency or 'Cost'} a {names[key]}",
            NumberRule(unit=settings.currency, usual=usual * count, takes_multiples=True),
        )
        for key, count in periods.items()
    ]
    used = [part for part in COST_PARTS if part not in RULE_PARTS or getattr(breakdown, part)]
    rows = [
        GridRow(item, _title(item), [_times(given.get(item), count) for count in periods.values()])
        for item in _ITEMS
        if item in used or item in given
    ]
    grid = Grid("actuals", columns, rows, desk.unsaved, "Line")
    grid.draw("actuals", desk.scenario, grid.handler(enter))


def _times(cost: float | None, periods: float) -> float | None:
    if cost is None:
        return None
    return round(cost * periods, 2) if cost * periods >= 100 else cost * periods


def _title(item: str) -> str:
    return "Not modelled" if item == NOT_MODELLED else part_title(item)
