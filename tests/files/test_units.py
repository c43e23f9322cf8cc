from dataclasses import replace

import numpy as np
import pytest

from postscen.files.choices import Choices
from postscen.files.containers.sources import Upload
from postscen.files.reader import read
from postscen.model.costs.network import network_of
from spreadsheets import CLEAN, FLOWS, assert_fault, reading, scenario

SETTINGS = "key,value\nunit,kg\nperiod,day\ncurrency,EUR\n"


def hub(heading, choices=None, settings=SETTINGS):
    return reading(choices, hubs=f'id,lat,lon,"{heading}"\nH,55.75,37.62,6\n', settings=settings)


@pytest.mark.parametrize(
    ("heading", "field", "value"),
    [
        ("Capacity (t)", "inbound_capacity", 6000),
        ("capacity_tonnes", "inbound_capacity", 6000),
        ("Мощность, т", "inbound_capacity", 6000),
        ("Capacity [lb/day]", "inbound_capacity", 2.72155422),
        ("Capacity ('000 kg)", "inbound_capacity", 6000),
        ("Capacity in thousand kg per day", "inbound_capacity", 6000),
        ("Handling (EUR per 100 kg)", "handling_cost", 0.06),
        ("Handling cost €/t", "handling_cost", 0.006),
        ("Fixed cost (kEUR)", "fixed_cost", 6000),
    ],
)
def test_certain_units_are_converted_with_a_note(heading, field, value):
    result = hub(heading)
    assert getattr(result.checked().scenario.hubs[0], field) == value
    assert (result.log.warnings, sum(heading in note for note in result.log.notes)) == ([], 1)


@pytest.mark.parametrize(
    ("heading", "key", "answer", "value"),
    [
        ("Capacity (kg/week)", "days-per-week", "6", 1),
        ("Weekly capacity", "days-per-week", "5", 1.2),
        ("Capacity (t per hour)", "hours-per-day", "10", 60_000),
        ("Capacity (tons)", "kg-per-ton", "900", 5400),
        ("Capacity (trays)", "kg-per-tray", "8", 48),
        ("Fixed cost per year", "days-per-year", "300", 0.02),
        ("Fixed cost (USD)", "EUR-per-USD", "0.5", 3),
    ],
)
def test_uncertain_units_are_asked_about(heading, key, answer, value):
    assert_fault(hub(heading), heading, f"--answer {key}=NUMBER")
    assert_fault(hub(heading, Choices(answers={key: "-1"})), "does not fit")
    (found,) = hub(heading, Choices(answers={key: answer})).checked().scenario.hubs
    assert (found.inbound_capacity or found.fixed_cost) == pytest.approx(value)


def test_months_and_years_convert_without_a_question():
    monthly = hub("Fixed cost (EUR/year)", settings="key,value\nperiod,month\n")
    assert monthly.checked().scenario.hubs[0].fixed_cost == 0.5


def test_a_unit_that_only_some_columns_state_is_a_warning_unless_it_is_kg():
    assert not hub("Capacity (kg)", settings=None).log.warnings
    (warning,) = hub("Capacity (t)", settings=None).log.warnings
    assert "flows and tariffs were taken to be in t" in warning
    in_kg = hub("Capacity (t)", Choices(answers={"unstated-amount": "0.001"}), None)
    assert (in_kg.flows[0, 1], in_kg.log.warnings) == (1.234, [])
    assert "per week" in hub("Capacity per week", settings=None).log.warnings[0]


@pytest.mark.parametrize(
    ("heading", "field", "value"),
    [
        ("per 100 kg", "per_unit", 0.08),
        ("Rate (EUR/t)", "per_unit", 0.008),
        ("EUR per tonne-km", "per_unit_km", 0.008),
        ("per_unit_km (EUR/tkm)", "per_unit_km", 0.008),
        ("Price per mile", "per_km", 8 / 1.609344),
        ("per_km (per 100 km)", "per_km", 0.08),
        ("Vehicle size (t)", "vehicle_size", 8000),
        ("Up to (t)", "up_to", 8000),
    ],
)
def test_tariff_columns(heading, field, value):
    tariffs = f"tariff,{heading}\ncollection,8\ntrunk,8\ndelivery,8\n"
    (band,) = scenario(tariffs=tariffs, settings=SETTINGS).tariffs[0].bands
    assert getattr(band, field) == pytest.approx(value)


@pytest.mark.parametrize(
    ("headings", "message"),
    [("fixed (per kg),exponent", "not measured in kg"), ("per t,exponent", "cannot be converted")],
)
def test_a_rate_that_cannot_be_converted_is_refused(headings, message):
    tariffs = f"tariff,{headings}\ncollection,8,0.8\ntrunk,8,1\ndelivery,8,1\n"
    assert_fault(reading(tariffs=tariffs, settings=SETTINGS), message)


@pytest.mark.parametrize(
    ("distances", "km"),
    [
        ("From,To,Distance (miles)\n0012,7,900\n", 1448.4096),
        ("From,To,distance_m\n0012,7,1440000\n", 1440),
        ("Miles,0012,7\n0012,0,900\n7,900,0\n", 1448.4096),
        ("Road distances in metres\n,0012,7\n0012,0,1440000\n7,1440000,0\n", 1440),
    ],
)
def test_distances(distances, km):
    assert network_of(scenario(distances=distances)).lanes["trunk"].km[0, 1] == km


@pytest.mark.parametrize(
    ("title", "factor"),
    [("Mail in tonnes", 1000), ("March (t)", 1000), ("Items up to 500 g", 1), ("March (10)", 1)],
)
def test_a_title_may_state_the_unit(title, factor):
    flows = scenario(flows=f"{title}\n{CLEAN['flows']}", settings=SETTINGS).flows
    assert flows == pytest.approx(factor * np.array(FLOWS))


def test_next_month_s_flows_take_the_scenario_s_units():
    march = scenario(settings=SETTINGS)
    april = [Upload("April.csv", b"From,To,Tonnes\n7,12,0.3\n")]
    assert read(april, Choices(), "", march).flows.sum() == 300
    unstated = replace(march, settings=replace(march.settings, unit=""))
    assert "Nothing was converted" in read(april, Choices(), "", unstated).log.warnings[0]
