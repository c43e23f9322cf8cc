"""The hand-over workbook, read back as a depot manager would read it."""

import io
from collections import Counter
from dataclasses import replace

import openpyxl
import pytest

import postscen
from builders import NAMES, awkwardly_named, line_scenario, with_capacities
from postscen import Assignment, Plan, Postcodes, Route
from postscen.generate.examples import example_named
from postscen.model.costs.pricing import current_plan
from postscen.reports.hand_over.postcodes import postcodes_by_office
from postscen.reports.hand_over.sheet_names import sheet_names
from postscen.reports.hand_over.workbook import hand_over_workbook, report_hand_over
from postscen.reports.report import Report
from refereeing import stored_plan
from routed_plans import (
    corridor,
    found,
    lanes_and_routes,
    random_case,
    random_plan,
    rerouted,
    today_of,
)
from seeds import seeds


def book_of(case, today):
    return openpyxl.load_workbook(io.BytesIO(hand_over_workbook(case, today)))


def block(sheet, title):
    """Its rows of values, down to the next heading."""
    rows, is_inside = [], False
    for row in sheet.iter_rows():
        if row[0].font.size == 13:
            is_inside = row[0].value == title
        elif is_inside:
            rows.append([cell.value for cell in row])
    return rows


def tasks(sheet):
    return [row[0].removeprefix("•  ") for row in block(sheet, "What changes from today")]


def table(sheet, title):
    """By heading, without its unit."""
    headings, *rows = [row for row in block(sheet, title) if any(row[1:])] or [[]]
    names = [heading.split(",")[0] for heading in headings if heading]
    return [dict(zip(names, row)) for row in rows]


def column(sheet, title, *names):
    return [tuple(row.get(name) for name in names) for row in table(sheet, title)]


def total(book, name, *titles):
    rows = (row for sheet in book for title in titles for row in table(sheet, title))
    return sum(row.get(name) or 0 for row in rows)


def test_a_new_transfer_is_told_to_all_three_hubs():
    book = book_of(rerouted(corridor()), today_of(corridor()))
    assert book.sheetnames == ["Overview", "East", "Middle", "West", "Depots"]
    assert tasks(book["West"]) == [
        "Stop running to East.",
        "Send the mail for East through Middle.",
    ]
    assert tasks(book["Middle"]) == ["Start passing on mail: West → East."]
    assert tasks(book["East"]) == ["Expect no more arrivals from West."]
    sent = column(
        book["West"], "Where its mail goes", "Mail for hub", "Put on the run to", "Volume"
    )
    assert sent == [("East", "Middle", 5), ("Middle", "Middle", 4)]
    assert column(book["Middle"], "Mail that passes through", "Arrives from", "Volume") == [
        ("West", 5)
    ]
    assert column(book["Middle"], "Linehaul out", "To", "Load", "Vehicles", "Cost") == [
        ("East", 27, "1 × Lorry", pytest.approx(450))
    ]
    assert column(book["East"], "Where its mail goes", "Mail for hub", "Mode") == [("West", "Rail")]


def test_a_hub_that_closes_and_one_that_opens_each_have_a_sheet():
    scenario = corridor(postcodes=[Postcodes("A", "010"), Postcodes("B", "020", "029")])
    today = {"A": "W", "B": "W", "C": "E"}
    scenario = replace(
        scenario,
        hubs=[replace(hub, status="optional") for hub in scenario.hubs],
        current=[Assignment(office, hub, hub) for office, hub in today.items()],
    )
    new = {"A": "M", "B": "M", "C": "E"}
    book = book_of(found(scenario, Plan(new, new)), today_of(scenario))
    assert book["Overview"]["A2"].value == "2 depots move. Open Middle. Close West."
    assert (book["West"]["A1"].value, book["Middle"]["A1"].value) == (
        "West hub closes",
        "Middle hub opens",
    )
    assert tasks(book["West"])[0] == "Hand Aden and Bern over to the Middle hub."
    assert tasks(book["Middle"])[:2] == [
        "Open the hub.",
        "Take over Aden and Bern from the West hub.",
    ]
    assert column(book["West"], "Depots that leave", "Depot", "Change", "Postcodes") == [
        ("Aden", "Goes to Middle", "010"),
        ("Bern", "Goes to Middle", "020–029"),
    ]
    assert [cell.value for cell in book["Postcodes"][4]][:4] == ["010", "Aden", "A", "West"]


def test_a_depot_that_moves_in_one_direction_says_which():
    scenario = line_scenario()
    plan = replace(current_plan(scenario), outbound={"A": "W", "B": "E", "C": "E"})
    book = book_of(found(scenario, plan), today_of(scenario))
    assert tasks(book["East"]) == [
        "Take over Bern (only the mail that it sends) from the West hub."
    ]
    assert column(book["West"], "Depots", "Depot", "Sent", "Received")[1] == ("Bern", None, 70)
    far = column(book["East"], "Depots that go far past a nearer hub", "Depot", "Nearer hub")
    assert far == [("Bern", "West")]


def test_without_today_it_lists_no_changes_and_a_broken_rule_is_said():
    scenario = with_capacities(line_scenario(), 1, None)
    book = book_of(found(scenario, current_plan(scenario)), None)
    assert tasks(book["West"]) == [] and len(table(book["West"], "Depots")) == 2
    assert "West" in block(book["Overview"], "This plan breaks rules")[0][0]


def test_a_hub_that_only_today_has_gets_its_sheet_and_another_network_its_own_today():
    scenario, all_east = line_scenario(), dict.fromkeys("ABC", "E")
    without = found(replace(scenario, hubs=scenario.hubs[1:], current=()), Plan(all_east, all_east))
    report = Report([today_of(scenario), without, rerouted(corridor(offices=_moved_east()))])
    first, second = (
        openpyxl.load_workbook(io.BytesIO(report_hand_over(report, plan=at))) for at in (1, 2)
    )
    assert tasks(first["West"]) == ["Hand Aden and Bern over to the East hub.", "Close the hub."]
    assert second["Overview"]["A2"].value == "0 depots move."


def _moved_east():
    return [replace(office, x=office.x + 1) for office in corridor().offices]


@pytest.mark.parametrize("seed", seeds(8))
def test_the_sheets_add_up_to_the_pricing_and_hold_every_lane_route_and_move(seed):
    case = random_case(seed)
    scenario, plan, parts = case.scenario, case.priced.plan, case.priced.breakdown
    today = replace(found(scenario, random_plan(scenario, seed + 100)), is_today=True)
    book, volume = book_of(case, today), scenario.planned_flows.sum()
    assert total(book, "Cost", "Feeders") == pytest.approx(parts.collection + parts.delivery)
    assert total(book, "Cost", "Linehaul out") == pytest.approx(parts.trunk)
    for name in ("Sent", "Received"):
        assert total(book, name, "Depots") == pytest.approx(volume) == total(book, name, "Hubs")
    assert total(book, "Trips", "Vehicles") == pytest.approx(
        total(book, "Trips", "Feeders", "Linehaul out")
    )
    names = dict(zip(scenario.hub_index, case.hub_names))
    lanes, routes = lanes_and_routes(case)
    sheets = {hub: book[name] for hub, name in names.items() if name in book}

    def listed(title, *headings):
        return {
            (hub, *row) for hub, sheet in sheets.items() for row in column(sheet, title, *headings)
        }

    between = {(hub, end) for hub, end in listed("Linehaul out", "To") if end != names[hub]}
    assert between == {(start, names[end]) for start, end in lanes}
    assert listed("Linehaul in", "From") == {(end, names[start]) for start, end in lanes}
    assert listed("Where its mail goes", "Mail for hub", "Put on the run to") == {
        (start, names[end], names[via or end]) for (start, end), via in routes.items()
    }
    assert listed("Mail that passes through", "Arrives from", "Put on the run to") == {
        (via, names[start], names[end]) for (start, end), via in routes.items() if via
    }
    assert listed("Depots that leave", "Depot id") == {
        (before, office.id)
        for role, volumes in case.priced.network.volume.items()
        for office, has_mail in zip(scenario.offices, volumes)
        if has_mail
        and (before := today.priced.plan.hubs(role)[office.id]) != plan.hubs(role)[office.id]
    }


def test_the_sheets_of_a_real_plan_add_up_to_the_referees_cost(shared):
    folder = shared / "cases" / "linehaul" / "de-50x10-fleet"
    plan, cost = stored_plan(shared, folder)
    case = found(postscen.load(folder), plan)
    parts = case.priced.breakdown
    on_runs = total(book_of(case, None), "Cost", "Feeders", "Linehaul out")
    assert on_runs + parts.handling + parts.fixed + parts.transfers == pytest.approx(cost)


def test_vehicles_are_counted_day_by_day():
    days = {"Mon": [[0, 4, 0], [0] * 3, [0] * 3], "Tue": [[0, 55, 0], [0] * 3, [0] * 3]}
    scenario = corridor(history=postscen.History.of(days)).with_settings(plan_for="days")
    west = book_of(rerouted(scenario, [Route("W", "E", "M")]), None)["West"]
    assert column(west, "Vehicles", "Vehicle", "Trips", "Most trips on one day") == [
        ("Van", 0.5, 1),
        ("Lorry", 1, 2),
    ]
    assert column(west, "Linehaul out", "Trips", "Busiest day's vehicles") == [(1.5, "2 × Lorry")]


def test_a_plan_that_fails_on_a_known_day_says_so_where_it_does():
    scenario = with_capacities(line_scenario(), 200, None)
    days = {"Mon": scenario.flows * 0.5, "Tue": scenario.flows * 1.5, "Wed": scenario.flows}
    scenario = replace(scenario, history=postscen.History.of(days))
    book = book_of(found(scenario, current_plan(scenario)), None)
    assert "The plan overloads West on 1 of 3 days. Plan for" in book["Overview"]["A2"].value
    assert "It is overloaded on 1 of 3 days." in book["West"]["A2"].value
    assert "overloaded" not in book["East"]["A2"].value


def test_every_postcode_of_the_example_is_on_one_hubs_sheet():
    italy = example_named("Italy")
    book = book_of(found(italy, current_plan(italy)), today_of(italy))
    spans = [
        (row["Depot id"], text[:4], text[-4:])
        for sheet in book
        for row in table(sheet, "Depots")
        for text in row["Postcodes"].split(", ")
    ]
    for row in italy.postcodes:
        assert [office for office, a, b in spans if a <= row.postcode <= b] == [row.office]


def test_a_range_never_hides_a_code_of_a_wider_entry():
    rows = [Postcodes("B", code) for code in ("101", "103", "105")]
    assert postcodes_by_office(rows) == {"B": "101–105"}
    assert postcodes_by_office([*rows, Postcodes("A", "10")])["B"] == "101, 103, 105"


def test_more_postcodes_than_a_row_shows_go_on_in_the_next():
    rows = [Postcodes("AB"[code % 2], f"{code:05}") for code in range(2000)]
    scenario = line_scenario(postcodes=rows)
    west = book_of(found(scenario, current_plan(scenario)), None)["West"]
    shown = " ".join(row["Postcodes"] for row in table(west, "Depots")).replace(",", "").split()
    assert Counter(shown) == Counter(row.postcode for row in rows)
    assert max(row.height for row in west.row_dimensions.values()) < 409


def test_sheet_names_are_safe_and_differ():
    wanted = ["Overview", "overview", "History", "a/b:[c]?", "'x'", "???", "y" * 40, "y" * 41]
    assert sheet_names([*wanted, "😀" * 20]) == [
        *("Overview", "overview (2)", "History (2)", "a b c", "x", "Hub"),
        *("y" * 31, "y" * 27 + " (2)", "😀" * 15),
    ]


def test_peoples_text_stays_text():
    scenario, more = (
        awkwardly_named(),
        ["{=1+1}", "<r>&</r>", "http://a.test", "O'Neil {}", "Depots"],
    )
    for names in (NAMES, more):
        hubs = [replace(hub, name=name) for hub, name in zip(scenario.hubs, names)]
        named = replace(scenario, hubs=hubs).named(names[0], names[0])
        book = book_of(found(named, current_plan(named)), None)
        assert {name.strip() for (name,) in column(book["Overview"], "Hubs", "Hub")} == set(names)
        cells = [cell for sheet in book for row in sheet.iter_rows() for cell in row]
        assert {cell.data_type for cell in cells} == {"s", "n"}
        links = {cell.hyperlink.location for cell in cells if cell.hyperlink}
        assert links == {"'{}'!A1".format(n.replace("'", "''")) for n in book.sheetnames[1:-1]}


@pytest.mark.slow
def test_the_command_writes_it_for_the_last_scenario_or_not_at_all(command, tmp_path):
    postscen.save(line_scenario(), tmp_path / "a.zip")
    postscen.save(with_capacities(line_scenario(), 1, 1), tmp_path / "full.zip")
    done = command("report", "a.zip", "full.zip", "--hand-over", "h.xlsx", cwd=tmp_path)
    assert done.returncode and "has no plan" in done.stderr and not (tmp_path / "h.xlsx").exists()
    assert command("report", "a.zip", "--hand-over", "h.xlsx", cwd=tmp_path).returncode == 0
    assert "West" in openpyxl.load_workbook(tmp_path / "h.xlsx")
    assert "--out: no file is named" in command("report", "a.zip", cwd=tmp_path).stderr
