"""A synthetic network on a country's real cities."""

from collections.abc import Callable

import streamlit as st
from app import page

from postscen.analysis.case import todays_case
from postscen.analysis.claims.plans import todays_cost_sentence
from postscen.charts.maps import plan_map
from postscen.generate.network import VOLUME_PER_OFFICE, Recipe, generate
from postscen.geo.cities import countries
from postscen.model.schema.columns import MOST_DAYS, MOST_HUBS, MOST_OFFICES
from postscen.model.suggestions.presets import DEFAULT_PRESET, PRESETS
from postscen.model.variants.variant import Variant
from postscen.ui.state.services import scenarios, solving
from postscen.ui.state.session import go_to
from postscen.ui.typed_numbers import NumberRule, Refusal
from postscen.ui.views.maps import show_map
from postscen.ui.widgets import fields, show
from postscen.ui.widgets.actions import pressed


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
        recipe = recipe_form(country)
        with st.container(horizontal=True):
            solve, save = pressed("Save and solve", type="primary"), pressed("Save")
    try:
        variant = generated(recipe())
    except Refusal as refusal:
        with preview:
            show.notice("warning", str(refusal))
        return
    if solve or save:
        entry = scenarios().add(variant)
        if solve:
            solving().solve_now(entry)
        go_to("result" if solve else "what_if", entry.id)
    with preview:
        if today := todays_case(variant.base.name, variant):
            show.text(today.name, todays_cost_sentence(today))
            show_map(plan_map(today), 0.68, 470)


def recipe_form(country: str) -> Callable[[], Recipe]:
    with st.container(horizontal=True, wrap=False):
        offices = fields.whole_number("Offices", "offices", 2, MOST_OFFICES, 80)
        hubs = fields.whole_number("Hubs", "hubs", 1, MOST_HUBS, 12)
        about = "With any, the solver chooses the hubs."
        sites = fields.whole_number("Candidates", "candidates", 0, MOST_HUBS, 0, help=about)
    fill = st.slider("How full the hubs are", 30, 100, 80, format="%d%%")
    rule = NumberRule(1, 1e12, blank=f"{VOLUME_PER_OFFICE:,.0f} an office", unit="kg", usual=1000)
    volume = fields.optional_number("Total volume, kg per day", "total volume", rule)
    with st.container(horizontal=True):
        titles = {key: preset.title for key, preset in PRESETS.items()}
        preset = fields.choice("Tariffs", titles, "tariffs", list(PRESETS).index(DEFAULT_PRESET))
        about = "The same seed gives the same network."
        seed = fields.whole_number("Seed", "network seed", 0, 10**9, 0, width=110, help=about)
    days = fields.whole_number("Days of history", "days", 0, MOST_DAYS, 0)
    trucks = st.checkbox("Shared trucks, with speeds and CO2")
    fleet = st.checkbox("Vans and trucks of real sizes, with transfers")
    rail = st.checkbox("Rail on the busiest lanes", disabled=not fleet)
    products = st.checkbox("Letters and parcels, with their own sorters")
    one_off = st.checkbox("Building and closing costs")

    def read() -> Recipe:
        sizes = country, offices(), hubs(), fill / 100, volume()
        return Recipe(
            *sizes,
            preset(),
            seed(),
            candidates=sites(),
            trucks=trucks,
            days=days(),
            products=products,
            fleet=fleet,
            rail=fleet and rail,
            one_off=one_off,
        )

    return read


page(draw)
