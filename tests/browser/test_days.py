from playwright.sync_api import expect

from dashboard import choose, headline, press, type_number
from postscen.generate.network import Recipe, generate
from postscen.model.variants.variant import Variant
from spreadsheets import CLEAN

FLOWS = "Date,origin,destination,volume\n13.03.2026,0012,NA,10\n14.03.2026,0012,NA,30\n"


def test_a_dated_export_is_studied_day_by_day(page, server):
    page.goto(f"{server.url}/upload")
    files = [
        {"name": f"{name}.csv", "mimeType": "text/csv", "buffer": table.encode()}
        for name, table in (CLEAN | {"flows": FLOWS}).items()
    ]
    page.locator("input[type=file]").set_input_files(files)
    choose(page, "Which flows is the scenario to have?", "The busiest day")
    expect(page.get_by_text("volumes are those of 2026-03-14")).to_be_visible()
    page.get_by_role("textbox", name="Name").fill("Dated")
    press(page, "Save and solve")
    expect(headline(page)).to_contain_text("This plan costs")
    page.goto(f"{server.url}/studies?scenario={server.entry('Dated').id}")
    page.get_by_test_id("stRadio").get_by_text("Day by day", exact=True).click()
    press(page, "Start the study")
    expect(headline(page)).to_contain_text("adds nothing to the best single plan, over 2 days")
    expect(page.get_by_text("overloads no hub on any of the 2 days")).to_be_visible()
    press(page, "Open as a scenario")
    expect(page.get_by_text("The flows of 2026-03-13", exact=True).first).to_be_visible()


def test_an_overloaded_day_leads_to_a_plan_for_the_days(page, server):
    scenario = generate(Recipe("DE", 30, 5, fill=0.75, days=14, products=True, name="Real days"))
    entry = server.workspace.scenarios.add(Variant(scenario))
    server.workspace.solving.solve_now(entry)
    page.goto(f"{server.url}/result?scenario={entry.id}")
    expect(headline(page)).to_contain_text("It overloads")
    page.get_by_role("button", name="Plan for the days").dblclick()
    expect(page.locator(".ps-figure", has_text="Days it fits")).to_contain_text("14 of 14")
    expect(headline(page)).not_to_contain_text("overloads")
    page.get_by_role("button", name="Notes").click()
    expect(page.get_by_text("Fitting every day costs").first).to_be_visible()
    (variant,) = (one for one in server.workspace.scenarios.all() if one.parent == entry.id)
    assert server.workspace.scenarios.open(variant).descriptions == ["Planned for every day"]
    page.goto(f"{server.url}/what_if?scenario={variant.id}&view=capacity")
    type_number(page, f"Out, items, {scenario.hubs[0].label}", 2_000_000)
    expect(page.get_by_text("outbound Letter capacity").first).to_contain_text("70,000 kg")


def test_a_peak_that_overloads_leads_to_a_plan_with_room(page, server):
    scenario = generate(Recipe("DE", 20, 4, fill=0.55, days=7, name="Peak"))
    entry = server.workspace.scenarios.add(Variant(scenario.with_settings(plan_for="days")))
    server.workspace.solving.solve_now(entry)
    page.goto(f"{server.url}/result?scenario={entry.id}&view=days")
    field = page.get_by_role("textbox", name="Peak season, % more mail")
    type_number(page, "Peak season, % more mail", 100)
    expect(page.get_by_text("With 100% more mail, this plan fits 0 of 7 days.")).to_be_visible()
    field.fill("35")  # with no Enter, as in a hurry
    page.get_by_role("button", name="Plan with room for it").dblclick()
    expect(page.get_by_text("With 35% more mail, this plan fits every day.")).to_be_visible()
    (variant,) = (one for one in server.workspace.scenarios.all() if one.parent == entry.id)
    assert server.workspace.scenarios.open(variant).descriptions == ["Hubs at most 74% full"]
    assert variant.name == "With room for a peak of +35%"
