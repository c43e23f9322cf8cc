"""The menu of files that a report can become. Each is made only when clicked."""

from collections.abc import Callable
from functools import partial

import streamlit as st

from postscen.analysis.case import Case
from postscen.files.containers.sources import Upload
from postscen.model.errors import ScenarioError
from postscen.model.progress import OnProgress
from postscen.reports.geojson import warning_about
from postscen.reports.report import Report
from postscen.ui.state.services import services
from postscen.ui.state.session import session
from postscen.ui.widgets import actions, show
from postscen.ui.widgets.downloading import download_button
from postscen.ui.widgets.file_field import file_field, hold_menu_while_uploading
from postscen.workspace import house_template
from postscen.workspace.database import Database, WorkspaceError

_FILES = {
    ".pptx": ("PowerPoint deck", "slideshow"),
    ".xlsx": ("Excel workbook", "table"),
    ".html": ("Web report", "language"),
    ".geojson": ("GeoJSON of the last plan", "map"),
}


def report_downloads(
    subject: str, last: Case, make_report: Callable[[], Report], shown: Report | None = None
) -> None:
    """The files are named after the subject, but GeoJSON after the last case, its only one.

    Each new plan in `shown` gets a hand-over.
    """

    database = services().workspace.database

    def make(ending: str, on_progress: OnProgress) -> bytes:
        # Slow to import, and seldom needed.
        from postscen.reports.deck.slides import slide_deck
        from postscen.reports.deck.template import TemplateFile
        from postscen.reports.formats import WRITERS

        if ending == ".pptx" and (name := house_template.template_name(database)):
            template = TemplateFile(name, house_template.template_content(database))
            return slide_deck(make_report(), on_progress, template)
        return WRITERS[ending](make_report(), on_progress)

    with st.popover("Download", icon=":material/download:"), st.container(width=340):
        for ending, (label, icon) in _FILES.items():
            download_button(
                label,
                partial(make, ending),
                show.file_name(last.name if ending == ".geojson" else subject, ending),
                warning_about(last) if ending == ".geojson" else "",
                icon=f":material/{icon}:",
                type="tertiary",
            )
        if shown:
            _hand_overs(shown)
        _template_choice()


def _hand_overs(report: Report) -> None:
    def make(position: int, on_progress: OnProgress) -> bytes:
        from postscen.reports.hand_over.workbook import report_hand_over

        return report_hand_over(report, on_progress, position)

    plans = {position: case for position, case in enumerate(report.cases) if not case.is_today}
    for position, case in plans.items():
        whose = "each hub" if len(plans) == 1 else f"“{show.as_plain_label(case.name)}”"
        download_button(
            f"Hand-over for {whose}",
            partial(make, position),
            show.file_name(f"hand-over {case.name}", ".xlsx"),
            icon=":material/local_shipping:",
            type="tertiary",
        )


def _template_choice() -> None:
    database = services().workspace.database
    if name := house_template.template_name(database):
        show.text(small=f"Decks take the design of “{name}”.")
        forget = partial(house_template.forget_template, database)
        actions.button("Use the plain design", "plain design", forget)
        return
    about = "A .pptx or .potx file. Decks then use its masters, fonts, colours and slide size."
    file_field("Your company's template", "template", partial(_keep, database), help=about)
    hold_menu_while_uploading()
    if session().template_fault:
        show.notice("error", session().template_fault)


def _keep(database: Database, uploads: list[Upload]) -> None:
    from postscen.reports.deck.template import TemplateFile, open_template

    file, fault = TemplateFile(uploads[0].name, uploads[0].content), ""
    try:
        open_template(file)
        house_template.keep_template(database, *file)
    except (ScenarioError, WorkspaceError) as error:
        fault = str(error)
    session().template_fault = fault
