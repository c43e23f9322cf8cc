"""What surrounds every page: its bar, style and error handling."""

import logging
import threading
from collections.abc import Callable

import streamlit as st

from postscen.model import words
from postscen.model.errors import ScenarioError
from postscen.reports import markup
from postscen.ui import navigation
from postscen.ui.access import stop_if_unguarded
from postscen.ui.state.screen import measure_screen
from postscen.ui.state.services import services
from postscen.ui.state.session import enter_page, session
from postscen.ui.widgets import actions, downloading, show, tabs
from postscen.workspace.database import WorkspaceError

_STYLE = """
[data-testid="stMainBlockContainer"] { padding: 3.4rem 2.5rem 3rem; max-width: 1900px; }
[data-testid="stMainBlockContainer"] [data-testid="stVerticalBlock"] { row-gap: .7rem; }
[data-testid="stHeaderActionElements"], [data-testid="stStatusWidget"],
.maplibregl-ctrl-attrib-empty { display: none; }
[data-testid="stDeckGlJsonChart"] { border: 1px solid rgba(140,150,163,.3); border-radius: .5rem; }
[data-stale="true"] { opacity: 1 !important; }
[data-testid="stDataFrame"] [aria-label="Download as CSV"] { display: none; }
/* In sight wherever the button was that caused them. */
:has(> .st-key-notices) { position: sticky; top: 3.6rem; z-index: 998; background: Canvas; }
/* The editors stay where they are while the answer above them changes. */
.st-key-effect { min-height: 4rem; }
.st-key-screen { display: none; }
.ps-name { font-size: 1.1rem; font-weight: 650; overflow-wrap: anywhere; }
.ps-small { font-size: .92rem; opacity: .75; overflow-wrap: anywhere; }
.ps-change { overflow-wrap: anywhere; }
.ps-doubt { margin: -.45rem 0 .2rem; }
.ps-fault { font-size: .87rem; color: light-dark(#B84A00, #FF9D5C); }
.ps-more { padding: 0; border: none; font: inherit; color: inherit; background: none;
  text-decoration: underline dotted; cursor: pointer; }
.ps-rest { max-width: min(40rem, 90vw); max-height: 70vh; padding: 1rem 1.4rem; font-size: 1rem;
  font-weight: 400; line-height: 1.6; white-space: pre-line; border-radius: .5rem;
  border: 1px solid rgba(140,150,163,.5); box-shadow: 0 .5rem 2rem rgba(0,0,0,.25); }
.ps-example { display: grid; grid-template-columns: 3fr 2fr; gap: 1rem; align-items: baseline; }
.ps-example .ps-name { font-size: 1rem; }
.st-key-paybacks td + td { white-space: nowrap; }
[data-testid="stMainBlockContainer"] [data-testid="stVerticalBlock"].st-key-examples { row-gap: 0; }
.st-key-examples button { min-height: 2rem; }
.ps-lead + .ps-lead { margin-top: 0; }
@media (min-width: 1300px) {
  .ps-figures { flex-wrap: nowrap; }
  .ps-figure i { display: inline-block; }
}
[data-testid="stMainBlockContainer"] [data-testid="stVerticalBlock"][class*="st-key-offer-"] {
  row-gap: 0; }
[class*="st-key-offer-"] button { min-height: 1.6rem; color: light-dark(#0072B2, #56B4E9); }
[class*="st-key-offer-"] button p { font-size: 1rem; font-weight: 600; }
@media (min-width: 1700px) { html { font-size: 18px !important; } }
"""

_running = threading.local()


def run() -> None:
    st.set_page_config("postscen", "📮", layout="wide")
    stop_if_unguarded()
    pages = navigation.all_pages()
    chosen = st.navigation(list(pages.values()), position="hidden")
    styles = markup.STYLE, _STYLE, navigation.STYLE, downloading.STYLE, actions.STYLE, tabs.STYLE
    st.html(f"<style>{''.join(styles)}</style>")
    here = next(name for name, page in pages.items() if page.title == chosen.title)
    navigation.navigation_bar(pages, here)
    actions.handle_events()
    enter_page(chosen.url_path)
    measure_screen()
    _running.active = True
    try:
        with words.keeping_left_out():
            chosen.run()
    finally:
        _running.active = False


def page(draw: Callable[[], None]) -> None:
    """Draws a page. On a cold start Streamlit runs a deep link's file by itself, without app.py,
    so the shell is started from here."""
    if not getattr(_running, "active", False):
        run()
        return
    notices = st.container(key="notices")  # always there, so that nothing below it is rebuilt
    try:
        if trouble := services().supervisor.trouble:
            session().notices.add("error", trouble)
        with notices:
            for notice in session().notices.current():
                show.notice(notice.kind, notice.text)
        draw()
        session().pressed.clear()  # their buttons have gone
    except ScenarioError as error:
        show.notice("error", "This cannot be used:", str(error).splitlines())
    except WorkspaceError as error:
        show.notice("error", str(error))
    except Exception as error:
        logging.getLogger("postscen").exception("A page failed")
        message = f"This page could not be drawn ({type(error).__name__}). Your work is saved."
        show.notice("error", f"{message} Reload it; the terminal has the details.")
    downloading.download_tray()
    actions.receipt()
