"""What if's forms by topic. A topic that the scenario does not use is offered under Add."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import partial

import streamlit as st

from postscen.analysis.case import Case
from postscen.analysis.days import has_daily_figures
from postscen.model.scenario import Scenario
from postscen.ui.editors import (
    change_forms,
    hub_forms,
    lane_forms,
    linehaul_forms,
    one_off_forms,
    rule_forms,
    service_forms,
    site_forms,
    tariffs,
)
from postscen.ui.editors.capacities import capacity_editor
from postscen.ui.editors.keep_offices import linehaul_alone_form
from postscen.ui.state.desk import Desk
from postscen.ui.state.session import parameter
from postscen.ui.views.peak_season import peak_season_view
from postscen.ui.widgets import actions, show
from postscen.ui.widgets.tabs import Topic, open_topic, tabs

NETWORK, MAIL, RATES, RULES = TABS = "Network", "Mail", "Rates", "Rules"
ADD = Topic("add", "Add…", "Add…")
WITH_MAP = ("network", "common")


@dataclass(frozen=True)
class FormTopic(Topic):
    forms: Sequence[Callable[[Desk], None]] = ()
    is_used: Callable[[Scenario], object] = lambda _: True
    offer: str = ""  # what Add says of it


def _never(scenario: Scenario) -> bool:
    return False


def _has_sites(scenario: Scenario) -> bool:
    unbuilt = (hub for hub in scenario.hubs if not scenario.is_open_today(hub))
    return scenario.settings.max_hubs is not None or any(h.status == "optional" for h in unbuilt)


def _grows(scenario: Scenario) -> bool:
    """Growth counts only in a business case, which needs years."""
    settings = scenario.settings
    return bool(settings.years or settings.growth or any(p.growth for p in scenario.products))


def _has_room_rules(scenario: Scenario) -> bool:
    has_overtime = any(hub.overflow_cost is not None for hub in scenario.hubs)
    return has_overtime or scenario.settings.max_fill < 1


TOPICS = (
    FormTopic("network", NETWORK, "Map", [change_forms.status_form]),
    FormTopic("capacity", NETWORK, "Capacities"),
    FormTopic(
        "choice",
        NETWORK,
        "Close and build",
        [one_off_forms.terms_form, site_forms.status_form],
        lambda scenario: scenario.chooses_hubs or scenario.counts_openings,
        "Let the solver choose the hubs, within your limits.",
    ),
    FormTopic(
        "candidates",
        NETWORK,
        "Candidate sites",
        [site_forms.candidates_form, site_forms.count_form],
        _has_sites,
        "Places where a hub could be built.",
    ),
    FormTopic(
        "new-hub", NETWORK, "New hub", [hub_forms.new_hub_form], _never, "At an office or any city."
    ),
    FormTopic(
        "linehaul",
        NETWORK,
        "Linehaul",
        [linehaul_alone_form, linehaul_forms.transfer_form, linehaul_forms.road_form],
        lambda scenario: scenario.chooses_routes,
        "Transfers, closed roads and fixed routes.",
    ),
    FormTopic(
        "lane",
        NETWORK,
        "One lane",
        [lane_forms.lane_form],
        lambda scenario: scenario.lanes,
        "Forbid it, or set its km, hours or tariff.",
    ),
    FormTopic("mail", MAIL, "Peak season", [change_forms.volume_form]),
    FormTopic("days", MAIL, "Every day", [rule_forms.days_form], lambda scenario: scenario.history),
    FormTopic(
        "growth",
        MAIL,
        "Growth",
        [one_off_forms.growth_form],
        _grows,
        "A yearly rate, for the business case.",
    ),
    FormTopic("rates", RATES, "Fuel and hub costs", [change_forms.rate_form, hub_forms.cost_form]),
    FormTopic("tariffs", RATES, "Tariffs"),
    FormTopic(
        "fleet", RATES, "Fleet", [tariffs.fleet_form], _never, "Price a leg by its vehicles."
    ),
    FormTopic("zones", RATES, "Zones", [tariffs.zones_form], _never, "Price a tariff by distance."),
    FormTopic(
        "modes",
        RATES,
        "Rail and air",
        [linehaul_forms.mode_form],
        lambda scenario: scenario.modes,
        "Other modes on trunk lanes.",
    ),
    FormTopic(
        "one-off",
        RATES,
        "One-off costs",
        [one_off_forms.costs_form],
        lambda scenario: scenario.has_one_off_costs,
        "What building or closing a hub costs.",
    ),
    FormTopic(
        "co2",
        RATES,
        "CO2",
        [service_forms.carbon_form],
        lambda scenario: scenario.has_co2,
        "Emissions, and their price.",
    ),
    FormTopic(
        "limits", RULES, "Hubs and distances", [rule_forms.same_hub_form, lane_forms.distance_form]
    ),
    FormTopic(
        "promise",
        RULES,
        "Promise",
        [service_forms.promise_form, service_forms.time_form],
        lambda scenario: scenario.settings.promise_hours is not None,
        "A delivery time, with speeds and hours at hubs.",
    ),
    FormTopic(
        "moves",
        RULES,
        "Moves",
        [rule_forms.move_form],
        lambda scenario: scenario.counts_moves,
        "Limit or price moves from today's plan.",
    ),
    FormTopic(
        "room",
        RULES,
        "Room and overtime",
        [rule_forms.fill_form, rule_forms.overtime_form],
        _has_room_rules,
        "Keep room to spare, or pay to run over.",
    ),
    FormTopic(
        "locks",
        RULES,
        "Locks",
        [lane_forms.lock_form],
        lambda scenario: scenario.binding_locks,
        "Hold an office at a hub.",
    ),
    FormTopic(
        "year",
        RULES,
        "Yearly figures",
        [rule_forms.year_form],
        _never,
        "How many periods make a year.",
    ),
)


def _linked(view: str, tab: str, title: str, *views: str) -> FormTopic:
    """A released address shows the forms of several topics. Only a link leads to it."""
    forms = {topic.view: topic.forms for topic in TOPICS}
    return FormTopic(view, tab, title, [form for each in views for form in forms[each]], _never)


LINKED = (
    _linked("common", NETWORK, "Common changes", "network", "rates", "mail"),
    FormTopic(
        "hubs", NETWORK, "New hubs and costs", [hub_forms.new_hub_form, hub_forms.cost_form], _never
    ),
    _linked("sites", NETWORK, "Choose hubs", "choice", "candidates", "one-off", "growth"),
    FormTopic(
        "lanes",
        NETWORK,
        "Lanes and locks",
        [
            *(linehaul_alone_form, linehaul_forms.transfer_form, linehaul_forms.mode_form),
            *(linehaul_forms.road_form, lane_forms.lane_form, lane_forms.distance_form),
            lane_forms.lock_form,
        ],
        _never,
    ),
    _linked("rules", RULES, "All rules", "days", "limits", "moves", "room", "year"),
    _linked("service", RULES, "Time and CO2", "promise", "co2"),
)
_BY_VIEW = {topic.view: topic for topic in (*TOPICS, *LINKED)}


def choose_topic(scenario: Scenario) -> str:
    """One that is not in use shows for as long as it is open."""
    shown = [t for t in _BY_VIEW.values() if t.is_used(scenario) or t.view == parameter("view")]
    return tabs([*shown, ADD])


def draw_topic(view: str, desk: Desk, last: Case | None) -> None:
    if view == ADD.view:
        _offers(desk.scenario)
    elif view == "capacity":
        capacity_editor(desk, last)
    elif view == "tariffs":
        tariffs.tariff_editor(desk, last if last and last.priced.priceable else None)
    else:
        with st.container():
            if view == "mail" and last and last.result and has_daily_figures(last.scenario):
                peak_season_view(last, "what if", None, desk.entry)
        for form in _BY_VIEW[view].forms:
            with st.container():  # a form that comes or goes then leaves the others as they are
                form(desk)


def _offers(scenario: Scenario) -> None:
    unused = [topic for topic in TOPICS if topic.offer and not topic.is_used(scenario)]
    for tab, column in zip(TABS, st.columns(len(TABS), gap="xsmall", border=True)):
        with column:
            show.text(tab)
            for topic in (topic for topic in unused if topic.tab == tab):
                with st.container(key=f"offer-{topic.view}"):
                    opening = partial(open_topic, topic.view)
                    style = {"type": "tertiary", "icon": ":material/add:"}
                    actions.button(topic.title, ("add topic", topic.view), opening, False, **style)
                    show.text(small=topic.offer)
            if tab == MAIL:
                show.text(small=_from_files(scenario))


def _from_files(scenario: Scenario) -> str:
    absent = {"days": not scenario.history, "products": not scenario.product_names}
    names = " and ".join(name for name, is_absent in absent.items() if is_absent)
    if not names:
        return "Its days and products are in use."
    return f"{names.capitalize()} come with your shipments, under Import."
