from playwright.sync_api import expect

from dashboard import changes_listed, delay_replies, open_view, press, type_number, wait_for_answers
from linehaul_what_ifs import three_hubs
from postscen.model.variants.variant import Variant


def test_a_fleet_is_edited_ahead_of_a_slow_server(page, server):
    entry = server.workspace.scenarios.add(Variant(three_hubs()))
    delay_replies(page, 300)
    page.goto(f"{server.url}/what_if?scenario={entry.id}&view=tariffs")
    type_number(page, "Payload, kg, Van", 30)
    type_number(page, "Payload, kg, Van", 35)
    page.get_by_role("button", name="Delete Truck").click()
    for label, text in (("Name", "Lorry"), ("Payload, kg", "70"), ("Cost per km", "0.6")):
        page.get_by_role("textbox", name=label, exact=True).fill(text)
    press(page, "Add vehicle")
    press(page, "Add vehicle")
    open_view(page, "Network", "Linehaul")
    page.get_by_role("switch", name="Keep every office where it is").click()
    wait_for_answers(page)
    expect(changes_listed(page)).to_have_text(
        [
            "Fleet trunk: Van, payload 25 → 35",
            "Fleet trunk: Truck withdrawn",
            "Fleet trunk gains Lorry (70 kg, 0.6 EUR a km)",
            "Every office kept where it is",
        ]
    )
