"""Warnings about what can be read but is unlikely, and ordinary files that need none."""

import math
from dataclasses import replace

import numpy as np
import pytest

import postscen
from postscen.files.choices import Choices
from postscen.files.containers.sources import Upload
from postscen.files.reader import read
from postscen.files.writing.writer import as_zip
from postscen.generate.network import Recipe, generate
from postscen.model.costs.lanes import coordinates, distances
from postscen.model.costs.network import network_of
from postscen.model.variants.variant import Variant
from spreadsheets import CLEAN, answered, assert_fault, read_files, reading, scenario

NETWORK = generate(Recipe("DE", 12, 3))
KM = 1.25 * distances(*[coordinates(NETWORK.offices)] * 2)


def reread(network, choices=None):
    return read([Upload("n.zip", as_zip(Variant(network)))], choices or Choices(), "N")


def moved(position, names=True):
    def place(old):
        x, y = position(old)
        return replace(old, name=old.name if names else "", lat=None, lon=None, x=x, y=y)

    return replace(
        NETWORK, offices=[*map(place, NETWORK.offices)], hubs=[*map(place, NETWORK.hubs)]
    )


def with_table(km, choices=None, located=True):
    ids = [f"P{number}" for number in range(len(km))]
    places = [
        f"{key},{o.lat},{o.lon}" if located else f"{key},,"
        for key, o in zip(ids, NETWORK.offices, strict=True)
    ]
    cells = (
        [key, *("" if math.isnan(v) else v for v in row)] for key, row in zip(ids, km, strict=True)
    )
    return reading(
        choices,
        offices="\n".join(["id,lat,lon", *places]),
        hubs="\n".join(["id,lat,lon", *places[:3]]),
        flows="origin,destination,volume\nP4,P5,1\n",
        distances="\n".join(",".join(map(str, row)) for row in [["", *ids], *cells]),
    )


@pytest.mark.parametrize(
    "country", ["RU", "US", "BR", "AU", "FJ", "MC", "CL", "ID", "TR", "ES", "NO"]
)
def test_generated_networks_get_no_warning(country):
    for size in (8, 60):
        assert reread(generate(Recipe(country, size, 4))).log.warnings == []


@pytest.mark.parametrize("names", [True, False])
def test_degrees_in_x_and_y(names):
    network = moved(lambda place: (place.lon, place.lat), names)
    assert "look like degrees" in reread(network).log.warnings[0]
    fixed = reread(network, answered(xy="degrees"))
    assert fixed.checked().scenario.fingerprint == NETWORK.fingerprint
    assert fixed.log.warnings == reread(network, answered(xy="km")).log.warnings == []


def test_metres_in_x_and_y():
    network = moved(lambda place: (70_000 * place.lon, 111_000 * place.lat))
    assert "may be metres" in reread(network).log.warnings[0]
    assert reread(network, answered(xy="m")).offices[0].y == pytest.approx(
        111 * NETWORK.offices[0].lat
    )


@pytest.mark.parametrize(
    ("edit", "cause"), [({"lat": 0.0, "lon": 0.0}, "are 0 for"), ({"lat": -50.0}, "lost sign")]
)
def test_a_stray_place_is_named(edit, cause):
    *others, last = NETWORK.offices
    (warning,) = reread(replace(NETWORK, offices=[*others, replace(last, **edit)])).log.warnings
    assert last.name in warning and cause in warning


@pytest.mark.parametrize(
    ("factor", "unit", "word"), [(1000, "m", "metres"), (1 / 1.609344, "miles", "miles")]
)
def test_distances_in_another_unit(factor, unit, word):
    assert f"may be in {word}" in with_table(KM * factor).log.warnings[0]
    fixed = with_table(KM * factor, answered(distances__unit=unit))
    assert fixed.log.warnings == []
    assert network_of(fixed.checked().scenario).lanes["trunk"].km == pytest.approx(KM[:3, :3])


@pytest.mark.parametrize(
    ("km", "cause"), [(0, "unknown"), (9, "Check the distance"), (99999, "bar a lane")]
)
def test_an_odd_distance_is_named(km, cause):
    table = KM.copy()
    table[0, 5] = table[5, 0] = km
    (warning,) = with_table(table).log.warnings
    assert "P5" in warning and cause in warning


def test_a_triangle_filled_with_zeros_is_read_as_a_triangle():
    result = with_table(np.tril(KM))
    assert result.checked().scenario == with_table(KM).checked().scenario
    assert "half-filled triangle" in result.log.warnings[0]


@pytest.mark.parametrize("between_offices", [True, False])
def test_a_full_distance_table_needs_no_coordinates(between_offices):
    km = KM.copy()
    if not between_offices:
        km[3:, 3:] = np.nan
    result = with_table(km, located=False)
    laid_out = result.checked().scenario
    assert "schematic" in laid_out.settings.note and result.log.warnings == []
    assert (
        postscen.solve(laid_out, "exact").cost
        == postscen.solve(with_table(KM).checked().scenario, "exact").cost
    )
    drawn = distances(*[coordinates(laid_out.offices)] * 2, planar=True)
    assert np.corrcoef(drawn[:3].ravel(), KM[:3].ravel())[0, 1] > (
        0.999 if between_offices else 0.6
    )
    assert reread(laid_out).checked().scenario == laid_out
    km[0, 7] = km[7, 0] = np.nan
    assert_fault(with_table(km, located=False), "P0 to P7 is missing")


@pytest.mark.parametrize(
    "hub", ["0012,,55.7500001,37.62", "H1,Moscow,55.754,37.617", "H1,,55.7501,37.62"]
)
def test_a_hub_at_an_office_may_have_rounded_coordinates(hub):
    result = reading(
        hubs=f"id,name,lat,lon\n{hub}\n", distances="km,Moscow,Kazan,Perm\nMoscow,0,820,1440\n"
    )
    assert network_of(result.checked().scenario).lanes["collection"].km[:, 0].tolist() == [
        0,
        820,
        1440,
    ]


def test_one_id_for_two_distant_places_is_refused():
    result = reading(hubs="id,lat,lon\n0012,58,56\n", distances="from,to,km\n0012,7,5\n")
    assert_fault(result, "both an office and a hub")


@pytest.mark.parametrize("word", ["inf", "Infinity", "unlimited", "∞"])
def test_words_for_no_limit(word):
    tables = {
        "hubs": CLEAN["hubs"].replace(",,", f",{word},"),
        "tariffs": CLEAN["tariffs"].replace(",,", f",{word},"),
    }
    assert scenario(**tables) == scenario()
    assert_fault(reading(distances=f"from,to,km\n0012,7,{word}\n"), "set allowed to no")


@pytest.mark.parametrize("word", ["N/A", "NaN", "null"])
def test_words_for_no_value(word):
    result = reading(flows=CLEAN["flows"] + f"7,0012,{word}\n")
    assert result.checked().scenario == scenario() and "no mail" in result.log.warnings[0]
    assert "straight lines" in reading(distances=f"from,to,km\n0012,7,{word}\n").log.warnings[0]


def test_count_is_a_volume_and_an_empty_name_is_not_an_id():
    offices = "name,node_id,lat,lon\n,0012,55.75,37.62\n,NA,55.79,49.12\n,7,58.01,56.25\n"
    found = scenario(offices=offices, flows=CLEAN["flows"].replace("volume", "count"))
    assert found.fingerprint == scenario().fingerprint


@pytest.mark.parametrize(
    ("ending", "answer", "hub", "rate"),
    [
        ("", None, (0, None), 3),
        ("1\n", None, (0, None), 3),
        ("1\n4\n1\n2\n7000\n8000\n9000\n10\n20\n30\n", None, (8000, 20), 4),
        ("1\n4\n1\n2\n10\n20\n30\n7000\n8000\n9000\n", "capacities", (8000, 20), 4),
    ],
)
def test_australia_post_files_with_more_or_less_at_the_end(ending, answer, hub, rate):
    files = {"3lt": f"3\n0 0\n3000 4000\n9 9\n1 2 3\n4 5 6\n7 8 9\n{ending}"}
    if answer:
        assert_fault(read_files(files, Choices(hubs={"2": None})), "first list")
    choices = Choices(hubs={"2": None}, answers={"first-list": answer} if answer else {})
    found = read_files(files, choices).checked().scenario
    assert (found.hubs[0].fixed_cost, found.hubs[0].outbound_capacity) == hub
    assert (found.tariffs[0].bands[0].per_unit_km, found.flows.sum()) == (rate, 45)
