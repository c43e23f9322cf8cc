"""What the pages do with what they are given, without a browser."""

import pytest

from app_pages import click, fill, pick, solve_queue, text_of, widget
from builders import line_scenario, with_capacities
from postscen.generate.examples import example_named
from postscen.model import changes
from postscen.model.variants.variant import Variant
from postscen.solvers.methods import Options
from postscen.studies.design import Design
from postscen.ui.state import services


def variant_of(workspace, scenario, *made):
    return workspace.scenarios.branch(workspace.scenarios.add(Variant(scenario)), made)


def stored(workspace, entry):
    return workspace.scenarios.open(workspace.scenarios.get(entry.id))


def test_a_misspelt_city_adds_no_hub_anywhere(workspace, open_page):
    entry = variant_of(workspace, example_named("Russia"))
    app = pick(open_page("what_if", scenario=entry.id, view="hubs"), "At an office", "Perm")
    assert "No city is called “Tverr”" in text_of(
        click(fill(app, "Or at any city", "Tverr"), "Add hub")
    )
    assert "Clear one of them" in text_of(click(fill(app, "Or at any city", "Tver"), "Add hub"))
    assert stored(workspace, entry).changes == ()


def test_leaving_all_hubs_to_the_solver_reopens_none(workspace, open_page):
    entry = variant_of(
        workspace, line_scenario(), changes.SetHubStatus(hubs=("W",), status="closed")
    )
    app = click(open_page("what_if", scenario=entry.id, view="sites"), "Leave to the solver")
    assert [hub.status for hub in stored(workspace, entry).scenario.hubs] == ["closed", "optional"]
    assert "All hubs but the closed ones left to the solver" in text_of(app)


def test_a_field_that_cannot_be_read_says_so_and_changes_nothing(workspace, open_page):
    entry = variant_of(workspace, line_scenario())
    app = fill(open_page("what_if", scenario=entry.id, view="rates"), "Rate change, %", "1o")
    assert "“1o” is not a number" in text_of(app)
    assert "Rate change, %: “1o”" in text_of(click(app, "Change rates").run())
    assert "“1o”" not in text_of(click(fill(app, "Rate change, %", "2,5"), "Change rates"))
    assert stored(workspace, entry).descriptions == ["Per-km rates +2.5%"]


@pytest.mark.parametrize(
    ("page", "label", "button"),
    [
        ("solve", "Time limit, s", "Solve"),
        ("methods", "Seconds each", "Run them"),
        ("studies", "Seconds per what-if", "Start the study"),
        ("generate", "Offices", "Save and solve"),
    ],
)
def test_no_page_starts_work_on_a_number_that_it_cannot_read(
    workspace, open_page, page, label, button
):
    workspace.scenarios.add(Variant(line_scenario()))
    app = click(fill(open_page(page), label, "ten"), button)
    assert f"{label}: “ten” is not a number" in text_of(app)
    assert not workspace.jobs.live()
    click(fill(app, label, "20"), button)
    assert workspace.jobs.live()


def test_what_ifs_stop_leaves_the_parents_long_run(workspace, open_page):
    entry = variant_of(workspace, line_scenario(), changes.ScaleVolume(factor=2))
    long_run = workspace.solving.solve(
        workspace.scenarios.get(entry.parent), Options("exact", 1800)
    )
    workspace.jobs.claim()
    app = open_page("what_if", scenario=entry.id)
    assert "Re-solving" not in text_of(app)
    assert "A longer job pauses for this" in text_of(click(app, "Re-solve"))
    click(app, "Stop").run()
    assert [(job.id, job.state) for job in workspace.jobs.live()] == [(long_run, "running")]


def test_an_earlier_comparison_of_methods_can_be_picked(workspace, open_page):
    entry = workspace.scenarios.add(Variant(line_scenario()))
    workspace.comparisons.start(entry, ["heuristic", "dive"], 3)
    workspace.comparisons.start(entry, ["exact"], 2)
    workspace.solving.solve(entry, Options("algorithm-a", 1), from_last_plan=False)
    solve_queue(workspace)
    app = open_page("methods")
    assert "Exact" in text_of(app) and "Dive" not in text_of(app)
    assert "Dive" in text_of(pick(app, "Comparison", "Comparison 1 · Heuristic, Dive · 3.0 s each"))


def test_compare_remembers_its_scenarios(workspace, open_page):
    first = variant_of(workspace, line_scenario(), changes.ScaleVolume(factor=2))
    second = workspace.scenarios.branch(first, [changes.ScaleVolume(factor=3)])
    app = open_page("compare", scenario=first.id)
    widget(app.multiselect, "Compared with").select(second.id).run()
    for page in ("solve", "compare"):
        app.query_params.clear()
        app.switch_page(f"pages/{page}.py").run()
    assert widget(app.multiselect, "Compared with").value == [first.id, second.id]


def test_messages_use_the_pages_words(workspace, open_page):
    rules = changes.LimitHubs(most=1), changes.LimitMoves(most=0), changes.SetSameHub(same_hub=True)
    entry = variant_of(workspace, line_scenario(), *rules)
    workspace.re_solving.solve(entry)
    solve_queue(workspace)
    texts = [
        text_of(open_page(page, scenario=entry.id)) for page in ("what_if", "solve", "methods")
    ]
    assert "the limit on hubs is 1" in texts[0] and "a limit on moves" in texts[2]
    assert not [text for text in texts if "_" in text]


def test_every_list_that_is_cut_short_holds_the_rest(workspace, open_page):
    russia = example_named("Russia")
    hubs = tuple(hub.id for hub in russia.hubs[2:9])
    entry = variant_of(workspace, russia, changes.ScaleCapacity(hubs=hubs, factor=0.9))
    app = open_page("what_if", scenario=entry.id, view="rules")
    (change,) = (
        each.proto.body for each in app.get("html") if 'class="ps-change"' in each.proto.body
    )
    assert "4 more</button>" in change
    assert all(hub.label in change for hub in russia.hubs[2:9])


def test_a_fix_is_solved_from_its_own_plan_at_once(workspace, open_page):
    entry = variant_of(workspace, with_capacities(line_scenario(), 150, 10))
    workspace.re_solving.solve(entry)
    solve_queue(workspace)
    fix = workspace.jobs.result(workspace.jobs.best(entry)).fixes[-1]
    click(open_page("what_if", scenario=entry.id), "Add this capacity and solve")
    (run,) = workspace.jobs.live()
    assert workspace.jobs.start_plan(run) == fix.plan


def test_result_solves_todays_network_and_then_splits_the_difference(workspace, open_page):
    network = changes.SetHubStatus(status="optional").apply(example_named("Russia"))
    closure = changes.SetHubStatus(hubs=(network.hubs[5].id,), status="closed")
    entry = variant_of(workspace, network, closure)
    workspace.solving.solve_now(entry)
    solve_queue(workspace)
    app = open_page("result", scenario=entry.id, view="plan")
    assert "is not known yet" in text_of(app) and len(workspace.jobs.live()) == 1
    solve_queue(workspace)
    assert "Re-planning alone saves 158,000 RUB a day" in text_of(app.run())
    assert len(workspace.jobs.of(entry)) == 1 and not workspace.jobs.live()


def test_present_and_compare_give_the_same_advice_beside_a_variant_without_plan(
    workspace, open_page
):
    closed = variant_of(
        workspace, line_scenario(), changes.SetHubStatus(hubs=("E",), status="closed")
    )
    none = workspace.scenarios.branch(closed, [changes.SetCapacity(capacity=1)])
    for entry in (closed, none):
        workspace.re_solving.solve(entry)
    solve_queue(workspace)
    tokens = f"{closed.parent},{closed.id},{none.id}"
    for page in ("compare", "present"):
        text = text_of(open_page(page, compare=tokens))
        assert "Closing East pays only if it brings in at least 102,000 EUR a day" in text
        assert f"No plan exists for “{none.name}”" in text


@pytest.mark.parametrize(
    ("page", "once_ready"), [("solve", "It stops within 10 s"), ("methods", "Solving.")]
)
def test_a_run_that_is_still_compiling_says_so_and_promises_no_end(
    workspace, open_page, page, once_ready
):
    entry = workspace.scenarios.add(Variant(line_scenario()))
    workspace.comparisons.start(entry, ["exact"], 10)
    workspace.jobs.claim()
    services.services().supervisor.is_ready = False
    app = open_page(page)
    assert "getting ready" in text_of(app) and once_ready not in text_of(app)
    services.services().supervisor.is_ready = True
    assert once_ready in text_of(app.run()) and "getting ready" not in text_of(app)


def test_a_study_that_is_still_compiling_says_so(workspace, open_page):
    entry = workspace.scenarios.add(Variant(line_scenario()))
    workspace.solving.start_study(entry, Design(kind="hub-outage", time_limit=1))
    workspace.jobs.claim()
    services.services().supervisor.is_ready = False
    app = open_page("studies")
    assert "getting ready" in text_of(app)
    services.services().supervisor.is_ready = True
    assert "You can leave this page" in text_of(app.run()) and "getting ready" not in text_of(app)
