"""Networks made from a table of shipments, held against sums made row by row."""

import csv
import io
import random
from collections import Counter

import numpy as np
import pytest

import postscen
from postscen.files.choices import Choices
from postscen.files.places.positions import parse_position
from postscen.files.places.zones import NO_ZONE, Zone, zones_of_codes
from postscen.geo.postcodes import find_postcode, likely_countries, plain_code
from postscen.paths import DATA
from seeds import seeds
from spreadsheets import CLEAN, assert_fault, read_files, reading

DRESDEN, LEIPZIG, BERLIN, HAMBURG, MUNICH = "01067", "04109", "10115", "20095", "80331"
CODES = DRESDEN, "01069", LEIPZIG, BERLIN, "10117", "12043", HAMBURG, "22767", MUNICH, "81667"
DEPOTS = "Depot No,Name,Postcode,Hub\nE,East,01067,H1\nN,North,20095,H2\nS,South,80331,H1\n"
HUBS = "id,name,Postcode\nH1,Leipzig,04109\nH2,Hannover,30159\n"
GERMANY = Choices(country="DE")


def shipments(seed=0, count=60):
    rng = random.Random(seed)
    return [(rng.choice(CODES), rng.choice(CODES), rng.randint(1, 90)) for _ in range(count)]


def as_csv(rows, headings="Origin Postcode,Destination Postcode,Weight (kg)"):
    lines = (f"W{n},{a},{b},{kg}\n" for n, (a, b, kg) in enumerate(rows))
    return f"Waybill,{headings}\n{''.join(lines)}"


def flows_by_id(result):
    scenario = result.checked().scenario
    ids = [office.id for office in scenario.offices]
    return {(ids[a], ids[b]): scenario.flows[a, b] for a, b in np.argwhere(scenario.flows)}


def summed(rows, office_of):
    sums = Counter()
    for a, b, kg in rows:
        sums[office_of(a), office_of(b)] += kg
    return sums


def warning(result, part):
    (found,) = [text for text in result.log.warnings if part in text]
    return found


@pytest.mark.parametrize(
    ("country", "code", "lat", "lon"),
    [
        ("DE", "D-10115", 52.53, 13.38),
        ("FR", "69001", 45.77, 4.83),
        ("US", "02108-1234", 42.36, -71.06),
        ("GB", "sw1a 1aa", 51.50, -0.14),
        ("NL", "1012 AB", 52.37, 4.90),
        ("PL", "00-002", 52.23, 21.01),
        ("RU", "190000", 59.93, 30.31),
    ],
)
def test_postcodes_lie_in_their_cities(country, code, lat, lon):
    assert find_postcode(plain_code(code, country), country) == pytest.approx((lon, lat), abs=0.2)


def test_the_postcodes_are_small_and_tell_their_country():
    assert (DATA / "postcodes.zip").stat().st_size < 15e6
    assert likely_countries(CODES)[0] == ("DE", 1)


@pytest.mark.parametrize(
    ("text", "heading"),
    [
        ("48.85, -2.35", ""),
        ("(48.85 -2.35)", ""),
        ("48,85; -2,35", ""),
        ("48.85°N 2.35°W", ""),
        ("2.35 W, 48.85 N", ""),
        ("POINT (-2.35 48.85)", ""),
        ("-2.35,48.85", "Lon/Lat"),
    ],
)
def test_a_position_in_one_cell(text, heading):
    assert parse_position(text, heading) == (-2.35, 48.85)
    assert parse_position("48,85") is parse_position("148.85, 2") is None


@pytest.mark.parametrize("length", [1, 2, 5])
@pytest.mark.parametrize("spoil", [str, int], ids=["as text", "with lost zeros"])
def test_groups_by_first_characters(length, spoil):
    rows = shipments(length)
    text = as_csv((spoil(a), spoil(b), kg) for a, b, kg in rows)
    result = read_files({"export.csv": text}, Choices(country="DE", answers={"group": str(length)}))
    assert flows_by_id(result) == summed(rows, lambda code: code[:length])
    assert result.log.questions["group"].options["2"].endswith("8 offices")
    east = result.offices[0]
    assert 51 < east.lat < 51.4 and 12.3 < east.lon < 13.8


def test_one_table_is_enough_for_a_plan(tmp_path, command):
    rows = [*shipments(), ("00000", BERLIN, 7), ("00000", BERLIN, 5), ("=1+1", BERLIN, 1)]
    (source := tmp_path / "export.csv").write_text(as_csv(rows))
    options = "--country", "DE", "--group", "2", "--left-out", tmp_path / "lost.csv"
    done = command("convert", source, tmp_path / "out", *options)
    assert "3 rows with 13 kg" in done.stderr and '"00000" (2)' in done.stderr
    assert "illustrative rates" in done.stderr and "candidate sites" in done.stderr
    scenario = postscen.load(tmp_path / "out")
    assert scenario.flows.sum() == sum(kg for *_, kg in rows) - 13
    assert postscen.solve(scenario).cost > 0
    lost = list(csv.reader(io.StringIO((tmp_path / "lost.csv").read_text("utf-8-sig"))))
    assert [row[1:4] for row in lost[2:]] == [["63", "W61", "00000"], ["64", "W62", "'=1+1"]]


def test_a_few_postcodes_need_their_country():
    text = as_csv([("75001", "69001", 5)])
    assert_fault(read_files({"export.csv": text}), "France", "--country")
    assert read_files({"export.csv": text}, Choices(country="FR")).offices[1].lat > 48.8


def test_bare_numbers_are_postcodes_only_on_the_users_word():
    text = as_csv(shipments(), "From,To,Weight")
    assert_fault(read_files({"export.csv": text}), "offices", "missing", "--country")
    assert flows_by_id(read_files({"export.csv": text}, GERMANY)) == summed(shipments(), str)


@pytest.mark.parametrize(
    "table",
    [
        "Prefix,Depot\n0,E\n1,E\n2,N\n8,S\n12,N\n",
        "Postcode,Depot\n0*,E\n1xxxx,E\n12043,N\n20-29,N\n80000 - 89999,S\n",
        "From,To,Depot\n1000,11999,E\n12000,29999,N\n80000,89999,S\n",
        "Prefix,Depot\n1,E\n4,E\n10,E\n12,N\n20,N\n22,N\n80,S\n81,S\n",
    ],
    ids=["prefixes", "wildcards", "ranges with a lost zero", "prefixes with lost zeros"],
)
def test_postcodes_roll_up_to_depots(table):
    files = {"export.csv": as_csv(shipments()), "postcodes.csv": table}
    depot = {"01": "E", "04": "E", "10": "E", "12": "N", "20": "N", "22": "N"}
    expected = summed(shipments(), lambda code: depot.get(code[:2], "S"))
    assert flows_by_id(read_files(files, GERMANY)) == expected
    files |= {"depots.csv": DEPOTS, "hubs.csv": HUBS, "tariffs.csv": CLEAN["tariffs"]}
    result = read_files(files, GERMANY)
    assert (flows_by_id(result), result.log.warnings) == (expected, [])
    today = [(row.office, row.inbound_hub) for row in result.checked().scenario.current]
    assert today == [("E", "H1"), ("N", "H2"), ("S", "H1")]


@pytest.mark.parametrize("seed", seeds(20))
def test_the_narrowest_zone_wins(seed):
    rng = random.Random(seed)
    codes = [f"{rng.randrange(1000):03}" for _ in range(300)]
    starts = {"0", *(code[: rng.randint(1, 3)] for code in rng.sample(codes, 30))}
    zones = [Zone(start, start, start) for start in sorted(starts)]
    found = ["" if at == NO_ZONE else zones[at].office for at in zones_of_codes(zones, codes, None)]
    assert found == [max(["", *filter(code.startswith, starts)], key=len) for code in codes]


def test_british_areas_and_districts_keep_their_bounds():
    zones = [Zone(start, start, start) for start in ("B", "B1", "W1")]
    codes = [plain_code(code) for code in ("B11 1AA", "B1 1AA", "BA1 1AA", "W1A 1AA", "W10 5AA")]
    assert zones_of_codes(zones, codes, None).tolist() == [0, 1, NO_ZONE, 2, NO_ZONE]


@pytest.mark.parametrize(
    ("rows", "message"),
    [
        ("0,E\n0,N\n", "Keep one"),
        ("0,X\n", '"X"'),
        ("", "no rows"),
        ("0,E\n29-10,N\n", "backwards"),
    ],
)
def test_a_bad_table_of_postcodes(rows, message):
    files = {"export.csv": as_csv(shipments()), "postcodes.csv": f"Prefix,Depot\n{rows}"}
    result = read_files(files | {"depots.csv": DEPOTS, "hubs.csv": HUBS}, GERMANY)
    assert_fault(result, "postcodes", message)


def test_without_that_table_mail_goes_to_the_nearest_depot():
    files = {"export.csv": as_csv(shipments()), "depots.csv": DEPOTS, "hubs.csv": HUBS}
    result = read_files(files | {"tariffs.csv": CLEAN["tariffs"]}, GERMANY)
    nearest = {"0": "E", "1": "E", "2": "N", "8": "S"}
    assert flows_by_id(result) == summed(shipments(), lambda code: nearest[code[0]])
    assert warning(result, "went to the nearest")


def test_towns_are_told_apart_by_their_regions():
    text = "Origin City,Origin State,Destination City,Destination State,Weight\n"
    text += "Portland,OR,Portland,ME,5\nSpringfield,Illinois,Chicago,IL,3\n"
    result = read_files({"loads.csv": text})
    found = {office.id: round(office.lon) for office in result.checked().scenario.offices}
    assert found == {"Chicago": -88, "Portland, ME": -70, "Portland, OR": -123, "Springfield": -90}
    assert flows_by_id(result)["Portland, OR", "Portland, ME"] == 5


def test_many_positions_are_gathered_in_squares_and_lose_nothing():
    rng = random.Random(0)
    spots = (f'"{rng.uniform(48, 52):.4f}, {rng.uniform(7, 12):.4f}"' for _ in range(1400))
    text = as_csv([(a, b, 2) for a, b in zip(spots, spots)], "Pickup GPS,Dropoff GPS,Weight")
    result = read_files({"trips.csv": text})
    assert 100 < len(result.offices) <= 1000 and result.checked().scenario.flows.sum() == 1400
    assert f"made {len(result.offices)} offices" in warning(result, "1,400 places")


def test_a_matrix_of_towns_needs_no_list_of_them():
    files = {"flows.csv": ",Lyon,Marseille\nLyon,0,4\nMarseille,6,0\n"}
    result = read_files(files, Choices(hubs={"Lyon": None}, tariff_preset="weight-bands"))
    assert flows_by_id(result) == {("Lyon", "Marseille"): 4, ("Marseille", "Lyon"): 6}


def test_an_unknown_place_can_be_added_placed_or_left_out():
    flows = "From,To,Weight\n0012,7,50\n0012,Samara,4\nZzyzx,7,1\n"
    assert_fault(reading(flows=flows), '"Zzyzx"', "flows.unknown=")

    def answered(answer, **positions):
        choices = Choices(answers={"flows.unknown": answer}, positions=positions)
        return flows_by_id(reading(choices, flows=flows))

    known = {("0012", "7"): 50}
    assert answered("leave-out") == known
    assert answered("nearest") == known | {("0012", "NA"): 4}
    assert answered("add", Zzyzx="Kazan") == known | {("0012", "Samara"): 4, ("NA", "7"): 1}
    assert answered("leave-out", Zzyzx="56.8, 60.6") == known | {("Zzyzx", "7"): 1}
    assert_fault(reading(Choices(positions={"Zzyzx": "Qqq"}), flows=flows), "placed at")


def test_an_office_that_is_not_found_can_be_placed():
    offices = "id,name\n0012,Moscow\nNA,Kazan\n7,Zzyzx\n"
    assert reading(offices=offices).unplaced == ["Zzyzx"]
    for where in ("Perm", "614000", "58.0, 56.2"):
        placed = reading(Choices(positions={"Zzyzx": where}), offices=offices).checked()
        assert placed.scenario.offices[2].lon == pytest.approx(56.2, abs=0.2)


def test_a_hub_column_alone_gives_the_hubs_and_todays_plan():
    offices = "id,name,Hub\n0012,Moscow,Moscow\nNA,Kazan,Samara\n7,Perm,Samara\n"
    scenario = reading(offices=offices, hubs=None).checked().scenario
    assert [(hub.id, round(hub.lon)) for hub in scenario.hubs] == [("Moscow", 38), ("Samara", 50)]
    assert [row.outbound_hub for row in scenario.current] == ["Moscow", "Samara", "Samara"]
    assert '"Samara"' in warning(reading(offices=offices), "not among the hubs")
    assert_fault(
        reading(offices=offices.replace("Samara", "H7").replace("w,Moscow", "w,H8"), hubs=None),
        "hubs",
        "missing",
    )


def test_the_operators_month_adds_up_to_its_clean_copy(shared):
    raw, clean = shared / "cases" / "operator" / "raw", shared / "cases" / "operator" / "clean"
    names = "shipments_2026-03.csv", "postcode_to_depot.csv", "depots.xlsx"
    choices = Choices(tariff_preset="weight-bands", hubs={"010": None})
    result = read_files({name: (raw / name).read_bytes() for name in names}, choices)
    history, ids = result.checked().scenario.history, [office.id for office in result.offices]
    expected = np.zeros((len(history.days), len(ids), len(ids)))
    with (clean / "history.csv").open(encoding="utf-8") as file:
        for row in csv.DictReader(file):
            at = history.days.index(row["day"]), ids.index(row["origin"])
            expected[*at, ids.index(row["destination"])] += float(row["volume"])
    assert np.allclose([history.flows(day) for day in history.days], expected, atol=0.11)
    assert "75 rows" in warning(result, '"00000"')
