"""Putting things on a page. People's text goes through HTML escaping here, never Markdown."""

import re
from collections.abc import Sequence
from functools import partial
from typing import Any, Literal

import pandas as pd
import plotly.graph_objects as go
import streamlit as st

from postscen.analysis.case import Case
from postscen.analysis.claims.brief import Brief
from postscen.analysis.comparison import Difference
from postscen.charts.figures import figure_of
from postscen.charts.shapes import Chart
from postscen.model import words
from postscen.model.scenario import Settings
from postscen.reports import markup
from postscen.reports.columns import shown_columns
from postscen.reports.key_figures import MOST_FIGURES, Figure, case_figures
from postscen.reports.markup import escape
from postscen.reports.workbook import workbook
from postscen.ui.state.inbox import digest
from postscen.ui.state.screen import scaled
from postscen.ui.widgets.downloading import download_button


def headline(title: str, lead: str = "", topic: str = "") -> None:
    _html(markup.headline(title, lead, topic))


def brief(answer: Brief) -> None:
    """Its notes open from the end of its last line."""
    lines, notes = [escape(line) for line in answer.lines], ""
    if answer.notes:
        name, whole = f"notes-{digest(answer.title)}", markup.bullets(answer.notes)
        opener = f'<button class="ps-more" popovertarget="{name}">Notes</button>'
        last = lines.pop() if lines else ""
        lines.append(f"{last} {opener}")
        notes = f'<div class="ps-rest" id="{name}" popover>{whole}</div>'
    leads = "".join(f'<p class="ps-lead">{line}</p>' for line in lines)
    _html(markup.headline(answer.title) + leads + notes)


def notice(kind: str, text: str, items: Sequence[str] = ()) -> None:
    """The kinds are info, warning and error."""
    _html(markup.notice(kind, text, items))


def figures(items: Sequence[Figure]) -> None:
    st.html(markup.figures(items))


def key_figures(case: Case, difference: Difference | None) -> None:
    """One row. Those that are left out are in the sentence above, or have a topic of their own."""
    figures(case_figures(case, difference)[:MOST_FIGURES])


def text(name: str = "", small: str = "", indent: int = 0, style: str = "") -> None:
    parts = f'<div class="ps-name">{escape(name)}</div><div class="ps-small">{escape(small)}</div>'
    _html(f'<div class="{style}" style="margin-left:{1.5 * indent}rem">{parts}</div>')


def line(text: str, style: str) -> None:
    _html(f'<div class="{style}">{escape(text)}</div>')


def fault(text: str) -> None:
    """Under the field that it is about."""
    st.html(f'<div class="ps-fault" role="alert">{escape(text)}</div>')


def bullets(texts: Sequence[str]) -> None:
    if texts:
        _html(markup.bullets(texts))


def chart(shape: Chart | go.Figure, key: str, height: int = 340, font_size: int = 14) -> None:
    figure = (
        shape
        if isinstance(shape, go.Figure)
        else figure_of(shape, scaled(font_size * 0.7) + round(font_size * 0.3))
    )
    st.plotly_chart(figure, height=scaled(height), key=key, config={"displayModeBar": False})


def table(
    content: pd.DataFrame,
    settings: Settings | None,
    download: str = "",
    height: int | Literal["auto"] = "auto",
    subject: str = "",
) -> None:
    """`download` and `subject` name a workbook of the table. A CSV file could turn a name into a
    formula."""
    shown, plain = shown_columns(content, settings), content.copy()
    plain.columns = [f"c{position}" for position in range(len(shown))]
    columns: dict[str, Any] = {}
    for name, column in zip(plain.columns, shown):
        if column.limit:
            plain[name] = plain[name].map(column.rounded)
        if column.share:
            plain[name] *= 100
        share = "%.3f%%" if column.limit == "gap" else "%.1f%%"
        style = share if column.share else f"%,.{column.decimals}f"
        columns[name] = (
            st.column_config.NumberColumn(column.heading, format=style)
            if column.numeric
            else st.column_config.TextColumn(column.heading)
        )
    st.dataframe(plain, column_config=columns, hide_index=True, placeholder="", height=height)
    if download:
        with st.container(key=f"download {download}"):
            download_button(
                "Download this table",
                partial(workbook, [("Table", content, settings)]),
                file_name(f"{download} {subject}", ".xlsx"),
                icon=":material/download:",
                key=download,
            )


def small_table(content: pd.DataFrame, settings: Settings | None) -> None:
    st.html(markup.table(content, settings))


def _html(content: str) -> None:
    """Where a list was cut short, its "8 more" opens the rest."""
    for text, rest in words.left_out().items():
        start, count, more = escape(text).rsplit(" ", 2)
        name, lines = f"rest-{digest((content, text))}", escape("\n".join(rest))
        opener = f'<button class="ps-more" popovertarget="{name}">{count} {more}</button>'
        hidden = f'<span class="ps-rest" id="{name}" popover>{lines}</span>'
        content = content.replace(escape(text), f"{start} {opener}{hidden}", 1)
    st.html(content)


def as_plain_label(text: str) -> str:
    """A widget's label is Markdown, so a label with people's text needs its punctuation escaped.
    Screen readers get the backslashes too, so marks that mean nothing in Markdown are left."""
    return re.sub(r"(?![,;?%'])[!-/:-@\[-`{-~]", r"\\\g<0>", text)


def file_name(name: str, ending: str) -> str:
    return (re.sub(r"[^\w]+", "-", name).strip("-")[:60] or "postscen") + ending
