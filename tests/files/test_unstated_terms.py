"""What exports do not say, and the user is asked."""

import pytest

import postscen
from postscen.files.choices import Choices
from postscen.files.containers.sources import Upload
from postscen.files.reader import read

FILES = {
    "offices": "id,lat,lon,Hub\nA,50,8,West\nB,50,12,East\n",
    "hubs": "id,lat,lon\nWest,50,8\nEast,50,12\n",
    "flows": "origin,destination,product,volume\nA,B,Parcel,100\n",
    "vehicles": "Vehicle,Payload (kg),EUR per trip,EUR per km\nVan,1000,0,2\n",
}
STRAIGHT_KM = 285.86


def reading(answers=None, **more):
    uploads = [Upload(f"{name}.csv", text.encode()) for name, text in (FILES | more).items()]
    return read(uploads, Choices(answers=answers or {}), "Test")


def test_a_price_per_km_on_straight_lines_is_questioned_and_the_answer_is_priced():
    assert any("straight lines" in warning for warning in reading().log.warnings)
    for answers, detour in (({}, 1), ({"detour": "1.3"}, 1.3)):
        cost = postscen.evaluate(reading(answers).checked().scenario).cost
        assert cost == pytest.approx(2 * STRAIGHT_KM * detour, rel=1e-3)
    assert not any("straight lines" in text for text in reading({"detour": "1"}).log.warnings)


@pytest.mark.parametrize("answer", ["25", "0.25", "far"])
def test_a_detour_that_is_no_factor_is_refused(answer):
    (fault,) = reading({"detour": answer}).log.faults
    assert answer in fault.message


def test_one_hub_for_both_directions_is_offered_only_where_today_keeps_to_it():
    assert not reading().checked().scenario.settings.same_hub
    assert reading({"same-hub": "yes"}).checked().scenario.settings.same_hub
    split = reading(current="office,outbound_hub,inbound_hub\nA,West,East\nB,East,East\n")
    assert "same-hub" not in split.log.questions


def test_files_with_settings_are_not_asked():
    questions = reading(settings="key,value\nname,Mine\n").log.questions
    assert not {"detour", "same-hub"} & questions.keys()


def test_the_totals_show_the_capacities_of_products():
    limits = "hub,product,outbound_capacity\nWest,Parcel,300\nEast,Parcel,200\n"
    totals = reading(hub_products=limits).totals
    assert totals["Outbound capacity by product"] == "Parcel 500 kg at 2 hubs"
