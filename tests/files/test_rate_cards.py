"""Vehicles, offers by lane, transfers and routes, as hauliers and operators write them."""

import pytest

from postscen import Mode, Route, Vehicle
from postscen.files.choices import Choices, with_choices
from postscen.files.reader import read_path
from spreadsheets import CLEAN, answered, assert_fault, read_files, workbook

HUBS = (
    "id,name,lat,lon,transfer_cost\nH1,Moscow,55.75,37.62,\nH2,Perm,58.01,56.25,\n"
    "H3,Yoshkar-Ola,56.63,47.89,0.5\n"
)
IN_KG = "key,value\nunit,kg\ncurrency,EUR\n"
ROAD = "Vehicle,Payload (kg),EUR per trip,EUR per km\nVan,1000,45,0.62\nArtic,24000,120,1.48\n"
VEHICLES = (Vehicle("Van", 1000, 45, 0.62), Vehicle("Artic", 24000, 120, 1.48))


def read(choices=None, **sheets):
    tables = CLEAN | {"hubs": HUBS, "settings": IN_KG} | sheets
    return read_files({f"{name}.csv": text for name, text in tables.items() if text}, choices)


def prices(reading):
    """Of 10 kg and 15 t over 1,000 km, by lane."""
    scenario = reading.checked().scenario
    tariffs = {tariff.name: tariff for tariff in scenario.tariffs}
    return {
        mode.start + mode.end: tariffs[mode.tariff].cost([10, 15_000], 1000).round(6).tolist()
        for mode in scenario.modes
    }


def warned(reading, text):
    return any(text in warning for warning in reading.log.warnings)


@pytest.mark.parametrize(
    "card",
    [
        ROAD,
        ROAD + "Total,25000,165,2.1\n",
        "Truck type;Max load (t);Call-out charge;Rate per km\n"
        "Van;1;45,00 €;0,62\nArtic;24;120;1,48",
        "Acme rates 2026\n\nType,Capacity,Base rate (EUR),Rate (€/km)\n"
        "Van,1 t,45,0.62/km\nArtic,24 000 kg,120,€1.48 per km\nPrices exclude VAT: see terms\n",
        "Fahrzeug,Nutzlast kg,Grundpreis,Preis pro 100 km\nVan,1000,45,62\nArtic,24000,120,148\n",
        "Vehicle,GVW (t),Payload kg,Price,Per km\nVan,3.5,1000,45,0.62\nArtic,40,24000,120,1.48\n",
    ],
)
def test_a_list_of_vehicles_serves_every_leg(card):
    tariffs = read(tariffs=None, haulier=card).checked().scenario.tariffs
    assert {t.name: t.vehicles for t in tariffs} == dict.fromkeys(
        ("collection", "trunk", "delivery"), VEHICLES
    )


def test_a_vehicle_s_units_are_converted():
    card = "Vehicle,Payload (lb),Rate per mile,Speed mph,CO2 g/km\nVan,1000,1.609344,50,317\n"
    (van,) = read(tariffs=None, rates=card).checked().scenario.tariffs[0].vehicles
    assert van == Vehicle("Van", 453.59237, 0, 1, 80.4672, 0.317)


def test_charges_that_a_fleet_cannot_hold_are_warned_of():
    card = "Vehicle,Payload,Day rate,Toll per km,Waiting per hour\nVan,1000,300,0.2,40\n"
    reading = read(tariffs=None, road=card)
    assert reading.checked().scenario.tariffs[0].vehicles == (Vehicle("Van", 1000, 300),)
    assert all(warned(reading, text) for text in ("one trip", "Toll per km", "Waiting per hour"))


def test_a_card_without_vehicles_prices_nothing():
    assert_fault(read(tariffs=None, road=ROAD.splitlines()[0]), 'no "trunk" tariff')


def test_a_bare_price_is_asked_about():
    card = "Vehicle,Payload,Price\nVan,1000,2\n"
    assert_fault(read(tariffs=None, road=card), "--answer road.price=trip|km")
    found = read(answered(road__price="km"), tariffs=None, road=card).checked().scenario
    assert found.tariffs[0].vehicles == (Vehicle("Van", 1000, per_km=2),)


def fleets(reading):
    tariffs = reading.checked().scenario.tariffs
    return {tariff.name: len(tariff.vehicles) for tariff in tariffs if tariff.is_fleet}


def test_which_legs_vehicles_serve():
    beside_tariffs = read(road=ROAD + "Bike,?,,\n")
    assert fleets(beside_tariffs) == {} and warned(beside_tariffs, "road.legs")
    assert fleets(read(answered(road__legs="trunk"), road=ROAD)) == {"trunk": 2}
    feeders = "tariff,per_unit\ncollection,1\ndelivery,1\n"
    assert fleets(read(tariffs=feeders, road=ROAD)) == {"trunk": 2}
    assert_fault(read(tariffs=None, linehaul=ROAD), 'no "collection" tariff')
    assert fleets(read(Choices(tariff_preset="weight-bands"), tariffs=None, linehaul=ROAD)) == {
        "trunk": 2
    }
    by_column = "Vehicle,Used for,Payload,Per km\nVan,All,1000,1\nArtic,Linehaul,24000,2\n"
    assert fleets(read(tariffs=None, road=by_column)) == {
        "collection": 1,
        "trunk": 2,
        "delivery": 1,
    }
    assert_fault(read(tariffs=None, acme=ROAD, best=ROAD), "--answer acme.legs")
    both = answered(acme__legs="all", best__legs="trunk")
    assert_fault(read(both, tariffs=None, acme=ROAD, best=ROAD), '"Van" is also in row 2 of acme')


BY_WAGON = {"H1H2": [780, 1560], "H2H1": [780, 1560]}


@pytest.mark.parametrize(
    "card",
    [
        "Mode,From,To,Payload (kg),EUR per trip\nRail,H1,H2,12000,780\nRAIL,H2,H1,12000,780\n",
        "Origin,Destination,Capacity (t),Price per wagon,Both ways\nMoscow,perm,12,780,yes\n",
        "From hub,To hub,Direction,Payload,Rate per train\nMoscow,Perm,both ways,12 t,780\n",
        "Lane,Payload,EUR/wagon\nMoscow ↔ Perm,12000,780\n",
        "Route,Payload,EUR/wagon\nMoscow - Perm v.v.,12000,780\n",
        "From,To,Payload,EUR/wagon\nMoscow,Perm,12000,780\nAll rates apply in both directions\n",
        "From,To,Payload,EUR/wagon,Notes\nMoscow,Perm,12000,780,Both ways\n",
    ],
)
def test_offers_both_ways(card):
    reading = read(rail=card)
    assert prices(reading) == BY_WAGON
    assert {mode.tariff for mode in reading.variant.scenario.modes} == {"Rail"}
    assert reading.log.warnings == []


def test_lanes_that_are_listed_one_way_are_asked_about():
    card = "Lane,Payload,Per trip,Transit time\nYoshkar-Ola-Perm,12000,780,10:30\n"
    reading = read(rail=card)
    assert reading.checked().scenario.modes == (Mode("H3", "H2", "Rail", None, 10.5),)
    assert warned(reading, "rail.ways=both|one")
    assert list(prices(read(answered(rail__ways="both"), rail=card))) == ["H3H2", "H2H3"]


def test_lanes_with_their_own_prices_get_their_own_tariffs_which_routes_find():
    rail = "From,To,Payload,Per trip,Both ways\nH1,H2,12000,780,x\n"
    rail += "H1,H2,3000,300,x\nH1,H3,12000,500,\n"
    air = "From,To,Rate per kg,Minimum charge,Both ways\nH2,H3,1.5,60,no\n"
    routes = "From,To,Via,Mode\nPerm,Moscow,direct,rail\nMoscow,Perm,Yoshkar-Ola,Road\n"
    reading = read(rail=rail, air=air, routing=routes)
    assert prices(reading) == {
        "H2H3": [60, 22_500],
        "H1H2": [300, 1080],
        "H2H1": [300, 1080],
        "H1H3": [500, 1000],
    }
    assert reading.variant.scenario.current_routes == (
        Route("H2", "H1", tariff="Rail Moscow–Perm"),
        Route("H1", "H2", "H3"),
    )
    assert reading.log.warnings == []


def test_two_sheets_may_be_chosen_as_offers():
    card = "From,To,Km,Price per trip\nH1,{},1000,5\n"
    chosen = with_choices({"one": "modes"}, {"two": "modes"})
    reading = read(Choices(tables=chosen), one=card.format("H2"), two=card.format("H3"))
    assert prices(reading) == {"H1H2": [5, 5], "H1H3": [5, 5]}


def test_air_offers_with_weight_breaks():
    card = "Air freight in EUR per kg\nFrom,To,Min,N,+45,+100\nMoscow,Perm,50,4,3,2.5\n"
    air = read(offer=card).checked().scenario.tariffs[-1]
    assert (air.name, air.pooled) == ("Air", True)
    assert air.cost([10, 20, 45, 99, 100], 1).tolist() == [50, 80, 135, 297, 250]


def test_what_cannot_be_an_offer_is_refused():
    heading = "From,To,Payload,Per trip,Both ways\nH1,H2,100,5,yes\n"
    assert_fault(read(rail=heading + "H2,H1,100,6,no\n"), "row 3", "row 2, on other terms")
    assert_fault(read(rail=heading + "H1,H3,100,,no\n"), "row 3", "lacks a price")
    assert_fault(read(rail=heading + "H1,H3,100,5,return\n"), "row 3", '"return" is not known')
    elsewhere = heading + "H1,Omsk,100,5,no\n"
    assert_fault(read(rail=elsewhere), "row 3", '"Omsk"', "rail.others=leave-out")
    assert len(prices(read(answered(rail__others="leave-out"), rail=elsewhere))) == 2


@pytest.mark.parametrize(
    "flows",
    [
        "From,To,Weight (kg),Freight cost (EUR),Mode\n0012,NA,5,20,Rail\n",
        "From,To,Via,Kg\n0012,NA,H1,5\n",
    ],
)
def test_shipments_with_costs_or_stops_stay_flows(flows):
    found = read(flows=None, **{"rail export": flows}).checked().scenario
    assert (found.flows.sum(), found.modes, found.current_routes) == (5, (), ())


@pytest.mark.parametrize(
    ("columns", "expected"),
    [
        (["Cross-dock cost (EUR/t),Cross-dock capacity (t)", "-,n/a", "12,40"], (0.012, 40_000)),
        (["Transshipment fee per kg,Cross-dock (Y/N)", "0.5,N", "0.25,Y"], (0.25, None)),
        (["Cross-dock?", "", "yes"], (0, None)),
    ],
)
def test_a_hub_s_transfer_columns(columns, expected):
    places = ["Hub,lat,lon", "Moscow,55.75,37.62", "Perm,58.01,56.25"]
    reading = read(hubs="\n".join(map(",".join, zip(places, columns))))
    found = [(hub.transfer_cost, hub.transfer_capacity) for hub in reading.checked().scenario.hubs]
    assert found == [(None, None), expected]
    assert warned(reading, "for nothing") == (expected[0] == 0)


def test_times_in_a_workbook():
    rows = [["From", "To", "Payload", "Per trip", "Hours"], ["H1", "H2", 100, 5, "11 h"]]
    rows.append(["H2", "H1", 100, 5, "1 day, 6:30:00"])
    modes = read_files({"all.xlsx": workbook(Rail=rows)}).checked().scenario.modes
    assert [mode.hours for mode in modes] == [11, 30.5]


@pytest.mark.slow
def test_the_operator_s_cards_give_its_clean_tables(shared):
    folder = shared / "cases" / "operator"
    found = read_path(folder / "raw", Choices(answers={"days-per-year": "250"})).checked().scenario
    clean = {
        name: [
            line.split(",") for line in (folder / "clean" / f"{name}.csv").open(encoding="utf-8")
        ]
        for name in ("fleet", "modes", "hubs")
    }
    vehicles = [
        (t.name, v.name, v.size, v.fixed, v.per_km) for t in found.tariffs for v in t.vehicles
    ]
    assert vehicles == [(*row[:2], *map(float, row[2:5])) for row in clean["fleet"][1:]]
    assert found.modes == tuple(Mode(*row[:3], hours=float(row[3])) for row in clean["modes"][1:])
    assert [str(hub.transfer_cost or "") for hub in found.hubs] == [
        row[-1].strip() for row in clean["hubs"][1:]
    ]
