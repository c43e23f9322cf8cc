"""Taking files in, and the questions that the import page asks about them."""

from collections.abc import Callable
from functools import partial

import streamlit as st

from postscen.analysis.case import names_by_id
from postscen.files.choices import IGNORE, with_choices
from postscen.files.containers.decoding import ENCODINGS
from postscen.files.containers.sources import Upload
from postscen.files.ledger import LEDGER
from postscen.files.log import Log, Question
from postscen.files.reading import Reading
from postscen.files.recognition.headings import choosable_columns
from postscen.files.recognition.sheet_matching import TABLE_NAMES
from postscen.files.recognition.table import Table
from postscen.geo.cities import countries
from postscen.model import words
from postscen.model.suggestions.presets import PRESETS
from postscen.ui.editors.import_places import choose, doubtful_places, unplaced
from postscen.ui.state.imports import Import
from postscen.ui.state.session import session
from postscen.ui.typed_numbers import NumberRule, Refusal, Unsaved, as_typed
from postscen.ui.views.import_messages import doubts_behind
from postscen.ui.widgets import fields, show
from postscen.ui.widgets.bindings import bound, select, select_many
from postscen.ui.widgets.file_field import file_field
from postscen.ui.widgets.grid import Grid, GridColumn, GridRow

MOST_COLUMNS_SHOWN = 100
_HUBS = "hubs"


def file_drop(leads_to: str = "") -> None:
    def start(uploads: list[Upload]) -> None:
        session().importing = Import(uploads)
        session().imports += 1

    label = "Drop a workbook, a zip or several CSV files"
    name = "files for another page" if leads_to else f"files {session().imports}"
    file_field(label, name, start, leads_to, accept_multiple_files=True)


def more_files(work: Import) -> None:
    label = "Add files, or a corrected one"
    file_field(label, f"more files {work.id}", work.add, accept_multiple_files=True)


def open_questions(work: Import, reading: Reading) -> None:
    """What only the user can say. An answered question keeps its place."""
    asked, choices = reading.log.open_choices, work.choices
    with st.container():
        for table_name, sheets in reading.log.rivals.items():
            settle = partial(_set_table, work, table_name=table_name)
            select(
                f"Which sheet holds the {table_name}?",
                {s: s for s in sheets},
                None,
                settle,
                labelled=True,
                placeholder="Choose",
            )
        for (table_name, column), headings in reading.log.open_columns.items():
            select(
                f"Which column of {table_name} is {column.replace('_', ' ')}?",
                {heading: heading for heading in headings},
                None,
                partial(_set_column, work, table_name, column=column),
                labelled=True,
                placeholder="Choose",
            )
        for question in reading.log.questions.values():
            if question.default is None:
                ask(work, question, reading.log)
    if "decimal" in asked or choices.decimal:
        marks = {
            ".": "A point: 1,234 is over a thousand",
            ",": "A comma: 1,234 is a little over one",
        }
        _select(work, "decimal", "Which is the decimal mark?", marks)
    if "country" in asked or choices.country:
        _select(work, "country", "Look up places in", countries(), "The likeliest country")
    if reading.doubtful_places:
        doubtful_places(work, reading)
    if work.flows_for is None and "hubs" not in reading.tables and reading.offices:
        _hub_ticks(work, reading)
    if work.flows_for is None and "tariff_preset" in asked and reading.offices:
        titles = {key: preset.title for key, preset in PRESETS.items()}
        _select(
            work, "tariff_preset", "Tariff preset", titles, "For legs that the files do not price"
        )


def assumed_answers(work: Import, reading: Reading) -> None:
    """What was taken to be so, each with the reader's doubt about it."""
    assumed = [each for each in reading.log.questions.values() if each.default is not None]
    assumed = [each for each in assumed if not each.key.startswith(f"{LEDGER}.")]  # shown apart
    assumed.sort(key=lambda question: not question.takes_number)  # the files hint at none of those
    if assumed:
        show.text("What was assumed", "Change any answer that does not hold for you.")
    for question in assumed:
        ask(work, question, reading.log)
    with st.container():
        unplaced(work, reading)
    if work.flows_for is None and reading.offices:
        binding = bound(
            f"candidates {session().imports}",
            work.choices.candidates,
            lambda on: choose(work, candidates=on),
        )
        st.checkbox(
            "Make every place a candidate site, and let the solver choose",
            work.choices.candidates,
            help="Hubs in the files, and those picked here, stay as they are.",
            **binding,
        )


def sheet_choices(work: Import, reading: Reading) -> None:
    # Offices that were made from a matrix's labels share its name, and come last.
    by_name = {table.sheet.name: table for table in reversed(reading.tables.values())}
    options = {IGNORE: "Left out"} | {
        table_name: table_name.replace("_", " ").capitalize() for table_name in TABLE_NAMES
    }
    for number, sheet in enumerate(s for s in reading.sheets if s.codes.any()):
        table = by_name.get(sheet.name)
        table_name = table.name if table else IGNORE
        form = (
            "a matrix"
            if table and table.is_matrix
            else words.count(len(table.rows if table else sheet.filled_rows), "row")
        )
        separator = {",": "commas", ";": "semicolons", "\t": "tabs"}.get(sheet.delimiter)
        with st.container(horizontal=True, vertical_alignment="center", wrap=False):
            show.text(sheet.name, ", ".join(filter(None, [form, sheet.encoding, separator])))
            if table and not table.is_matrix and table.name != LEDGER:
                with st.popover("Columns", key=f"columns {number}"), st.container(width=420):
                    _column_choices(work, table, number)
            select(
                f"Table in sheet {number + 1}",
                options,
                table_name,
                partial(_set_table, work, sheet.name),
                width=165,
            )
    if work.choices.encoding or any(sheet.encoding_guessed for sheet in reading.sheets):
        _select(work, "encoding", "If names look wrong, read text as", {e: e for e in ENCODINGS})


def _select(
    work: Import, choice: str, label: str, options: dict[str, str], blank: str = "Choose"
) -> None:
    def settle(value: str | None) -> None:
        choose(work, **{choice: value})

    select(label, options, getattr(work.choices, choice), settle, labelled=True, placeholder=blank)


def _set_table(work: Import, sheet: str, table_name: str) -> None:
    choose(work, tables=with_choices(work.choices.tables, {sheet: table_name}))


def _set_column(work: Import, table_name: str, heading: str, column: str) -> None:
    mapped = with_choices(work.choices.columns.get(table_name, {}), {heading: column})
    choose(work, columns={**work.choices.columns, table_name: mapped})


def ask(work: Import, question: Question, log: Log) -> None:
    with st.container():
        _answer_field(work, question)
        for doubt in doubts_behind(question, log):
            show.line(doubt, "ps-fault ps-doubt")


def _answer_field(work: Import, question: Question) -> None:
    given = work.choices.answers.get(question.key, "")
    answer = given if question.accepts(given) else None

    def settle(value: str | float | None) -> None:
        others = {key: text for key, text in work.choices.answers.items() if key != question.key}
        if value == 0 and question.accepts("0"):
            value = "0"
        choose(work, answers=others | {question.key: str(value)} if value else others)

    if question.takes_number:
        _number_question(work, question, None if answer is None else float(answer), settle)
    else:
        select(
            show.as_plain_label(question.text),
            question.options,
            answer,
            settle,
            question.key,
            labelled=True,
            placeholder=question.options.get(question.default or "", "Choose"),
        )


def _number_question(
    work: Import, question: Question, number: float | None, settle: Callable[[float | None], None]
) -> None:
    cell = "questions", question.key, ""
    rule = NumberRule(unit="%" if question.key.endswith("percent") else "")

    def read(text: str) -> None:
        work.unsaved.pop(cell, None)
        try:
            settle(rule.read(text, number))
        except Refusal as refusal:
            work.unsaved[cell] = Unsaved(question.text, text, str(refusal))
        work.typed[question.key] = text

    shown = work.typed.get(question.key, as_typed(number))
    hint = "; ".join(question.options.values())
    if question.default and len(question.options) > 1:
        hint = f"{question.default}, unless you enter another"
    st.text_input(
        show.as_plain_label(question.text),
        shown,
        placeholder=hint,
        **bound(f"answer {session().imports} {question.key}", shown, read),
    )
    if cell in work.unsaved:
        show.fault(work.unsaved[cell].reason)


def _column_choices(work: Import, table: Table, sheet_number: int) -> None:
    table_name = table.name
    meanings = {position: column for column, position in reversed(table.columns.items())}
    options = {IGNORE: "Left out"} | {c: c.replace("_", " ") for c in choosable_columns(table.name)}

    for position, heading in list(table.headings.items())[:MOST_COLUMNS_SHOWN]:
        with st.container(horizontal=True, vertical_alignment="center", wrap=False):
            show.text(heading, table.sheet.text(table.rows[0], position) if table.rows.size else "")
            meaning = meanings.get(position, IGNORE)
            select(
                f"Column {position + 1} of {table_name}",
                options,
                meaning,
                partial(_set_column, work, table_name, heading),
                f"column {position} of sheet {sheet_number}",
                width=200,
            )


def _hub_ticks(work: Import, reading: Reading) -> None:
    names = names_by_id(reading.offices)
    picked = [hub for hub in work.choices.hubs if hub in names]

    def tick(hubs: list[str]) -> None:
        for table, hub, column in list(work.unsaved):
            if table == _HUBS and hub not in hubs:
                del work.unsaved[table, hub, column]
        choose(work, hubs={hub: work.choices.hubs.get(hub) for hub in hubs})

    select_many(
        "Which places are hubs?", names, picked, tick, placeholder="There are no hubs in the files"
    )
    if picked:
        _hub_capacities(work, {hub: names[hub] for hub in picked})


def _hub_capacities(work: Import, names: dict[str, str]) -> None:
    def resize(hub: str, _: str, capacity: float | None) -> None:
        if hub in work.choices.hubs:
            choose(work, hubs={**work.choices.hubs, hub: capacity})

    rule = fields.volume_rule("", "as in the file, or unlimited")
    rows = [GridRow(hub, name, [work.choices.hubs[hub]]) for hub, name in names.items()]
    column = GridColumn("capacity", "Capacity each way", rule)
    grid = Grid(_HUBS, [column], rows, work.unsaved, "Hub")
    grid.draw("hub capacities", f"import {session().imports}", grid.handler(resize), height=300)
