"""Double clicks, typing ahead and dragging, on pages that answer late."""

from playwright.sync_api import expect

from builders import line_scenario
from dashboard import (
    add_option,
    changes_listed,
    choose,
    delay_replies,
    headline,
    press,
    type_number,
    wait_for_answers,
    wait_until,
)
from postscen.generate.examples import example_named
from postscen.model import changes
from postscen.model.variants.variant import Variant
from postscen.solvers.methods import Options


def open_page(page, server, name, scenario, *made, view="tariffs"):
    scenarios = server.workspace.scenarios
    entry = scenarios.branch(scenarios.add(Variant(scenario)), made)
    page.goto(f"{server.url}/{name}?scenario={entry.id}&view={view}")
    wait_for_answers(page)
    return entry


def test_clicking_solve_again_before_the_page_has_answered_queues_one_run(page, server):
    delay_replies(page, 1500)
    entry = open_page(page, server, "solve", line_scenario())
    page.get_by_role("button", name="Solve").evaluate("(b) => { b.click(); b.click(); }")
    wait_for_answers(page)
    expect(headline(page)).to_contain_text("The last run finished")
    assert len(server.workspace.jobs.of(entry)) == 1


def test_a_click_made_before_the_pages_scripts_have_loaded_is_kept(page, server):
    held_back = """let send;
        Object.defineProperty(window, "postscenSend", {
            get: () => window.mayLoad && send,
            set: (loaded) => (send = loaded),
        });"""
    page.add_init_script(held_back)
    open_page(page, server, "what_if", line_scenario())
    page.get_by_role("switch", name="Pool the flows").click()
    page.wait_for_function("(window.mayLoad = true) && Boolean(window.postscenSend)")
    page.evaluate("window.postscenOutbox.sendWaiting()")
    expect(changes_listed(page)).to_have_count(1)


def test_an_unreadable_cell_stays_in_view_until_it_is_given_up(page, server):
    open_page(page, server, "what_if", line_scenario())
    type_number(page, "Fixed, band 1", "1oo")
    expect(page.get_by_role("alert").filter(has_text="“1oo” is not a number")).to_be_visible()
    expect(page.get_by_text("Not saved, and not in the answer")).to_be_visible()
    cell = page.get_by_role("textbox", name="Fixed, band 1")
    cell.press("Escape")
    expect(page.get_by_text("Not saved, and not in the answer")).to_have_count(0)
    expect(cell).to_have_value("100")
    expect(changes_listed(page)).to_have_count(0)


def test_cells_are_pasted_from_a_spreadsheet(page, server):
    entry = open_page(page, server, "what_if", line_scenario(), view="capacity")
    paste = """(cell) => {
        const clipboardData = new DataTransfer();
        clipboardData.setData("text/plain", "8,000\\t7 000\\r\\n500\\t\\r\\n");
        cell.dispatchEvent(new ClipboardEvent("paste", { clipboardData }));
    }"""
    page.get_by_role("textbox", name="Out, kg, West").evaluate(paste)
    expect(changes_listed(page)).to_have_count(3)
    hubs = server.workspace.scenarios.open(server.workspace.scenarios.get(entry.id)).scenario.hubs
    assert [(h.outbound_capacity, h.inbound_capacity) for h in hubs] == [(8000, 7000), (500, None)]


def test_a_dragged_breakpoint_shows_its_cost_before_it_is_let_go(page, server):
    open_page(page, server, "what_if", line_scenario())
    page.locator(".js-plotly-plot .main-svg").first.wait_for()
    expect(page.get_by_test_id("stSkeleton")).to_have_count(0)  # they differ in height
    thumb = page.get_by_role("slider", name="Breakpoint 1")
    box, top = thumb.bounding_box(), float(thumb.get_attribute("max"))

    def at(volume):
        return box["x"] + 9 + (box["width"] - 18) * volume / top, box["y"] + box["height"] / 2

    page.mouse.move(*at(45))
    page.mouse.down()
    page.mouse.move(*at(55), steps=5)
    # The 50 kg from Cork to Aden falls into the first band; 300 km separate the hubs.
    trunk = sum(100 + kg * 300 * 0.5 for kg in (20, 40, 50)) + 60 * 300 * 0.25
    cost = f"{70 * 100 * 2 + 70 * 100 * 3 + trunk:,.0f} EUR"
    expect(page.get_by_text(f"At 55 kg, today's plan would cost {cost}")).to_be_visible()
    expect(changes_listed(page)).to_have_count(0)
    page.mouse.up()
    expect(changes_listed(page)).to_have_text("Tariff trunk: breakpoint 45 → 55 kg")


def test_a_fix_can_be_read_whole_with_undo_in_view(page, server):
    tight = changes.ScaleCapacity(factor=0.5)
    entry = open_page(page, server, "what_if", example_named("Russia"), tight, view="rules")
    press(page, "Re-solve")
    fix = page.locator(".st-key-fix-cheapest")
    fix.get_by_role("button", name="more").click()
    jobs = server.workspace.jobs
    extras = jobs.result(jobs.best(entry)).fixes[-1].extra_capacity
    assert len(fix.locator(":popover-open").inner_text().splitlines()) == len(extras) - 11
    expect(page.get_by_role("button", name="Undo")).to_be_in_viewport()
    expect(changes_listed(page)).to_be_in_viewport()


def test_the_rename_dialog_outlasts_a_run(page, server):
    entry = server.workspace.scenarios.add(Variant(example_named("Russia").named("To rename")))
    job = server.workspace.jobs.queue_run(entry, Options("dive", 600))
    page.goto(server.url)
    expect(page.get_by_text("1 run to go")).to_be_visible()
    press(page.locator(f".st-key-row-{entry.id}"), "More")
    page.get_by_role("button", name="Rename or add a note").filter(visible=True).click()
    page.get_by_role("textbox", name="Name").click()
    page.get_by_role("textbox", name="Name").fill("Half")
    server.workspace.jobs.stop(job)
    wait_until(lambda: not server.workspace.jobs.live())
    page.wait_for_timeout(2000)  # for any redrawing that the end of the run brings
    page.keyboard.type(" and whole\n")
    wait_until(lambda: server.workspace.scenarios.get(entry.id).name == "Half and whole")
    expect(page.get_by_role("dialog")).to_have_count(0)


def test_a_capacity_typed_on_import_is_saved_or_holds_up_the_save(page, server, tmp_path):
    (tmp_path / "offices.csv").write_text("id,x,y\nA,0,0\nB,90,0\n")
    (tmp_path / "flows.csv").write_text("from,to,volume\nA,B,5\nB,A,7\n")
    page.goto(f"{server.url}/upload")
    page.locator("input[type=file]").set_input_files(list(tmp_path.glob("*.csv")))
    choose(page, "Tariff preset", "Per vehicle")
    add_option(page, "Which places are hubs?", "A")
    expect(headline(page)).to_have_text("Ready to save.")
    page.get_by_role("textbox", name="Name").fill("Typed capacity")
    cell = page.get_by_role("textbox", name="Capacity each way, A")
    cell.fill("8 tons")
    press(page, "Save")
    expect(page.get_by_text("Nothing was saved. Capacity each way, A")).to_be_visible()
    cell.fill("8,000")
    press(page, "Save")
    expect(headline(page)).to_have_text("Not solved yet.")
    hub = server.workspace.scenarios.open(server.entry("Typed capacity")).scenario.hubs[0]
    assert (hub.outbound_capacity, hub.inbound_capacity) == (8000, 8000)
