"""What the studies of days and of free routing show beside their chart."""

import streamlit as st

from postscen.charts.days import overload_heat
from postscen.studies.kinds.day_by_day import DayByDayStudy
from postscen.studies.study import Study
from postscen.ui.widgets import show


def study_details(study: Study) -> None:
    if isinstance(study, DayByDayStudy):
        _days(study)
        return
    for title, table in study.lists().items():
        if len(table):
            show.text(title)
            show.table(table, study.scenario.settings, title)


def _days(study: DayByDayStudy) -> None:
    if study.days:
        heat = overload_heat(study, 20)
        show.text(study.overloads(), f"{heat.what}.")
        show.chart(heat, "overloads", 120 + 22 * len(heat.rows), font_size=11)
    planned = study.table.dropna(subset="Cost")
    if planned.empty:
        return
    busiest = int(planned["Cost"].argmax())
    number = st.selectbox(
        "What changes on", planned.index, busiest, lambda n: study.points[n].label, width=240
    )
    if (changes := study.changes_on(number)).empty:
        show.text(small="No office changes its hub on that day.")
    else:
        show.table(changes, study.scenario.settings, f"changes on {study.points[number].subject}")
