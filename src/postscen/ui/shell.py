"""What surrounds every page: navigation, style and error handling."""

import logging
import threading
from collections.abc import Callable

import streamlit as st

from postscen.model.errors import ScenarioError
from postscen.reports import markup
from postscen.ui.state.screen import measure_screen
from postscen.ui.state.services import services
from postscen.ui.state.session import enter_page, session
from postscen.ui.widgets import downloading, show
from postscen.workspace.database import WorkspaceError

PAGES = {
    "scenarios": ("Scenarios", "folder_open"),
    "what_if": ("What if", "tune"),
    "solve": ("Solve", "play_circle"),
    "result": ("Result", "map"),
    "compare": ("Compare", "compare_arrows"),
    "methods": ("Methods", "speed"),
    "studies": ("Studies", "science"),
    "upload": ("Import", "upload_file"),
    "generate": ("Generate", "auto_awesome"),
    "present": ("Present", "slideshow"),
}

_STYLE = """
[data-testid="stMainBlockContainer"] { padding: 4.4rem 2.5rem 3rem; max-width: 1900px; }
[data-testid="stMainBlockContainer"] [data-testid="stVerticalBlock"] { row-gap: .7rem; }
[data-testid="stHeaderActionElements"], [data-testid="stStatusWidget"],
.maplibregl-ctrl-attrib-empty { display: none; }
[data-testid="stDeckGlJsonChart"] { border: 1px solid rgba(140,150,163,.3); border-radius: .5rem; }
[data-stale="true"] { opacity: 1 !important; }
[data-testid="stDataFrame"] [aria-label="Download as CSV"] { display: none; }
.st-key-screen { display: none; }
.ps-name { font-size: 1.1rem; font-weight: 650; overflow-wrap: anywhere; }
.ps-small { font-size: .92rem; opacity: .75; overflow-wrap: anywhere; }
@media (min-width: 1700px) { html { font-size: 18px !important; } }
"""

_running = threading.local()


def run() -> None:
    st.set_page_config("postscen", "📮", layout="wide")
    pages = [
        st.Page(
            f"pages/{name}.py",
            title=title,
            icon=f":material/{icon}:",
            visibility="hidden" if name == "present" else "visible",
        )
        for name, (title, icon) in PAGES.items()
    ]
    chosen = st.navigation(pages, position="top")
    st.html(f"<style>{markup.STYLE}{_STYLE}{downloading.STYLE}</style>")
    enter_page(chosen.url_path)
    measure_screen()
    _running.active = True
    try:
        chosen.run()
    finally:
        _running.active = False


def page(draw: Callable[[], None]) -> None:
    """Draws a page. On a cold start Streamlit runs a deep link's file by itself, without app.py,
    so the shell is started from here."""
    if not getattr(_running, "active", False):
        run()
        return
    notices = st.container()  # always there, so that nothing below it is rebuilt
    try:
        if trouble := services().supervisor.trouble:
            session().notices.append(("error", trouble))
        with notices:
            while session().notices:
                show.notice(*session().notices.pop(0))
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
