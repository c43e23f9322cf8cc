"""Download buttons, and the tray that shows their files being made.

Streamlit's own deferred downloads hide their errors and give up after 180 s.
"""

from html import escape
from typing import Any

import streamlit as st

from postscen.reports import markup
from postscen.ui.state.file_builds import FileBuild, MakeFile
from postscen.ui.state.session import session
from postscen.ui.widgets.actions import button

REFRESH_SECONDS = 0.3

STYLE = """
.st-key-tray { position: fixed; right: 1.5rem; bottom: 1.5rem; width: 24rem; z-index: 999990;
  padding: .9rem 1rem; border-radius: .6rem; background: Canvas; overflow-wrap: anywhere;
  border: 1px solid rgba(140,150,163,.4); box-shadow: 0 4px 18px rgba(0,0,0,.2); }
"""
# The browser remembers what it has saved, as a tray that is drawn again runs this again.
_SAVE_ONCE = """<script>(function save(tries) {
  const saved = (window.postscenSaved ??= new Set());
  const button = document.querySelector(".st-key-save-TOKEN button:enabled");
  if (saved.has("TOKEN")) return;
  if (!button) return tries && setTimeout(() => save(tries - 1), 100);
  saved.add("TOKEN");
  const keepMenusOpen = (event) => event.stopPropagation();
  document.body.addEventListener("click", keepMenusOpen);
  button.click();
  document.body.removeEventListener("click", keepMenusOpen);
})(600)</script>"""


def download_button(
    label: str, make: MakeFile, file_name: str, warning: str = "", key: str = "", **looks: Any
) -> None:
    """`make` runs in a thread of its own, so it must not touch the page or the session."""

    def start() -> None:
        under_way = [build for build in session().builds if build.ended_on is None]
        if all(build.name != file_name for build in under_way):
            session().builds = [*under_way, build := FileBuild(file_name, warning)]
            build.start(make)
        session().menus += 1  # an open menu could cover the tray

    button(label, ("download", key or label), start, **looks)


def download_tray() -> None:
    state = session()
    state.builds = [build for build in state.builds if build.ended_on in (None, state.page)]
    if not state.builds:
        return
    with st.container(key="tray"):
        for build in state.builds:
            if build.has_ended:
                build.ended_on = state.page
                _outcome(build)
            else:
                with st.container(key=f"making-{build.token}"):
                    _progress(build)


@st.fragment(run_every=REFRESH_SECONDS)
def _progress(build: FileBuild) -> None:
    if build.has_ended:
        st.rerun()
    st.html(f'<div class="ps-name">Making {escape(build.name)}</div>')
    st.progress(build.share)
    st.html(f'<div class="ps-small">{escape(build.doing)}. You can go on working.</div>')


def _outcome(build: FileBuild) -> None:
    def close() -> None:
        session().builds = [other for other in session().builds if other is not build]

    if build.content is None:
        st.html(markup.notice("error", f"{build.name} could not be made.", [build.error]))
    else:
        ready = f'<div class="ps-name">{escape(build.name)} is ready.</div>'
        st.html(ready + _SAVE_ONCE.replace("TOKEN", build.token), unsafe_allow_javascript=True)
        if build.warning:
            st.html(markup.notice("warning", build.warning))
    with st.container(horizontal=True):
        if build.content is not None:
            key = f"save-{build.token}"
            st.download_button(
                "Get it again", build.content, build.name, key=key, on_click="ignore"
            )
        button("Dismiss", ("dismiss", build.token), close)
