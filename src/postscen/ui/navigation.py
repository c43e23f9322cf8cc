"""The pages, grouped into the user's steps, and the bar that leads to them."""

from collections.abc import Mapping
from contextlib import suppress

import streamlit as st

# A step opens on its first page.
STEPS = {
    "Load": {
        "scenarios": "Scenarios",
        "upload": "Import",
        "generate": "Generate",
        "baseline": "Baseline",
    },
    "Plan": {"result": "Result", "solve": "Solve", "methods": "Methods"},
    "Explore": {"what_if": "What if", "studies": "Studies"},
    "Decide": {"compare": "Compare", "present": "Present"},
}

STYLE = """
[data-testid="stHeader"] { display: none; }
.st-key-bar { position: fixed; inset: 0 0 auto; z-index: 999; height: 3.3rem; padding: 0 2.5rem;
  border-bottom: 1px solid rgba(140,150,163,.3); overflow-x: auto; }
.st-key-bar { background: Canvas; background: light-dark(white, #11161D); }
.st-key-bar a { margin: 0; padding: .1rem .7rem; background: none; }
.st-key-bar a * { font-weight: 400; }
.st-key-bar [class*="st-key-step"] a * { font-size: 1.1rem; font-weight: 600; }
.st-key-step-here a { background: #0072B2 !important; }
.st-key-step-here a * { color: white; }
.st-key-page-here a { box-shadow: 0 2px #0072B2; border-radius: 0; }
.ps-product { font-size: 1.35rem; font-weight: 750; margin-right: 1.5rem; white-space: nowrap; }
.ps-product b { color: #2B8FCB; font-weight: inherit; }
.ps-divider { height: 1.6rem; margin: 0 1rem; border-left: 1px solid rgba(140,150,163,.5); }
"""


def turn_off_page_discovery() -> None:
    """Streamlit would list `pages/` by absolute paths, which it refuses on a network share.

    It has no public switch for this. Should this one go, local folders still work.
    """
    with suppress(ImportError):
        from streamlit.runtime.pages_manager import PagesManager

        PagesManager.uses_pages_directory = False


def all_pages() -> dict[str, st.Page]:
    """A page's address is its file's name, but the first is at the root."""
    return {
        name: st.Page(f"pages/{name}.py", title=title)
        for step in STEPS.values()
        for name, title in step.items()
    }


def navigation_bar(pages: Mapping[str, st.Page], here: str) -> None:
    with st.container(
        key="bar", horizontal=True, vertical_alignment="center", wrap=False, gap="xsmall"
    ):
        st.html('<div class="ps-product">post<b>scen</b></div>', width="content")
        for number, (step, names) in enumerate(STEPS.items(), 1):
            key = "step-here" if here in names else f"step-{number}"
            _link(pages[next(iter(names))], f"{number} {step}", key)
        st.html('<div class="ps-divider"></div>', width="content")
        for name, title in next(names for names in STEPS.values() if here in names).items():
            _link(pages[name], title, "page-here" if name == here else f"page-{name}")


def _link(page: st.Page, label: str, key: str) -> None:
    with st.container(key=key, width="content"):
        st.page_link(page, label=label)
