import random

import pytest

import postscen
from app_pages import solve_queue
from builders import line_scenario, random_scenario, with_random_service
from postscen.analysis.case import solved_case
from postscen.analysis.tariff_curve import costs_by_breakpoint
from postscen.generate.examples import example_named
from postscen.model import changes
from postscen.model.changes.breakpoints import keys_of
from postscen.model.costs.pricing import price
from postscen.model.variants.variant import Variant
from postscen.solvers.methods import Options
from postscen.studies.design import Axis, Design
from postscen.studies.kinds import new_study
from postscen.ui.editors.band_edits import BandEdits
from postscen.ui.state.desk import Desk
from postscen.ui.state.inbox import Event, Inbox

GROWTH = changes.ScaleVolume(factor=2)


def desk_on(workspace, scenario):
    return Desk(workspace, workspace.scenarios.add(Variant(scenario)))


def test_events_are_handled_once_and_never_for_another_session():
    inbox = Inbox()
    control = inbox.listen("a", print)
    sent = [Event(control=control, session=inbox.session, number=n) for n in (1, 2, 3)]
    assert [event.number for event, _ in inbox.take(sent[:2])] == [1, 2]
    assert list(inbox.take(sent)) == [(sent[2], print)]
    foreign = Event(control=control, session="before a restart", number=4)
    assert list(inbox.take([*sent, foreign])) == [(foreign, None)]


def test_a_breakpoint_waits_for_the_neighbour_that_it_would_pass(workspace):
    edits = BandEdits(desk := desk_on(workspace, example_named("Russia")), "trunk")
    before, (first, second, _) = edits.tariff.bands, keys_of(edits.tariff)
    edits.set(first, "up_to", 250)
    (waiting,) = desk.unsaved.values()
    assert edits.tariff.bands == before and "pass the breakpoint at 200 kg" in waiting.reason
    edits.set(second, "up_to", 500)
    assert [band.up_to for band in edits.tariff.bands] == [250, 500, None]
    assert [band.fixed for band in edits.tariff.bands] == [band.fixed for band in before]
    assert len(desk.variant.changes) == 2 and not desk.unsaved

    desk.switch(desk.change_names[0], False)
    assert edits.tariff.bands == before
    assert desk.variant.steps[1].misfit == "it would pass the breakpoint at 200 kg"


def test_breakpoints_typed_in_any_order_never_move_a_rate(workspace):
    edits = BandEdits(desk := desk_on(workspace, example_named("Russia")), "trunk")
    workspace.re_solving.set_automatic(False)
    rates, draw = [band.per_km for band in edits.tariff.bands], random.Random(1)
    for _ in range(15):
        tops = sorted(draw.sample(range(1, 900), 2))
        for position in draw.sample(range(2), 2):
            edits.set(keys_of(edits.tariff)[position], "up_to", tops[position])
            assert [band.per_km for band in edits.tariff.bands] == rates
        assert [band.up_to for band in edits.tariff.bands] == [*tops, None] and not desk.unsaved


def test_a_stored_change_or_a_sweep_that_reorders_bands_says_so():
    move = changes.SetBandField(tariff="trunk", band=0, field="up_to", value=250)
    assert Variant(example_named("Russia"), (move,)).descriptions == [
        "Tariff trunk: breakpoint 50 → 250 kg, which reorders the bands"
    ]
    axis = Axis(input="breakpoint", target="trunk", low=150, high=250, steps=2)
    study = new_study(example_named("Russia"), Design(kind="sweep", time_limit=1, axes=(axis,)))
    assert ["reorders" in point.label for point in study.points[1:]] == [False, True]


def test_the_sliders_costs_are_those_of_the_plan_priced_afresh():
    checked = 0
    for seed in range(25):
        scenario = with_random_service(random_scenario(seed, restrictive=False), seed)
        case = solved_case("", Variant(scenario), postscen.solve(scenario, "exact", threads=1))
        for tariff in scenario.tariffs[:4] if case else ():
            tops = [0, *(band.top for band in tariff.bands)]
            stops = [
                [top for top in (1, 2, 4.5, 5, 7.5, 12, 20, 40) if below < top < above]
                for below, above in zip(tops, tops[2:])
            ]
            for band, costs in enumerate(costs_by_breakpoint(case, tariff, stops)):
                for top, cost in zip(stops[band], costs, strict=True):
                    move = changes.SetBandField(
                        tariff=tariff.name, band=band, field="up_to", value=top
                    )
                    assert cost == pytest.approx(price(move.apply(scenario), case.priced.plan).cost)
                    checked += cost != case.cost
    assert checked > 100


def test_undo_to_the_start_goes_back_to_the_base_and_leaves_no_variant(workspace):
    base = (desk := desk_on(workspace, line_scenario())).entry
    desk.add(GROWTH)
    solve_queue(workspace)
    desk.undo()
    assert workspace.scenarios.all() == [base] == [desk.entry]
    assert workspace.jobs.best(base) and not workspace.jobs.live()


@pytest.mark.parametrize("work", ["a name", "a long run", "a branch"])
def test_undo_keeps_a_variant_that_holds_the_users_work(workspace, work):
    desk = desk_on(workspace, line_scenario())
    desk.add(GROWTH)
    if work == "a name":
        workspace.scenarios.describe(desk.entry, "Mine", "")
    elif work == "a long run":
        workspace.solving.solve(desk.entry, Options("exact", 1800))
    else:
        workspace.scenarios.branch(desk.entry, [GROWTH])
    desk.undo()
    assert desk.entry.parent and desk.entry in workspace.scenarios.all()


def test_inputs_that_were_solved_before_are_answered_without_a_run(workspace):
    base = (desk := desk_on(workspace, line_scenario())).entry
    desk.add(GROWTH)
    solve_queue(workspace)
    desk.switch(desk.change_names[0], False)
    assert workspace.jobs.best(desk.entry).cost == workspace.jobs.best(base).cost
    assert not workspace.jobs.live()


def test_the_last_of_several_quick_edits_is_solved_and_a_users_run_goes_on(workspace):
    desk = desk_on(workspace, line_scenario())
    desk.add(GROWTH)
    long_run = workspace.solving.solve(desk.entry, Options("exact", 1800))
    running = workspace.jobs.claim()
    desk.add(changes.ScaleTariff(factor=2))
    desk.undo()  # back to the inputs of the run that is being stopped
    assert workspace.jobs.get(running.id).state == "stopping"
    queued = [job for job in workspace.jobs.live() if job.state == "queued"]
    assert queued[0].is_for(desk.entry) and queued[-1].id == long_run != queued[0].id
