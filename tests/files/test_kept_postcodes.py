"""The table of postcodes stays with the network, and changes no cost."""

from dataclasses import replace

import pytest

import postscen
from builders import line_scenario
from postscen import Postcodes
from postscen.files.choices import Choices
from postscen.files.containers.sources import Upload
from postscen.files.reader import read, read_path
from postscen.files.writing.packed import pack, unpack
from postscen.files.writing.writer import write_variant
from postscen.model.changes import ScaleVolume
from postscen.model.variants.variant import Variant

FILES = {
    "offices": "id,name,lat,lon\n01,Dresden,51.05,13.74\n02,Berlin,52.52,13.4\n",
    "hubs": "id,lat,lon\nH,52,13\n",
    "shipments": "Origin Postcode,Destination Postcode,Weight (kg)\n01067,10115,5\n10117,01069,7\n",
    "postcode_to_depot": "Postcode,Depot No\n1067,1\n1069,1\n10115,Berlin\n10117-10999,2\n",
}
KEPT = (
    Postcodes("01", "01067"),
    Postcodes("01", "01069"),
    Postcodes("02", "10115"),
    Postcodes("02", "10117", "10999"),
)


def read_texts(files, flows_for=None):
    uploads = [Upload(f"{name}.csv", text.encode()) for name, text in files.items()]
    return read(uploads, Choices(tariff_preset="weight-bands"), "Test", flows_for)


def with_postcodes():
    scenario = line_scenario()
    first, second, *_ = (office.id for office in scenario.offices)
    rows = Postcodes(first, "0106"), Postcodes(second, "1", "2"), Postcodes(first, "B1 1")
    return replace(scenario, postcodes=rows)


def test_import_keeps_the_table_with_its_lost_zeros_and_the_offices_ids():
    assert read_texts(FILES).checked().scenario.postcodes == KEPT


def test_new_flows_keep_the_table_unless_they_bring_another():
    scenario = read_texts(FILES).checked().scenario
    flows = {"flows": "origin,destination,volume\n01,02,12\n"}
    assert read_texts(flows, scenario).checked().scenario.postcodes == KEPT
    newer = {"shipments": FILES["shipments"], "postcodes": "postcode,office\n0,01\n1,02\n"}
    updated = read_texts(newer, scenario).checked().scenario
    assert updated.postcodes == (Postcodes("01", "0"), Postcodes("02", "1"))


@pytest.mark.parametrize("headings", ["Origin Postcode,Destination Postcode", "From,To"])
def test_new_shipments_are_placed_by_the_kept_table(headings):
    files = FILES | {
        "shipments": f"{headings},Weight (kg)\n01067,10115,50\n10117,01069,70\n80331,10115,1\n",
        "postcode_to_depot": "Postcode,Depot No\n1067,2\n1069,1\n10115,1\n10117-10999,2\n",
    }
    scenario = read_texts(files).checked().scenario
    update = read_texts({"shipments": files["shipments"]}, scenario)
    assert update.checked().scenario.flows.tolist() == scenario.flows.tolist() == [[0, 0], [120, 0]]
    assert "80331" in " ".join(update.log.warnings)


def test_a_mistyped_office_in_new_flows_is_refused_beside_a_kept_table():
    flows = {"flows": "origin,destination,volume\n01,02,6\n02,01,6\n01,Berlni,1\n"}
    assert "Berlni" in str(read_texts(flows, read_texts(FILES).checked().scenario).log.faults[0])


@pytest.mark.parametrize("name", ["folder", "a.zip", "a.xlsx"])
def test_they_survive_storage_saving_and_changes_and_cost_nothing(name, tmp_path):
    scenario = with_postcodes()
    assert scenario.fingerprint == line_scenario().fingerprint
    assert unpack(pack(scenario)) == scenario != line_scenario()
    write_variant(Variant(scenario, (ScaleVolume(factor=2),)), tmp_path / name)
    reading = read_path(tmp_path / name)
    assert reading.checked().changes and not reading.log.warnings
    assert reading.checked().scenario.postcodes == scenario.postcodes


@pytest.mark.parametrize(
    ("rows", "warning", "kept"),
    [("10,01\n20,Bonn\n", 'no office "Bonn"', 1), ("10,01\n10,02\n", "are not kept", 0)],
)
def test_a_faulty_table_that_placed_no_mail_is_only_warned_of(rows, warning, kept):
    files = {name: FILES[name] for name in ("offices", "hubs")}
    files["flows"] = "origin,destination,volume\n01,02,12\n"
    reading = read_texts(files | {"postcodes": f"postcode,office\n{rows}"})
    assert len(reading.checked().scenario.postcodes) == kept
    assert any(warning in text for text in reading.log.warnings)


def test_a_mistyped_office_in_the_flows_is_still_refused():
    files = {name: FILES[name] for name in ("offices", "hubs")}
    files["flows"] = "origin,destination,volume\n01,02,120\n02,01,120\n01,Berlni,1\n"
    reading = read_texts(files | {"postcodes": "postcode,office\n0,01\n1,02\n"})
    assert "Berlni" in str(reading.log.faults[0])


def test_a_row_for_no_office_is_refused_from_python():
    with pytest.raises(postscen.ScenarioError, match="postcodes, row 2, office"):
        postscen.evaluate(replace(line_scenario(), postcodes=(Postcodes("Nowhere", "1"),)))


def test_the_same_days_again_are_not_said_to_lack_dates():
    days = {"flows": "date,origin,destination,volume\n2026-03-02,01,02,5\n2026-03-03,02,01,7\n"}
    files = {name: FILES[name] for name in ("offices", "hubs")} | days
    scenario = read_texts(files).checked().scenario.with_settings(plan_for="days")
    assert "no dates" not in " ".join(read_texts(days, scenario).log.warnings)
    undated = {"flows": "origin,destination,volume\n01,02,12\n"}
    assert "no dates" in " ".join(read_texts(undated, scenario).log.warnings)
