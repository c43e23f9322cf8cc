"""Products, pieces, and hubs' capacities in items an hour."""

import csv

import pytest

from postscen import HubProduct
from postscen.files.choices import Choices
from postscen.files.containers.sources import Upload
from postscen.files.reader import read
from spreadsheets import CLEAN, assert_fault, reading, scenario

FLOWS = """Waybill,Date,From,To,Product,Pieces,Weight (kg)
W1,2026-03-02,0012,NA,Letter,1000,20
W2,2026-03-02,0012,NA,Parcel,10,30
W3,2026-03-03,7,NA,parcel,30,130
W4,2026-03-03,NA,7,Letter,500,10
"""
HUBS = (
    "id,lat,lon,Parcel capacity (items/h),Letters per hour capacity,Sort window (h),"
    "Handling per parcel (EUR)\nH1,55.75,37.62,100,9000,5,0.2\nH2,58.01,56.25,,2000,4,\n"
)


def on_import(**tables):
    files = [Upload(f"{name}.csv", text.encode()) for name, text in (CLEAN | tables).items()]
    return read(files, Choices(), "Test", usual_days="average").checked().scenario


def test_hourly_items_become_daily_weights():
    result = reading(flows=FLOWS, hubs=HUBS)
    found = result.checked().scenario
    assert {p.id: p.item_volume for p in found.products} == {"Letter": 0.02, "Parcel": 4}
    assert set(found.hub_products) == {
        HubProduct("H1", "Parcel", 2000, 2000, 0.05),
        HubProduct("H1", "Letter", 900, 900),
        HubProduct("H2", "Letter", 160, 160),
    }
    assert (found.settings.period, found.flows.sum(), found.product_flows["Parcel"].sum()) == (
        "day",
        95,
        80,
    )
    assert any("4 kg an item" in note for note in result.log.notes)


def test_what_is_missing_for_that_is_asked():
    without_window = "id,lat,lon,Capacity (kg/h)\nH1,55.75,37.62,100\n"
    assert_fault(reading(flows=FLOWS, hubs=without_window), "hours-per-day")
    answered = scenario(Choices(answers={"hours-per-day": "6"}), flows=FLOWS, hubs=without_window)
    assert (answered.hubs[0].inbound_capacity, answered.settings.period) == (600, "day")
    assert_fault(reading(flows=FLOWS.replace("Pieces", "Zone"), hubs=HUBS), "item-parcel")
    assert_fault(reading(flows=FLOWS, hubs=HUBS.replace(",4,", ",,")), "row 3", "Enter the hours")


def test_only_import_plans_for_the_days_unasked():
    assert on_import(flows=FLOWS).settings.plan_for == "days"
    assert scenario(flows=FLOWS).settings.plan_for == "flows"
    answers = {"flows.by-date": "average", "plan-for": "days"}
    assert scenario(Choices(answers=answers), flows=FLOWS).settings.plan_for == "days"


def test_one_product_can_still_be_picked():
    assert (
        scenario(Choices(answers={"flows.by-product": "only:Letter"}), flows=FLOWS).flows.sum()
        == 30
    )


@pytest.mark.parametrize(
    ("tables", "message"),
    [
        ({"hub_products": "hub,product,handling_cost\nH1,Parcl,1\n"}, 'Did you mean "Parcel"'),
        ({"hub_products": "hub,product,handling_cost\nH9,Parcel,1\n"}, '"H9"'),
        (
            {"hub_products": "hub,product,handling_cost\nH1,Parcel,1\nH1,Parcel,2\n"},
            "also in row 2",
        ),
        ({"products": "id,item_volume\nParcel,0\n"}, "out of range"),
        ({"settings": "key,value\nmax_fill,90\n"}, "90% is 0.9"),
        ({"settings": "key,value\nplan_for,weeks\n"}, "flows or days"),
        ({"settings": "key,value\nplan_for,days\n", "flows": CLEAN["flows"]}, "no history"),
    ],
)
def test_bad_products_and_days(tables, message):
    assert_fault(reading(**{"flows": FLOWS} | tables), message)


def test_an_update_adds_its_days_with_their_products():
    april = [Upload("April.csv", FLOWS.replace("-03-", "-04-").encode())]
    new = read(april, Choices(), "", on_import(flows=FLOWS, hubs=HUBS)).checked().scenario
    assert new.history.by_product("2026-04-03").sum((1, 2)).tolist() == [10, 130]
    assert len(new.planned_days.days) == 4


def test_the_operators_hubs_match_their_clean_copy(shared):
    folder = shared / "cases" / "operator"
    names = "shipments_2026-03.csv", "postcode_to_depot.csv", "depots.xlsx", "hubs.xlsx"
    choices = Choices(tariff_preset="weight-bands", answers={"days-per-year": "250"})
    files = [Upload(name, (folder / "raw" / name).read_bytes()) for name in names]
    rows = {(r.hub, r.product): r for r in read(files, choices, "").checked().scenario.hub_products}
    with (folder / "clean" / "hub_products.csv").open(encoding="utf-8") as file:
        for clean in csv.DictReader(file):
            own = rows.pop((clean["hub"], clean["product"]))
            for figure in ("outbound_capacity", "inbound_capacity", "handling_cost"):
                assert getattr(own, figure) == pytest.approx(float(clean[figure]), rel=1e-3)
    assert not rows


def test_limits_for_a_product_without_mail_are_warned_of():
    tables = {
        "products": "id,item_volume\nPacket,2\nTotal,2\n",
        "hub_products": "hub,product,inbound_capacity\nH1,Packet,5\n",
    }
    result = reading(flows=FLOWS, **tables)
    assert 'no mail is "Packet"' in result.log.warnings[-1]
    assert "Total" not in result.checked().scenario.product_names
