"""A synthetic network on a country's real cities."""

import streamlit as st
from app import page

from postscen.analysis.case import todays_case
from postscen.analysis.claims.plans import todays_cost_sentence
from postscen.charts.maps import plan_map
from postscen.generate.network import VOLUME_PER_OFFICE, Recipe, generate
from postscen.geo.cities import countries
from postscen.model.columns import MOST_DAYS, MOST_HUBS, MOST_OFFICES
from postscen.model.presets import DEFAULT_PRESET, PRESETS
from postscen.model.variant import Variant
from postscen.ui.state.services import scenarios, solving
from postscen.ui.state.session import go_to
from postscen.ui.views.maps import show_map
from postscen.ui.widgets import show


@st.cache_resource(max_entries=2, show_spinner="Generating")
def generated(recipe: Recipe) -> Variant:
    return Variant(generate(recipe))


def draw() -> None:
    show.headline(
        "Generate a network.",
        "Real cities, with synthetic volumes, hubs and tariffs. It always has a plan.",
    )
    form, preview = st.columns([3, 7], gap="large")
    with form:
        names = dict(sorted(countries().items(), key=lambda country: country[1]))
        country = st.selectbox("Country", names, list(names).index("FR"), names.__getitem__)
        with st.container(horizontal=True):
            offices = st.number_input("Offices", 2, MOST_OFFICES, 80, 10)
            hubs = st.number_input("Hubs", 1, MOST_HUBS, 12)
            candidates = st.number_input(
                "Candidate sites", 0, MOST_HUBS, 0, help="With any, the solver chooses the hubs."
            )
        fill = st.slider("How full the hubs are", 30, 100, 80, format="%d%%")
        usual = f"{offices * VOLUME_PER_OFFICE:,.0f}"
        volume = st.number_input(
            "Total volume, kg per day", 1.0, 1e12, None, 1000.0, "%.0f", placeholder=usual
        )
        with st.container(horizontal=True):
            preset = st.selectbox(
                "Tariffs",
                PRESETS,
                list(PRESETS).index(DEFAULT_PRESET),
                lambda key: PRESETS[key].title,
            )
            seed = st.number_input(
                "Seed", 0, 10**9, 0, width=110, help="The same seed gives the same network."
            )
        days = st.number_input("Days of history", 0, MOST_DAYS, 0, 7)
        trucks = st.checkbox("Shared trucks, with speeds and CO2")
        sizes = country, offices, hubs, fill / 100, volume
        variant = generated(
            Recipe(*sizes, preset, seed, candidates=candidates, trucks=trucks, days=days)
        )
        with st.container(horizontal=True):
            solve = st.button("Save and solve", type="primary")
            if st.button("Save") or solve:
                entry = scenarios().add(variant)
                if solve:
                    solving().solve_now(entry)
                go_to("result" if solve else "what_if", entry.id)
    with preview:
        if today := todays_case(variant.base.name, variant):
            show.text(today.name, todays_cost_sentence(today))
            show_map(plan_map(today), 0.68, 470)


page(draw)
