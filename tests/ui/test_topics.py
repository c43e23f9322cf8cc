"""The tabs of What if, Result and Compare, and the addresses that lead into them."""

from dataclasses import replace

import pytest

import postscen
from app_pages import add_topic, click, fill, open_tab, text_of, widget
from builders import line_scenario
from postscen.generate.network import Recipe, generate
from postscen.model import changes
from postscen.model.costs.pricing import current_plan
from postscen.model.variants.variant import Variant
from postscen.solvers.methods import Options
from postscen.ui.editors.topics import TABS, TOPICS

# Each released `view`, with headings or labels of all that it showed. These lists only ever grow.
RELEASED = {
    "what_if": {
        "common": "Close or reopen a hub|Fuel or tariffs go up|Volumes grow or shrink|Place",
        "capacity": "Hub to resize|Some or all hubs",
        "tariffs": "Plot at km",
        "hubs": "Add a hub|Handling and fixed costs",
        "sites": "Keep hubs, close them|Add candidate sites|Number of hubs|How many hubs may close"
        "|Growth over the years|What closing or building",
        "lanes": "Transfers through|Rail, air|Close a road|Change one lane|Distance limits"
        "|Lock an office|Keep every office",
        "rules": "Plan for every day|Days to leave out|One hub for both|Moves away|Room to spare"
        "|Overtime|Yearly figures",
        "service": "Speeds, and time|The promise|Use its CO2",
    },
    "result": {
        "map": "Where the money goes",
        "costs": "Cost by|Volume between the busiest hubs",
        "why": "Why not another hub?",
        "hubs": "Outbound",
        "plan": "Adopt as today's plan",
        "days": "This plan fits",
        "products": "Hubs' loads",
        "lanes": "The linehaul runs",
        "time": "of the mail arrives",
        "co2": "By leg:",
    },
    "compare": {
        "overview": "What differs in",
        "why": "Why not another hub?",
        "costs": "Cost by",
        "maps": "Whole network",
        "hubs": "Volume between the busiest hubs",
        "moved": "No office moves from one hub",
        "days": "Today's plan fits",
        "products": "Hubs' loads",
        "lanes": "The linehaul runs",
        "time": "of the mail arrives",
        "co2": "By leg:",
    },
}


def all_shown(app):
    controls = (*app.button, *app.text_input, *app.selectbox, *app.multiselect, *app.toggle)
    labels = [each.label for each in (*controls, *app.button_group)]
    headings = [each.value for each in app.markdown]
    tables = [each.proto.columns for each in app.dataframe]
    return " ".join([text_of(app), *labels, *headings, *tables])


def topics_in_sight(app):
    return {tab: widget(open_tab(app, tab).button_group, "Topic").options for tab in TABS}


@pytest.fixture
def with_everything(workspace):
    recipe = Recipe("DE", 10, 3, fill=0.4, days=3, products=True, fleet=True, rail=True)
    scenario = changes.SetPromise(hours=24).apply(generate(recipe))
    entry = workspace.scenarios.add(Variant(scenario))
    result = postscen.evaluate(scenario, current_plan(scenario))
    workspace.jobs.record(entry, Options("exact"), replace(result, lower_bound=1.0))
    return entry


@pytest.mark.parametrize("page", RELEASED)
def test_a_released_address_shows_what_it_did(with_everything, open_page, page):
    for view, content in RELEASED[page].items():
        app = open_page(page, scenario=with_everything.id, view=view)
        shown = all_shown(app)
        assert [text for text in content.split("|") if text not in shown] == [], view
        assert len(widget(app.button_group, "View").options) == 5


def test_a_plain_network_shows_few_topics_and_add_leads_to_the_rest(workspace, open_page):
    app = open_page("what_if", scenario=workspace.scenarios.add(Variant(line_scenario())).id)
    assert topics_in_sight(app) == {
        "Network": ["Map", "Capacities"],
        "Mail": ["Peak season"],
        "Rates": ["Fuel and hub costs", "Tariffs"],
        "Rules": ["Hubs and distances"],
    }
    assert "Days and products come with your shipments" in text_of(open_tab(app, "Add…"))
    for topic in (topic for topic in TOPICS if topic.offer):
        assert text_of(add_topic(app, topic.title))
        assert widget(app.button_group, "View").value == topic.tab
        assert widget(app.button_group, "Topic").value == topic.view


def test_a_topic_stays_in_sight_once_it_is_used(workspace, open_page):
    workspace.re_solving.set_automatic(False)
    app = open_page("what_if", scenario=workspace.scenarios.add(Variant(line_scenario())).id)
    click(
        fill(add_topic(app, "Room and overtime"), "Fullest that a hub may be, %", "90"), "Set fill"
    )
    assert topics_in_sight(app)["Rules"] == ["Hubs and distances", "Room and overtime"]
    assert "Room and overtime" not in [each.label for each in open_tab(app, "Add…").button]


def test_limits_that_cannot_close_or_build_anything_say_so(workspace, open_page):
    workspace.re_solving.set_automatic(False)
    limited = line_scenario().with_settings(max_closed=2, max_opened=1)
    app = open_page("what_if", scenario=workspace.scenarios.add(Variant(limited)).id, view="choice")
    assert "may close no hub" in text_of(app)
    text = text_of(click(app, "Leave to the solver"))
    assert "may close no hub" not in text and "no site to build on" in text
    click(add_topic(app, "Candidate sites"), "Add sites")
    assert "no site" not in text_of(widget(app.button_group, "Topic").set_value("choice").run())


def test_the_operators_questions_need_nothing_added(shared):
    scenario = postscen.load(shared / "cases" / "operator" / "clean")
    wanted = {"Close and build", "Linehaul", "Peak season", "Every day", "Growth", "Promise"}
    assert wanted <= {topic.title for topic in TOPICS if topic.is_used(scenario)}
