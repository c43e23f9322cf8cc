"""What a study shows beside its chart."""

import streamlit as st

from postscen.studies.study import Detail, Study
from postscen.ui.widgets import show


def study_details(study: Study, details: list[Detail]) -> None:
    for detail in details:
        show.text(detail.title, detail.lead)
        if detail.chart:
            show.chart(detail.chart, "detail", 120 + 22 * len(detail.chart.rows), font_size=11)
        if detail.table is not None:
            show.table(detail.table, study.scenario.settings, detail.title, subject=study.name)
    if study.lists_changes:
        _changes(study)


def _changes(study: Study) -> None:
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
