"""Fleets, zones, modes and routes in the clean format."""

from dataclasses import replace

import pytest

import postscen
from postscen import Band, Mode, Route, Tariff, Vehicle
from postscen.files.writing.writer import as_workbook, as_zip
from postscen.model.changes import ScaleTariff
from postscen.model.variants.variant import Variant
from spreadsheets import assert_fault, read_files, reading, scenario

HUBS = (
    "id,name,lat,lon,transfer_cost,transfer_capacity\n"
    "H1,Moscow,55.75,37.62,,\nH2,Perm,58.01,56.25,,\nH3,Kazan,55.79,49.12,0,900\n"
)
FLEET = (
    "tariff,vehicle,size,fixed,per_km,speed,co2_per_km\n"
    "collection,Van,1000,45,0.5,85,0.3\ntrunk,Van,1000,45,0.5,85,0.3\n"
    "trunk,Truck,5000,85,1,70,1\ndelivery,Van,1000,45,0.5,85,0.3\nRail,Wagon,12000,780,,,\n"
)
TABLES = {
    "hubs": HUBS,
    "tariffs": None,
    "fleet": FLEET,
    "modes": "from,to,tariff,km,hours\nH1,H2,Rail,1400,20\n,,Rail,,\n",
    "current_routes": "from,to,via,tariff\nH2,H1,H3,\nH1,H2,,Rail\n",
    "route_locks": "from,to,via,tariff\nH1,H3,,\n",
}
ZONES = (
    "tariff,up_to,fixed,up_to_km\ncollection,,1,\ndelivery,,1,\n"
    "trunk,,40,\ntrunk,,20,800\ntrunk,100,30,\ntrunk,100,10,800\n"
)


def linehaul(**tables):
    return reading(**TABLES | tables)


def test_every_table_is_read_and_tariffs_are_not_needed():
    read = linehaul()
    found = read.checked().scenario
    assert found.tariffs[1] == Tariff(
        "trunk",
        vehicles=[Vehicle("Van", 1000, 45, 0.5, 85, 0.3), Vehicle("Truck", 5000, 85, 1, 70, 1)],
    )
    assert found.modes == (Mode("H1", "H2", "Rail", 1400, 20), Mode("", "", "Rail"))
    assert found.current_routes == (Route("H2", "H1", "H3"), Route("H1", "H2", tariff="Rail"))
    assert found.route_locks == (Route("H1", "H3"),)
    assert [(h.transfer_cost, h.transfer_capacity) for h in found.hubs[1:]] == [
        (None, None),
        (0, 900),
    ]
    assert read.log.warnings == []
    assert read.totals["Also on offer"] == "Rail on 6 lanes"
    assert read.totals["Transfers allowed at"] == "Kazan"
    assert read.totals["Today's routes"] == "1 with a transfer and 1 on a named tariff"
    assert "Truck (5,000 units)" in read.totals["Vehicles"]


def test_zones_price_by_distance():
    trunk = scenario(tariffs=ZONES).tariffs[2]
    assert trunk.cost([50, 500, 50, 500], [800, 800, 801, 801]).tolist() == [10, 20, 30, 40]


@pytest.mark.parametrize("name", ["folder", "s.zip", "s.xlsx"])
def test_what_is_written_is_read_back(tmp_path, name):
    for written in (linehaul().checked().scenario, scenario(tariffs=ZONES)):
        postscen.save(written, tmp_path / name)
        assert postscen.load(tmp_path / name) == written
        template = as_workbook(Variant(written), explained=True)
        assert read_files({"t.xlsx": template}).checked().scenario == written


def test_each_addition_needs_version_3(tmp_path):
    plain = scenario()
    fleet = Tariff("Rail", vehicles=[Vehicle("Wagon", 10, 1)])
    for edit in (
        {"tariffs": (*plain.tariffs, fleet)},
        {"tariffs": (*plain.tariffs, Tariff("Air", [Band(fixed=1, up_to_km=5)]))},
        {"modes": [Mode("", "", "delivery")]},
        {"current_routes": [Route("H1", "H2")]},
        {"route_locks": [Route("H1", "H2")]},
        {"hubs": [replace(hub, transfer_cost=0.0) for hub in plain.hubs]},
        {},
    ):
        postscen.save(replace(plain, **edit), tmp_path)
        version = 3 if edit else 1
        assert f"format_version,{version}\n" in (tmp_path / "settings.csv").read_text("utf-8")


def test_an_exported_variant_keeps_its_changes_with_a_fleet_before_bands():
    base = scenario()
    fleet = Tariff("collection", vehicles=[Vehicle("Van", 1000, 45, 0.5)])
    base = replace(base, tariffs=(fleet, *base.tariffs[1:]))
    for name in ("collection", "trunk"):
        variant = Variant(base, (ScaleTariff(tariffs=(name,), factor=1.1),))
        read = read_files({"v.zip": as_zip(variant)})
        assert (read.checked().changes, read.log.warnings) == (variant.changes, [])
        assert set(read.variant.base.tariffs) == set(base.tariffs)


def test_units_in_headings_are_converted():
    found = linehaul(
        settings="key,value\nunit,kg\n",
        hubs=HUBS.replace(",0,900", ",12,0.9")
        .replace("transfer_cost", "transfer_cost (per t)")
        .replace("transfer_capacity", "transfer_capacity (t)"),
        fleet=FLEET.replace("size", "size (t)"),
        modes="from,to,tariff,km (miles),hours (min)\nH1,H2,Rail,1000,1200\n",
    )
    found = found.checked().scenario
    assert (found.hubs[2].transfer_cost, found.hubs[2].transfer_capacity) == (0.012, 900)
    assert found.tariffs[0].vehicles[0].size == 1_000_000
    assert found.modes == (Mode("H1", "H2", "Rail", 1609.344, 20),)


@pytest.mark.parametrize(
    ("tables", "parts"),
    [
        ({"fleet": FLEET + "collection,Van,5,1,,,\n"}, ["fleet, row 7", "also in row 2"]),
        ({"fleet": FLEET + "trunk,Bike,,1,,,\n"}, ["fleet, row 7, size", "empty"]),
        ({"fleet": FLEET + "trunk,Bike,0,1,,,\n"}, ["fleet, row 7, size", "out of range"]),
        ({"tariffs": "tariff,fixed\nRail,5\n"}, ["fleet, row 6", '"Rail" is also in tariffs']),
        ({"modes": "from,to,tariff\n\nH1,H9,Rail\n"}, ["modes, row 3, to", '"H9"']),
        ({"modes": "from,to,tariff\n\nH1,,Rail\n"}, ["modes, row 3, to", "empty"]),
        ({"modes": "from,to,tariff\n\nH1,H2,Air\n"}, ["modes, row 3, tariff", '"Air"']),
        ({"current_routes": "from,to,via\n\nH1,H2,H2\n"}, ["current_routes, row 3, via"]),
        ({"route_locks": "from,to\nH1,H2\n\nH1,H2\n"}, ["route_locks, row 4", "row 2"]),
        ({"fleet": None, "tariffs": ZONES + "trunk,100,5,800\n"}, ["tariffs, row 8, up_to"]),
    ],
)
def test_faults_name_their_row(tables, parts):
    assert_fault(linehaul(**tables), *parts)


@pytest.mark.parametrize(
    ("tables", "warning"),
    [
        ({"fleet": FLEET.replace(",1000,", ",0.1,")}, '"collection" carries 0.1 units'),
        ({"fleet": FLEET.replace("780", "")}, 'no price for "Wagon"'),
        ({"fleet": FLEET + "Trunks,Van,900,1,,,\n"}, 'no lane runs on "Trunks"'),
        ({"modes": "from,to,tariff,hours\nH1,H2,Rail,1200\n"}, "takes 1,200 hours"),
        ({"modes": "from,to,tariff,km\nH1,H2,Rail,14\n"}, "has 14 km"),
        ({"modes": "from,to,tariff\nH2,H1,Rail\n"}, '"Rail" is not on offer from Moscow to Perm'),
        ({"route_locks": "from,to,via\nH1,H3,H2\n"}, "cannot be passed on at Perm"),
        ({"hubs": HUBS.replace("56.25,,", "56.25,,5")}, "no mail is passed on at Perm"),
        (
            {
                "fleet": FLEET.replace("trunk,", "Rail,"),
                "tariffs": "tariff,fixed,up_to_km\ntrunk,5,800\n",
            },
            "ends at 800 km, which leaves 2 trunk lanes with no price",
        ),
    ],
)
def test_unlikely_values_are_warned_of(tables, warning):
    read = linehaul(**tables)
    assert read.variant
    assert [warning in text for text in read.log.warnings] == [True], read.log.warnings
