"""Why offices move, and what an office's other hubs would cost."""

import streamlit as st

from postscen.analysis.case import Case
from postscen.analysis.claims import why
from postscen.analysis.claims.labels import NO_MOVES
from postscen.analysis.comparison import Difference
from postscen.charts.change_maps import difference_map
from postscen.ui.state.place import choose_place, chosen_place, place_picker
from postscen.ui.views.maps import show_map
from postscen.ui.views.why_routes import why_this_route
from postscen.ui.widgets import show

MOST_LINKS = 8
MOST_HUBS = 6


def why_view(case: Case, baseline: Case | None) -> None:
    difference = Difference(baseline, case) if baseline else None
    if difference and difference.moved:
        left, right = st.columns(2, gap="medium")
        with left:
            chain(difference, MOST_LINKS, brief=False)
        with right:
            if case.scenario.planar == difference.baseline.scenario.planar:
                picture = difference_map(difference)
                show_map(picture, 0.48, 360, click_key="why", on_click=choose_place)
    elif difference:
        show.notice("info", NO_MOVES)
    with st.container(horizontal=True, vertical_alignment="center"):
        show.text("Why not another hub?", why.alone_sentence(case))
        place_picker(case.scenario, "Choose an office", hubs=False)
    if (place := chosen_place(case.scenario)) and place.kind == "office":
        office = case.scenario.office_index[place.id]
        show.text(small=why.office_sentence(case, office))
        show.table(
            why.alternatives_table(case, office),
            case.settings,
            "other hubs",
            subject=case.office_names[office],
        )
    if case.scenario.chooses_routes:
        why_this_route(case)
    if difference and difference.moved:
        show.text("Each move", why.ONE_AT_A_TIME)
        show.table(why.reasons_table(difference), case.settings, "reasons", subject=case.name)


def chain(difference: Difference, most: int, brief: bool = True) -> None:
    show.text(why.why_statement(difference).title)
    show.bullets(why.chain_sentences(difference, most, brief))


def nearest_alternatives(case: Case, office: int) -> None:
    if len(table := why.alternatives_table(case, office)):
        rest = " Result has the rest under Why." if len(table) > MOST_HUBS else ""
        show.text(f"Other hubs for {case.office_names[office]}", why.alone_sentence(case) + rest)
        show.small_table(table.head(MOST_HUBS), case.settings)
