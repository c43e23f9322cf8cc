"""Ordinary files give the same scenario as clean ones, or a question."""

from pathlib import Path

import pytest

from postscen.files.choices import Choices
from postscen.files.containers.sources import Upload
from postscen.files.reader import read, read_path
from postscen.model.costs.network import network_of
from spreadsheets import (
    CLEAN,
    FLOWS,
    assert_fault,
    cells,
    read_files,
    reading,
    scenario,
    workbook,
    zipped,
)

SAMPLES = Path(__file__).with_name("samples")
PLACES = {"hubs": None, "tariffs": None}


@pytest.mark.parametrize(
    "files",
    [
        {"book.xlsx": workbook(Notes=[["Made in March"]])},
        {"book.XLS": (SAMPLES / "small.xls").read_bytes()},
        {"book.ods": (SAMPLES / "small.ods").read_bytes()},
        {f" {name.upper()} .CSV": text for name, text in CLEAN.items()},
        {f"{name}_2026 (1).txt": text for name, text in CLEAN.items()},
        {f"Sheet{n}.csv": text for n, text in enumerate(CLEAN.values())},
        {
            "a.zip": zipped(
                {f"March/{n}.csv": t for n, t in CLEAN.items()}
                | {"__MACOSX/March/._flows.csv": b"\0\5", "read me.pdf": b"%PDF"}
            )
        },
        {"a.zip": zipped({f"../../{name}.csv": text for name, text in CLEAN.items()})},
        {"a.zip": zipped({"book.xlsx": workbook()})},
    ],
    ids=lambda files: next(iter(files)),
)
def test_containers(files):
    assert read_files(files).checked().scenario == scenario()


@pytest.mark.parametrize(
    ("encoding", "name"),
    [
        ("utf-8-sig", "Москва"),
        ("utf-16", "İzmir"),
        ("utf-16-le", "Köln"),
        ("utf-16-be", "Köln"),
        ("cp1251", "Москва"),
        ("cp1252", "Besançon-Süd"),
        ("cp1252", "Ísafjörður á Þórshöfn"),
        ("cp1254", "İzmir Şırnak"),
    ],
)
def test_encodings(encoding, name):
    result = reading(offices=CLEAN["offices"].replace("Moscow", name).encode(encoding))
    assert result.checked().scenario.offices[0].name == name
    assert any("was read as" in note for note in result.log.notes) == encoding.startswith("cp")


def test_the_encoding_can_be_chosen():
    offices = CLEAN["offices"].replace("Moscow", "Łódź").encode("cp1250")
    assert scenario(Choices(encoding="cp1250"), offices=offices).offices[0].name == "Łódź"


@pytest.mark.parametrize(
    "spoil",
    [
        lambda t: t.replace(",", ";").replace(".", ","),
        lambda t: t.replace(",", "\t"),
        lambda t: "sep=;\r\n" + t.replace(",", ";"),
        lambda t: t.replace("\n", "\r"),
        lambda t: t.replace("\n", "\r\n").rstrip(),
        lambda t: t.replace(",", " , "),
        lambda t: "Network, March 2026\n\n" + t.replace("\n", "\n\n"),
        lambda t: "".join(f",,{line},\n" for line in t.splitlines()),
        lambda t: t.split("\n")[0].upper().replace("_", " ") + "\n" + t.split("\n", 1)[1],
    ],
)
def test_dialects_and_layouts(spoil):
    assert scenario(**{name: spoil(text) for name, text in CLEAN.items()}) == scenario()


@pytest.mark.parametrize(
    "flows",
    [
        "origin,0012,NA,7\n0012,0,1234,2.5\nNA,30,0,0\n7,0,40,0\n",
        ",0012,NA,7\n0012,-,1234,2.5\nNA,30,,–\n7,,40,\n",
        "From/To,0012,NA,7,Total\n0012,,1234,2.5,1236.5\n"
        "NA,30,,,30\n7,,40,,40\nTotal,30,1274,2.5,1306.5\n",
        "March\n,,Moscow,Kazan,Perm,Итого\nName,ID,12,NA,7,\nMoscow,12,,1234,2.5,9\n"
        "Kazan,NA,30,,,9\nPerm,7,,40,,9\nИтого,,9,9,9,9\n",
        ",,0012,NA,7\n,,Moskva,Qazan,Molotov\n0012,Moskva,,1234,2.5\nNA,Qazan,30,,\n7,Molotov,,40,\n",
        "7,origin,0012,NA\n2.5,0012,0,1234\n0,NA,30,0\n0,7,0,40\n",
        "destination,0012,NA,7\n0012,,30,\nNA,1234,,40\n7,2.5,,\n",
        "From,To,Weight (kg),Remark\nmoscow,KAZAN,1000,a\nMoscow,Kazan,234,\n"
        "Moscow,Perm,2.5,\nKazan,Moscow,30,\nPerm,Kazan,40,\nGrand Total,,1306.5,\n",
        "Откуда;Куда;Вес, кг\n12;NA;1\u00a0234\n12;7.0;2,5\n12 Итог;;1236,5\nNA;12;30\n7;NA;40\n",
        'origin,destination,volume\n0012,NA,"1,234"\n0012,7,2.5\nNA,0012,3e1\n7,NA,+40\n',
        "origin;destination;volume\n0012;NA;1.234\n0012;7;2,5\nNA;0012;30\n7;NA;40\n",
    ],
)
def test_flows_in_every_shape(flows):
    assert scenario(flows=flows).flows.tolist() == FLOWS


def test_currency_signs_and_grouping():
    hubs = (
        "id;lat;lon;capacity;fixed_cost;handling_cost\nH1;55,75;37,62;1 000 000;1.234,50 €;₽ 0,75\n"
    )
    hub = scenario(hubs=hubs).hubs[0]
    assert (hub.outbound_capacity, hub.inbound_capacity) == (1e6, 1e6)
    assert (hub.fixed_cost, hub.handling_cost) == (1234.5, 0.75)


def test_an_ambiguous_number_is_asked_about():
    flows = "origin;destination;volume\n0012;NA;1,234\n"
    assert_fault(reading(flows=flows), "row 2", '"1,234" could be 1.234 or 1234', "--decimal")
    assert scenario(Choices(decimal=","), flows=flows).flows.sum() == 1.234
    assert scenario(Choices(decimal="."), flows=flows).flows.sum() == 1234
    assert scenario(flows="origin,destination,volume\n0012,NA,1.234\n").flows.sum() == 1.234


def test_formulas_give_their_stored_values_and_ids_stay_text():
    flows = cells(CLEAN["flows"])
    flows[1][2] = ("=1000+234", 1234)
    loaded = read_files({"book.xlsx": workbook(flows=flows)}).checked().scenario
    assert (loaded.flows.tolist(), list(loaded.office_index)) == (FLOWS, ["0012", "NA", "7"])


def test_what_is_assumed_or_left_out_is_said():
    hubs = CLEAN["hubs"].replace("inbound_capacity", "inbond_capacity")
    result = reading(hubs=hubs, flows=CLEAN["flows"].replace("0012", "12"), diary="Dear diary\n")
    assert 'such as "12" to "0012"' in " ".join(result.log.notes)
    assert "diary.csv was left out." in result.log.notes
    assert "If it is inbound_capacity, rename it." in result.log.warnings[0]


def test_totals_under_places_are_left_out():
    offices, hubs = (
        CLEAN["offices"] + "Total,,169.55,142.99\n",
        CLEAN["hubs"] + "Итого,,,,5000,5000\n",
    )
    assert scenario(offices=offices, hubs=hubs) == scenario()


@pytest.mark.parametrize(
    ("flows", "warning"),
    [
        ("origin,0012,NA\n0012,0,1\n", "no row for Kazan"),
        ("origin,0012\n0012,0\nNA,1\n", "no column for Kazan"),
        ("origin,destination,volume\n0012,NA,\n", "every volume is 0"),
    ],
)
def test_flows_that_look_incomplete_get_a_warning(flows, warning):
    assert warning in reading(flows=flows).log.warnings[0]


def test_a_loose_match_must_be_the_only_one():
    offices = CLEAN["offices"] + "012,Tver,56.86,35.9\n"
    result = reading(offices=offices, flows="origin,destination,volume\n12,7,1\n")
    assert_fault(result, '"12" could be "0012" or "012"')


def test_russian_headings_and_mapped_ones():
    offices = CLEAN["offices"].replace("id,name,lat,lon", "Код,Город,Широта,Долгота")
    flows = CLEAN["flows"].replace("volume", "Bags")
    assert_fault(reading(offices=offices, flows=flows), "no volume column", '"Bags"')
    mapped = Choices(columns={"flows": {"Bags": "volume"}})
    assert scenario(mapped, offices=offices, flows=flows) == scenario()


def test_two_columns_that_could_be_the_volume_are_asked_about():
    flows = "From,To,Weight,Parcels\n0012,7,5,2\n"
    assert_fault(reading(flows=flows.replace("Parcels", "Volume")), "more than one heading")
    by_weight = reading(flows=flows)
    assert by_weight.flows.sum() == 5 and "flows.volume=Weight|Parcels" in by_weight.log.warnings[0]
    assert scenario(Choices(columns={"flows": {"Parcels": "volume"}}), flows=flows).flows.sum() == 2


def test_places_are_looked_up_by_name():
    tables = {
        "offices": "Город\nМосква\nKazan\n",
        "hubs": "name\nKazan\n",
        "flows": "from,to,kg\nМосква,Kazan,5\n",
    }
    loaded = scenario(**tables)
    assert (loaded.offices[0].lat, loaded.offices[0].lon) == pytest.approx((55.75, 37.62), abs=0.01)
    assert loaded.hubs[0].lon == loaded.offices[1].lon == pytest.approx(49.12, abs=0.01)


def test_doubtful_places_wait_for_confirmation():
    tables = {
        "offices": "city,country\nSpringfield,US\nChicago,USA\n",
        "hubs": "name\nChicago\n",
        "flows": "from,to,kg\nChicago,Springfield,5\n",
    }
    asked = reading(**tables)
    assert_fault(asked, '"Springfield" may be', "Confirm")
    second = asked.doubtful_places["Springfield"][1]
    assert scenario(Choices(places={"Springfield": 1}), **tables).offices[0].lat == second.lat


def test_swapped_coordinates_get_a_warning():
    assert not reading().log.warnings
    swapped = reading(offices=CLEAN["offices"].replace("lat,lon", "lon,lat"))
    assert "lat and lon look swapped" in swapped.log.warnings[0]


def test_places_and_flows_alone_need_choices():
    assert reading(**PLACES).log.open_choices == {"hubs", "tariff_preset"}
    choices = Choices(hubs={"Kazan": 2000.0}, tariff_preset="per-vehicle")
    (hub,) = scenario(choices, **PLACES).hubs
    assert (hub.id, hub.lon, hub.inbound_capacity) == ("NA", 49.12, 2000)


@pytest.mark.parametrize(
    "distances",
    [
        "km,Moscow,Kazan,Perm\nMoscow,0,820,1440\nKazan,,0,690\nPerm,,,0\n",
        "From,To,Distance (km)\n0012,NA,820\n0012,7,1440\n7,NA,690\n",
    ],
)
def test_distances_reach_the_hubs_at_offices(distances):
    lanes = network_of(scenario(distances=distances)).lanes
    assert lanes["trunk"].km.tolist() == [[0, 1440], [1440, 0]]
    assert lanes["collection"].km[1].tolist() == lanes["delivery"].km[:, 1].tolist() == [820, 690]


def test_flows_alone_replace_a_scenario_s():
    update = [Upload("April.csv", b"From,To,Weight\n7,12,999\n")]
    updated = read(update, Choices(), "April", flows_for=scenario()).checked().scenario
    assert (updated.differing_tables(scenario()), updated.flows[2, 0]) == (["flows"], 999)


def test_the_australia_post_format():
    files = {"2.1": "2\n0 0\n3000 4000\n1 2\n3 4\n1\n3\n0.75\n2\n", "CapL.2": "50\n60\n"}
    assert read_files(files).log.open_choices == {"hubs"}
    loaded = read_files(files, Choices(hubs={"2": None})).checked().scenario
    assert (loaded.offices[1].x, loaded.hubs[0].outbound_capacity, loaded.flows[1, 0]) == (3, 60, 3)
    assert_fault(read_files({"2.1": files["2.1"][:-14]}), "holds 8 numbers, not 13")


def test_the_published_australia_post_file_matches_its_case(shared):
    picked = Choices(hubs=dict.fromkeys(["3", "4", "7"]))
    raw = read_path(shared / "public" / "australia-post" / "10.3", picked).checked().scenario
    case = read_path(shared / "cases" / "published" / "ap10-p3").checked().scenario
    assert raw.flows == pytest.approx(case.flows)
    assert raw.offices[4].x == pytest.approx(case.offices[4].x)
    assert raw.tariffs == case.tariffs
