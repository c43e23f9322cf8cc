"""A page's tabs, and the topics within the open one. Only the open topic is drawn."""

from collections.abc import Sequence
from dataclasses import dataclass

import streamlit as st

from postscen.ui.state.session import parameter, set_parameter
from postscen.ui.widgets.bindings import bound

STYLE = """
.st-key-tabs button p { font-size: 1rem; font-weight: 600; }
.st-key-tabs button, .st-key-topics button { flex-shrink: 0; }
"""


@dataclass(frozen=True)
class Topic:
    view: str  # in the address
    tab: str
    title: str


def open_topic(view: str) -> None:
    set_parameter("view", view)


def tabs(topics: Sequence[Topic]) -> str:
    """Returns the open topic's `view`. A tab opens on its first topic.

    The tabs must not change while the page loads, or a click on one would be taken back.
    """
    chosen = next((topic for topic in topics if topic.view == parameter("view")), topics[0])
    firsts: dict[str, str] = {}
    for topic in topics:
        firsts.setdefault(topic.tab, topic.view)
    with st.container(key="tabs", width="content"):
        st.segmented_control(
            "View",
            list(firsts),
            default=chosen.tab,
            required=True,
            label_visibility="collapsed",
            **bound("view", chosen.tab, lambda tab: open_topic(firsts[tab])),
        )
    titles = {topic.view: topic.title for topic in topics if topic.tab == chosen.tab}
    with st.container(key="topics", width="content"):
        if list(titles.values()) != [chosen.tab]:
            st.pills(
                "Topic",
                list(titles),
                format_func=titles.__getitem__,
                default=chosen.view,
                required=True,
                label_visibility="collapsed",
                **bound(f"topic {chosen.tab}", chosen.view, open_topic, list(titles)),
            )
    return chosen.view
