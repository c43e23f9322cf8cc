"""The linehaul on Result, Compare and Present."""

import pytest

from app_pages import pick, solve_queue, text_of, widget
from postscen.model.variants.variant import Variant
from postscen.ui.state.reports import TODAY
from routed_plans import corridor, rerouted


@pytest.fixture
def entry(workspace, monkeypatch):
    """With a known plan, so that the figures do not depend on a search."""
    monkeypatch.setattr("postscen.solvers.run.run_method", lambda s, *_: rerouted(s).result)
    added = workspace.scenarios.add(Variant(corridor()))
    workspace.solving.solve_now(added)
    solve_queue(workspace)
    return added


def cells(app):
    return app.dataframe[-1].value.to_numpy().tolist()


def test_each_sheet_can_be_cut_to_one_hub(entry, open_page):
    app = open_page("result", scenario=entry.id, view="lanes")
    assert "The linehaul runs 3 lanes" in text_of(app) and len(cells(app)) == 3
    app = pick(app, "Only this hub", "West")
    assert [row[:2] for row in cells(app)] == [["East", "West"], ["West", "Middle"]]
    for sheet, first in (
        ("Feeders", ["collection", "Aden", "West"]),
        ("Where to send", ["West", "East", "Its own", "Middle"]),
        ("Changes", ["Close the lane", "West", "East"]),
    ):
        app = widget(app.button_group, "Sheet").set_value(sheet).run()
        assert len(cells(app)) == 2 and cells(app)[0][: len(first)] == first
    assert text_of(widget(app.toggle, "Map the changes").set_value(True).run())


def test_why_starts_on_a_transfer_and_takes_any_pair(entry, open_page):
    app = open_page("result", scenario=entry.id, view="why")
    assert "The 5 kg from West to East go through Middle" in text_of(app)
    app = pick(app, "From hub", "East")
    assert "The 20 kg from East to West go direct by Rail" in text_of(app)
    assert "No mail takes a trunk lane between" in text_of(pick(app, "To hub", "East"))


def test_every_other_view_is_drawn(entry, open_page):
    pair = f"{entry.id}{TODAY},{entry.id}"
    for view in ("map", "costs", "hubs"):
        assert "linehaul alone" in text_of(open_page("result", scenario=entry.id, view=view))
    for view in ("overview", "why", "costs", "maps", "hubs", "lanes"):
        assert "1 lane closes" in text_of(open_page("compare", compare=pair, view=view))
    assert "The linehaul runs 3 lanes" in text_of(open_page("present", compare=pair))
