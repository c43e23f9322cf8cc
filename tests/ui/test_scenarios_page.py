"""What Scenarios leads with, and the next step that a network shows."""

from dataclasses import replace

import pytest

from app_pages import click, solve_queue, text_of
from builders import line_scenario, with_capacities
from postscen import Actual
from postscen.generate.examples import example_names, examples
from postscen.model import changes
from postscen.model.costs.pricing import current_plan, price
from postscen.model.variants.variant import Variant
from postscen.workspace.examples import add_examples_once, examples_among


def with_ledger(factor):
    scenario = line_scenario()
    trunk = price(scenario, current_plan(scenario)).breakdown.trunk
    return replace(scenario, actuals=[Actual("trunk", factor * trunk)])


def steps(app):
    """The next one, and those that are ticked."""
    (coming,) = (each.label for each in app.button if each.proto.type == "primary")
    return coming, [each.label for each in app.button if "check" in each.proto.icon]


def solve(workspace, entry):
    workspace.solving.solve_now(entry)
    solve_queue(workspace)


def test_own_networks_come_before_the_examples_even_under_an_examples_name(workspace, open_page):
    for example in reversed(examples(["Russia", "Australia"])):
        workspace.scenarios.add(Variant(example))
    app = open_page("scenarios")
    (folded,) = app.expander
    rows = " ".join(each.proto.body for each in folded.get("html"))
    assert "Australia" in rows and "Russia" not in rows and folded.proto.expanded
    assert "or drop your own files. Russia" in text_of(app)
    workspace.scenarios.add(Variant(line_scenario().named("Germany")))
    app = open_page("scenarios")
    assert text_of(app).index("Germany") < text_of(app).index("Russia")
    assert not app.expander[0].proto.expanded and "Start with this example" not in text_of(app)


def test_every_bundled_example_is_known_as_one(workspace):
    add_examples_once(workspace.scenarios)
    found = examples_among(workspace.scenarios.all())
    assert [entry.name for entry in found] == example_names()


def test_the_next_step_follows_the_work_done_and_undone(workspace, open_page):
    entry = workspace.scenarios.add(Variant(with_ledger(1.02)))
    app = open_page("scenarios")
    assert steps(app) == ("Re-plan", ["Check the baseline"])
    click(app, "Re-plan")
    solve_queue(workspace)
    assert steps(open_page("scenarios")) == ("Ask what if", ["Check the baseline", "Re-plan"])
    variant = workspace.scenarios.branch(entry, [changes.ScaleVolume(factor=2)])
    assert "“All volumes +100%” has no up-to-date plan" in text_of(open_page("scenarios"))
    solve(workspace, variant)
    app = open_page("scenarios")
    assert steps(app)[0] == "Decide"
    assert "for 100% more mail" in text_of(click(app, "Decide"))
    workspace.scenarios.edit(variant, [changes.ScaleVolume(factor=3)])
    assert steps(open_page("scenarios"))[0] == "Ask what if"


@pytest.mark.parametrize(
    ("scenario", "unsolved", "solved"),
    [
        (line_scenario(), "Check the baseline", "Ask what if"),
        (with_ledger(1.2), "Check the baseline", "Check the baseline"),
        (line_scenario(current=()), "Re-plan", "Ask what if"),
        (with_capacities(line_scenario(current=()), 1, 1), "Re-plan", "Re-plan"),
    ],
    ids=["no ledger", "a variance", "no plan for today", "no plan at all"],
)
def test_a_step_is_ticked_only_when_it_is_done(workspace, open_page, scenario, unsolved, solved):
    entry = workspace.scenarios.add(Variant(scenario))
    assert steps(open_page("scenarios")) == (unsolved, [])
    assert "Next: " in text_of(open_page("solve", scenario=entry.id))
    solve(workspace, entry)
    coming, done = steps(open_page("scenarios"))
    assert coming == solved and "Check the baseline" not in done
    if solved != "Re-plan":
        labels = [each.label for each in open_page("result", scenario=entry.id).button]
        assert f"Next: {solved}" in labels
