import pytest
from playwright.sync_api import expect
from streamlit.proto.BackMsg_pb2 import BackMsg

import postscen
from builders import line_scenario, with_capacities
from dashboard import (
    add_topic,
    changes_listed,
    choose,
    delay_replies,
    headline,
    open_view,
    press,
    type_number,
    wait_until,
)
from postscen.generate.examples import example_named
from postscen.model import changes
from postscen.model.variants.variant import Variant
from postscen.solvers.methods import Options


def open_variant(page, server, scenario, view="common"):
    scenarios = server.workspace.scenarios
    entry = scenarios.branch(scenarios.add(Variant(scenario)), [])
    page.goto(f"{server.url}/what_if?scenario={entry.id}&view={view}")
    return entry


def stored(server, entry):
    return server.workspace.scenarios.open(server.workspace.scenarios.get(entry.id))


def open_first_capacity(page):
    page.get_by_role("table", name="Capacities").get_by_role("textbox").first.click()


def test_kazan_closes_and_diesel_rises_12_percent(page, server):
    unsolved = example_named("Russia").with_settings(
        max_trunk_km=99_999
    )  # other tests solve the example
    russia = server.workspace.scenarios.add(Variant(unsolved.named("Meeting")))
    page.goto(f"{server.url}/what_if?scenario={russia.id}")
    choose(page, "Hub", "Kazan")
    press(page, "Close hub")
    expect(page.get_by_text("Kazan is closed but still has offices.")).to_be_visible()
    open_view(page, "Rates")
    type_number(page, "Rate change, %", 12)
    press(page, "Change rates")
    expect(page.get_by_text("Per-km rates +12%", exact=True)).to_be_visible()
    press(page, "Re-solve")
    expect(headline(page)).to_contain_text("This costs")
    variant = server.entry("Kazan closed; Per-km rates +12%")
    before, after = (server.workspace.jobs.best(entry).cost for entry in (russia, variant))
    expect(headline(page)).to_contain_text(f"{round(after - before, -3):,.0f} RUB more a day")
    assert after == pytest.approx(
        postscen.solve(stored(server, variant).scenario, "exact").cost, rel=1e-4
    )
    assert stored(server, russia).changes == ()

    page.get_by_role("switch", name="Change 1 is on").click()
    expect(headline(page)).to_contain_text("The last plan would cost")
    press(page, "Undo")
    expect(headline(page)).to_contain_text("This costs")


def test_moving_a_breakpoint_gives_the_cost_worked_out_here(page, server):
    open_variant(page, server, line_scenario(), "tariffs")
    type_number(page, "Up to, band 1", 55)
    # The 50 kg from Cork to Aden falls into the first band; 300 km separate the hubs.
    access = 70 * 100 * 2 + 70 * 100 * 3
    trunk = sum(100 + kg * 300 * 0.5 for kg in (20, 40, 50)) + 60 * 300 * 0.25
    expect(page.get_by_text(f"It keeps every rule, at {access + trunk:,.0f} EUR")).to_be_visible()
    expect(page.get_by_text("Sending more costs less: just over 55 kg")).to_be_visible()


def test_bands_are_added_deleted_and_replaced(page, server):
    entry = open_variant(page, server, line_scenario(), "tariffs")

    def tops_become(*tops):
        wait_until(
            lambda: tuple(b.up_to for b in stored(server, entry).scenario.tariffs[1].bands) == tops
        )
        expect(page.get_by_role("textbox", name="Exponent")).to_have_count(len(tops))

    press(page, "Add breakpoint")
    tops_become(45, 90, None)
    page.get_by_role("button", name="Delete band 1").click()
    tops_become(90, None)
    expect(page.get_by_role("textbox", name="Up to, band 1", exact=True)).to_have_value("90")
    choose(page, "A usual shape", "Per vehicle")
    press(page, "Use this shape")
    tops_become(None)
    kinds = [change.kind for change in stored(server, entry).changes]
    assert kinds == ["add_breakpoint", "delete_band", "use_preset"]


def test_a_rise_switched_off_leaves_nothing_in_a_later_tariff_edit(page, server):
    entry = open_variant(page, server, line_scenario())
    press(page, "Change rates")
    expect(page.get_by_text("Per-km rates +10%", exact=True)).to_be_visible()
    open_view(page, "Rates", "Tariffs")
    for top in (50, 55):
        type_number(page, "Up to, band 1", top)
        expect(page.get_by_text(f"breakpoint 45 → {top} kg")).to_be_visible()
    page.get_by_role("switch", name="Change 1 is on").click()
    expect(page.get_by_role("textbox", name="Per unit km, band 1", exact=True)).to_have_value("0.5")
    assert stored(server, entry).descriptions == ["Tariff trunk: breakpoint 45 → 55 kg"]


@pytest.mark.parametrize("view", ["tariffs", "capacity"])
def test_typing_survives_a_run_that_updates_and_ends(page, server, view):
    entry = open_variant(page, server, example_named("Russia"), view)
    job = server.workspace.jobs.queue_run(entry, Options("dive", time_limit=600))
    page.reload()
    expect(headline(page)).to_contain_text("So far")
    if view == "tariffs":
        page.get_by_role("textbox", name="Fixed, band 1", exact=True).select_text()
    else:
        open_first_capacity(page)
    page.keyboard.type("612", delay=400)
    server.workspace.jobs.stop(job)
    expect(headline(page)).not_to_contain_text("So far")
    page.keyboard.type("34\n", delay=100)
    edited = wait_until(lambda: stored(server, entry).changes and stored(server, entry).scenario)
    typed = (
        edited.tariffs[1].bands[0].fixed if view == "tariffs" else edited.hubs[0].outbound_capacity
    )
    assert typed == 61234


def test_a_slider_overloads_a_hub_and_missing_capacity_is_one_click_away(page, server):
    entry = open_variant(page, server, with_capacities(line_scenario(), 150, 110), "capacity")
    page.get_by_role("slider", name="Inbound capacity").press("Home")
    expect(headline(page)).to_have_text("No plan exists.")
    press(page, "Re-solve")
    least = page.locator(".st-key-fix-least")
    expect(least).to_contain_text("East +100 kg inbound")
    press(least, "Add this capacity and solve")
    expect(headline(page)).to_contain_text("This costs")
    assert stored(server, entry).scenario.hubs[1].inbound_capacity == 210


def test_two_tabs_lose_nothing(new_page, server):
    first, second = new_page(), new_page()
    entry = open_variant(first, server, line_scenario())
    second.goto(first.url)
    expect(headline(second)).to_be_visible()
    press(first, "Change volumes")
    expect(first.get_by_text("All volumes +10%", exact=True)).to_be_visible()
    press(second, "Change rates")
    expect(second.get_by_text("Another tab changed this scenario first")).to_be_visible()
    assert len(stored(server, entry).changes) == 1
    press(second, "Add my edit")
    wait_until(
        lambda: stored(server, entry).descriptions == ["All volumes +10%", "Per-km rates +10%"]
    )


def edit_elsewhere(server, entry, *made):
    scenarios = server.workspace.scenarios
    scenarios.edit(scenarios.get(entry.id), made)


def test_my_edits_are_added_beside_the_other_tabs_band(page, server):
    entry = open_variant(page, server, line_scenario(), "tariffs")
    theirs = []
    for value, label in ((1, "Up to, band 1"), (2, "Fixed, band 1")):
        expect(changes_listed(page)).to_have_count(len(theirs))
        expect(page.get_by_role("button", name="Undo")).to_be_visible()
        theirs.append(changes.SetBandField(tariff="trunk", band=1, field="fixed", value=value))
        edit_elsewhere(server, entry, *theirs)
        type_number(page, label, 55)
        expect(page.get_by_role("listitem").filter(has_text="→ 55")).to_have_count(value)
    press(page, "Add my edits")
    expect(changes_listed(page)).to_have_count(4)
    bands = stored(server, entry).scenario.tariffs[1].bands
    assert [(band.up_to, band.fixed) for band in bands] == [(55, 55), (None, 2)]


def test_every_refused_cell_waits_with_its_own_scenario(page, server):
    delay_replies(page, 1500)
    other = server.workspace.scenarios.add(Variant(line_scenario().named("Elsewhere")))
    entry = open_variant(page, server, with_capacities(line_scenario(), 150, 110), "capacity")
    open_first_capacity(page)
    edit_elsewhere(server, entry, changes.ScaleVolume(factor=1.07))
    for key in ("Delete", "Tab", "Delete", "Enter"):
        page.keyboard.press(key)
    expect(page.get_by_role("listitem").filter(has_text="→ unlimited")).to_have_count(2)
    choose(page, "Scenario", other.name)
    expect(page.get_by_text("None yet.")).to_be_visible()
    expect(page.get_by_text("Add my edits")).to_have_count(0)
    choose(page, "Scenario", "All volumes +7%")
    press(page, "Add my edits")
    expect(changes_listed(page)).to_have_count(3)
    west = stored(server, entry).scenario.hubs[0]
    assert (west.outbound_capacity, west.inbound_capacity) == (None, None)


def test_a_stale_tab_does_not_reopen_the_hub_that_it_meant_to_close(page, server):
    entry = open_variant(page, server, line_scenario())
    choose(page, "Hub", "West")
    press(page, "Change volumes")
    expect(changes_listed(page)).to_have_count(1)
    edit_elsewhere(server, entry, changes.SetHubStatus(hubs=("W",), status="closed"))
    press(page, "Close hub")
    expect(page.get_by_role("listitem").filter(has_text="West closed")).to_be_visible()


@pytest.mark.parametrize("action", ["Switch off", "Remove", "Undo"])
def test_a_stale_tab_takes_nothing_back(page, server, action):
    entry = open_variant(page, server, line_scenario())
    press(page, "Change volumes")
    expect(changes_listed(page)).to_have_count(1)
    theirs = changes.ScaleTariff(factor=2), *stored(server, entry).changes
    edit_elsewhere(server, entry, *theirs)
    if action == "Switch off":
        page.get_by_role("switch", name="Change 1 is on").click()
    else:
        press(page, action)
    expect(page.get_by_text("in another tab, so that was not done")).to_be_visible()
    expect(changes_listed(page)).to_have_count(2)
    expect(page.get_by_label("Change 1 is on")).to_be_checked()
    assert stored(server, entry).changes == theirs


def test_hubs_lanes_and_locks(page, server):
    entry = open_variant(page, server, line_scenario(), "hubs")

    def apply(button, description):
        press(page, button)
        expect(changes_listed(page).filter(has_text=description)).to_be_visible()

    choose(page, "At an office", "Bern")
    apply("Add hub", "New hub at Bern")
    type_number(page, "New amount", 2)
    apply("Set cost", "handling cost 0 → 2 EUR per kg")
    add_topic(page, "One lane")
    choose(page, "From", "West")
    choose(page, "To", "East")
    apply("Change lane", "Trunk lane West → East: forbidden")
    open_view(page, "Rules")
    type_number(page, "Collection, km, longest lane", 250)
    expect(changes_listed(page).last).to_have_text("Collection lanes at most 250 km")
    add_topic(page, "Locks")
    choose(page, "Office", "Aden")
    choose(page, "Outbound hub", "Bern")
    apply("Lock", "Aden: locked to Bern outbound")
    assert isinstance(stored(server, entry).changes[-1], changes.LockOffice)


def lag_behind(page, scenario):
    """As if the browser had not yet heard the server's last answers when it sent each request."""

    def lag(route):
        upstream, ever_sent = route.connect_to_server(), {}

        def forward(frame):
            message = BackMsg.FromString(frame)
            if message.HasField("rerun_script"):
                message.rerun_script.query_string += f"&scenario={scenario}"
                widgets = message.rerun_script.widget_states.widgets
                now = {widget.id: widget for widget in widgets}
                widgets.extend(widget for key, widget in ever_sent.items() if key not in now)
                ever_sent.update({k: w for k, w in now.items() if not w.trigger_value})
            upstream.send(message.SerializeToString())

        route.on_message(forward)

    page.route_web_socket("**/stream", lag)


def test_a_lagging_browser_does_not_send_an_edit_elsewhere(page, server):
    base = server.workspace.scenarios.add(Variant(line_scenario().named("Lagging")))
    lag_behind(page, base.id)
    page.goto(f"{server.url}/what_if?scenario={base.id}&view=common")
    for button, words in (("Change volumes", "All volumes"), ("Change rates", "Per-km rates")):
        press(page, button)
        expect(page.get_by_text(f"{words} +10%", exact=True)).to_be_visible()
    (variant,) = (entry for entry in server.workspace.scenarios.all() if entry.parent == base.id)
    assert len(stored(server, variant).changes) == 2


def test_a_lagging_browser_does_not_bring_back_an_undone_capacity(page, server):
    scenarios = server.workspace.scenarios
    entry = scenarios.branch(scenarios.add(Variant(with_capacities(line_scenario(), 150, 110))), [])
    lag_behind(page, entry.id)
    page.goto(f"{server.url}/what_if?view=capacity")
    open_first_capacity(page)
    page.keyboard.type("170\n", delay=100)
    expect(changes_listed(page)).to_contain_text("150 → 170 kg")
    scenarios.describe(scenarios.get(entry.id), "Kept when empty", "")
    open_view(page, "Mail")
    expect(page.get_by_text("Volumes grow or shrink")).to_be_visible()
    press(page, "Undo")
    expect(page.get_by_text("None yet.")).to_be_visible()
    press(page, "Change volumes")
    expect(page.get_by_text("All volumes +10%", exact=True)).to_be_visible()
    assert stored(server, entry).descriptions == ["All volumes +10%"]
