"""Grids of prices by weight and distance zone."""

import math
import random

import pytest

from seeds import seeds
from spreadsheets import CLEAN, answered, assert_fault, cells, read_files, workbook

IN_KG = "key,value\nunit,kg\ncurrency,EUR\n"
WEIGHTS = [50, 51, 500, 1500, 50, 1500]
KM = [100, 100, 101, 2000, 2000, 30]
PRICES = [10, 40, 50, 150, 14, 90]
GRID = (
    "Price per consignment (EUR)\nWeight,0-100 km,101-300 km,301-2000 km\n"
    "up to 50 kg,10,12,14\nup to 500 kg,40,50,60\nup to 2000 kg,90,120,150\n"
)


def read(grid, choices=None, **sheets):
    tables = CLEAN | {"settings": IN_KG, "tariffs": None, "acme": grid} | sheets
    return read_files({f"{name}.csv": text for name, text in tables.items() if text}, choices)


def trunk(reading):
    return reading.checked().scenario.tariffs[1]


def doubts(reading):
    return [text for text in reading.log.warnings if ".pooled" not in text]


@pytest.mark.parametrize(
    "grid",
    [
        GRID,
        "Per load\n,301-2000 km,101-300 km,0-100 km\n"
        "501-2000 kg,150,120,90\n51-500 kg,60,50,40\n0-50 kg,14,12,10\n",
        "EUR per shipment\nDistance,≤ 50 kg,51–500 kg,0.5–2 t\n"
        "Zone 1 (0–100 km),10,40,90\nZone 2 (101–300 km),12,50,120\n"
        "Zone 3 (over 300 km),14,60,150\n",
        "Per consignment;;Distance up to (km)\nWeight from;Weight to (kg);100;300;2000\n"
        "0;50;10,00;12,00;14,00\n51;500;40;50;60\n501;2.000;90;120;150\n",
        "Per consignment\n,Zone A,Zone B,Zone C\n,to 100 km,to 300 km,to 2000 km\n"
        'to 50 kg,10,12,14\n500 kg,40,50,60\n"2,000 kg",90,120,150\n',
        "Per consignment\nUp to (kg),Zone A,Zone B,Zone C\n50,10,12,14\n500,40,50,60\n"
        "2000,90,120,150\n\nZone A,0-100 km\nZone B: 101-300 km\nZone C = over 300 km\n",
        "Per consignment\nZone,From km,To km,bis 50 kg,bis 500 kg,bis 2000 kg\n"
        "1,0,100,10,40,90\n2,101,300,12,50,120\n3,301,,14,60,150\n",
    ],
)
def test_layouts_give_the_same_prices(grid):
    reading = read(grid)
    assert trunk(reading).cost(WEIGHTS, KM).tolist() == PRICES
    assert trunk(reading).cost(2001, 10) == math.inf
    assert doubts(reading) == []


def test_random_grids_either_way_round_and_in_any_unit():
    for seed in seeds(40):
        draw = random.Random(seed)
        weights, zones = (sorted(draw.sample(range(5, 900), draw.randint(2, 6))) for _ in "wz")
        price = {(w, z): round(draw.uniform(1, 90), 2) for w in weights for z in zones}
        (mass, kg), (length, km) = (
            draw.choice([("kg", 1), ("t", 1000), ("lb", 0.45359237)]),
            draw.choice([("km", 1), ("miles", 1.609344)]),
        )
        basis, per = draw.choice([("consignment", None), ("kg", 1), ("100 kg", 100), ("t", 1000)])
        form = draw.choice(["up to {1} {2}", "{0}-{1} {2}", "≤{1}{2}", "over {0} to {1} {2}"])
        side, top = (
            [form.format(low, high, unit) for low, high in zip([0, *ends], ends)]
            for ends, unit in ((weights, mass), (zones, length))
        )
        rows = [["", *top], *([s, *(price[w, z] for z in zones)] for s, w in zip(side, weights))]
        rows = [list(row) for row in zip(*rows)] if draw.random() < 0.5 else rows
        book = workbook(tariffs=[[f"Rates in EUR per {basis}"], *rows], settings=cells(IN_KG))
        tariff = trunk(read_files({"all.xlsx": book}))
        for (weight, zone), cell in price.items():
            load = (weight - 0.5) * kg
            expected = cell * load / per if per else cell
            assert tariff.cost(load, (zone - 0.5) * km) == pytest.approx(expected), seed


def test_prices_by_weight_with_a_minimum_and_open_bands():
    grid = (
        "EUR per kg\nWeight,0-100 km,over 100 km\nMinimum,20,30\nunder 100 kg,0.5,1\n"
        "100-500 kg,0.4,0.8\n500+ kg,0.25,on request\n"
    )
    tariff = trunk(read(grid))
    assert tariff.cost([1, 99, 100, 4000], 50).tolist() == [20, 49.5, 40, 1000]
    assert tariff.cost([1, 31, 500, 501], 150).tolist() == [30, 31, 400, math.inf]


def test_a_last_band_with_its_own_basis():
    tariff = trunk(read(GRID + "over 2000 kg (per 100 kg),4,5,6\n"))
    assert tariff.cost([2000, 3000], 50).tolist() == [90, 120]


def test_an_unstated_basis_is_asked_about():
    rising = read(GRID.partition("\n")[2])
    assert trunk(rising).cost(50, 1) == 10 and "acme.price" in doubts(rising)[0]
    falling = "Weight,0-100 km,over 100 km\n0-50 kg,8,9\nover 50 kg,6,7\n"
    assert_fault(read(falling), "--answer acme.price=consignment|kg|100kg|t|km")
    assert trunk(read(falling, answered(acme__price="100kg"))).cost(200, 101) == pytest.approx(14)
    assert "a price falls" in doubts(read("Per consignment\n" + falling))[0]


def test_bare_numbers_are_asked_about():
    grid = "Rates per consignment,100,3000\n50,10,12\n2000,40,50\n"
    assert_fault(read(None, rates=grid), "--answer rates.rows=weight|distance")
    by_distance = read(None, answered(rates__rows="distance"), rates=grid)
    assert trunk(by_distance).cost([100, 101], [51, 50]).tolist() == [40, 12]
    starts = answered(rates__rows="weight", rates__weights="start")
    assert trunk(read(None, starts, rates=grid)).cost([1999, 2000], 1).tolist() == [10, 40]
    corner = read(grid.replace("Rates per consignment", "Per consignment\nkg \\ km"))
    assert trunk(corner).cost(51, 100) == 40 and "acme.rows" in doubts(corner)[0]


def test_pooling_and_legs_are_questions():
    assert not trunk(read(GRID)).pooled
    assert trunk(read(GRID, answered(acme__pooled="yes"))).pooled
    vans = "Vehicle,Payload,Per km\nVan,1000,1\n"
    tariffs = read(None, linehaul=vans, feeders=GRID).checked().scenario.tariffs
    assert [(t.name, t.has_zones) for t in tariffs] == [
        ("collection", True),
        ("delivery", True),
        ("trunk", False),
    ]


def test_what_a_grid_cannot_say_is_refused_or_warned_of():
    assert_fault(read(GRID.replace(",50,", ",,")), "the zone to 300 lacks a price")
    assert_fault(read(GRID.replace(",50,", ",5O,")), "row 4", '"5O" is not a number')
    assert_fault(read(GRID.replace("up to 500", "up to 5OO")), "row 4", "no band or zone")
    assert_fault(read(GRID.replace("101-300 km", "middle")), '"middle" is no band or zone')
    numbered = GRID.replace("0-100 km,101-300 km,301-2000 km", "Zone 1,Zone 2,Zone 3")
    assert_fault(read(numbered), "only numbered")
    assert "row 6 was left out" in doubts(read(GRID + "Each further 100 kg,4,5,6\n"))[0]
    assert_fault(read(GRID.replace("EUR", "USD")), "--answer EUR-per-USD")


def test_a_matrix_of_numbered_places_is_no_grid():
    offices = "id,lat,lon\n1,55.75,37.62\n2,55.79,49.12\n3,58.01,56.25\n"
    matrix = "From \\ To (kg),2,3\n1,5,6\n2,0,7\n"
    reading = read(GRID, offices=offices, flows=None, **{"march volumes": matrix})
    assert reading.checked().scenario.flows.sum() == 18
