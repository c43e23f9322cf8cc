"""Building and closing costs, years and rates, as the format and as operators write them."""

from dataclasses import replace

import pytest

import postscen
from postscen import Actual
from postscen.analysis.case import todays_case
from postscen.files.choices import Choices
from postscen.files.reader import read_path
from postscen.model.variants.variant import Variant
from spreadsheets import CLEAN, answered, assert_fault, read_files, reading, scenario, with_column

DAILY = "key,value\nperiod,day\ncurrency,EUR\n"
SPREAD = f"{DAILY}years,10\nperiods_per_year,250\n"


def hubs_with(**columns):
    text = CLEAN["hubs"]
    for heading, cell in columns.items():
        text = with_column(text, heading, cell)
    return text


def warns(found, text):
    return any(text in warning for warning in found.log.warnings)


def test_the_operators_month_costs_what_the_referee_says(shared):
    operator = postscen.load(shared / "cases" / "operator" / "clean")
    assert todays_case("", Variant(operator)).cost == pytest.approx(522_875.84, abs=0.005)
    assert Actual("trunk", 111_604) in operator.actuals


def test_the_operators_own_sheets_give_the_same_hubs(shared):
    folder = shared / "cases" / "operator"
    answers = {"days-per-year": "250", "years": "10", "discount-percent": "8", "closures": "choose"}
    raw = read_path(folder / "raw", Choices(answers=answers, country="DE")).checked().scenario

    def terms(one):
        hubs = [(h.id, h.status, one.is_open_today(h), h.opening_cost) for h in one.hubs]
        return hubs, [hub.closing_cost for hub in one.hubs], one.settings.one_off_share

    assert terms(raw) == terms(postscen.load(folder / "clean"))


@pytest.mark.parametrize("name", ["folder", "book.xlsx"])
def test_all_of_it_is_written_and_read_back(tmp_path, name):
    plain = scenario().with_settings(years=7, periods_per_year=250, discount_rate=0.075)
    first, second = plain.hubs
    full = replace(
        plain.with_settings(max_opened=0, max_closed=1, growth=-0.03),
        hubs=(
            replace(first, closing_cost=4e6),
            replace(second, opening_cost=9e6, open_today=False),
        ),
        actuals=(Actual("trunk", 12.5), Actual("one_off", 0)),
    )
    postscen.save(full, tmp_path / name)
    found = read_path(tmp_path / name)
    assert found.checked().scenario == full and not found.log.warnings


@pytest.mark.parametrize(
    ("heading", "column", "amount"),
    [
        ("Closure cost", "closing_cost", 4.5),
        ("Closure cost (EUR m)", "closing_cost", 4.5e6),
        ("Closure cost €m", "closing_cost", 4.5e6),
        ("Exit cost (k€)", "closing_cost", 4500),
        ("Cost to close (TEUR)", "closing_cost", 4500),
        ("Building cost (M€)", "opening_cost", 4.5e6),
        ("Building cost MEUR", "opening_cost", 4.5e6),
        ("Capex (Mio. EUR)", "opening_cost", 4.5e6),
        ("Hub construction cost (EUR bn)", "opening_cost", 4.5e9),
        ("Opening cost (one-off)", "opening_cost", 4.5),
    ],
)
def test_headings_and_their_units(heading, column, amount):
    hubs = hubs_with(**{heading: 4.5, "Fixed cost (EUR/year)": 250})
    hub = scenario(answered(**{"days-per-year": "250"}), hubs=hubs, settings=SPREAD).hubs[0]
    assert (getattr(hub, column), hub.fixed_cost) == (amount, 1)


def test_a_title_about_yearly_costs_does_not_divide_a_one_off_cost():
    hubs = "Costs in EUR per year\n" + hubs_with(**{"Closure cost": 5000, "Fixed cost": 250})
    hub = scenario(answered(**{"days-per-year": "250"}), hubs=hubs, settings=SPREAD).hubs[0]
    assert (hub.closing_cost, hub.fixed_cost) == (5000, 1)


@pytest.mark.parametrize(
    ("columns", "warning"),
    [
        ({"Building cost (EUR/year)": 9}, "was left out"),
        ({"Closure cost (EUR crore)": 9}, '"crore"'),
        ({"Closure cost": 4.1, "Fixed cost": 900}, "thousands or millions"),
        ({"Building cost": 9e6}, "never paid for Moscow and Perm"),
        ({"Closure cost": 9e6, "status": "optional"}, "never paid for Moscow and Perm"),
    ],
)
def test_doubtful_costs_are_warned_of(columns, warning):
    assert warns(reading(hubs=hubs_with(**columns), settings=SPREAD), warning)


@pytest.mark.parametrize("heading", ["Opening cost", "opening_cost", "Hub opening cost (EUR)"])
def test_opening_cost_stays_the_fixed_cost_unless_the_user_says_otherwise(heading):
    hubs = hubs_with(**{heading: 70})
    found = reading(hubs=hubs)
    hub = found.checked().scenario.hubs[0]
    assert (hub.fixed_cost, hub.opening_cost) == (70, 0) and warns(found, "opening-cost=")
    hub = scenario(answered(**{"opening-cost": "once"}), hubs=hubs, settings=SPREAD).hubs[0]
    assert (hub.fixed_cost, hub.opening_cost) == (0, 70)


@pytest.mark.parametrize(
    ("columns", "fixed", "once"),
    [
        ({"opening_cost": 70}, 0, 70),
        ({"Opening cost": 70, "Fixed cost": 3}, 3, 70),
        ({"Opening cost per day": 70}, 70, 0),
        ({"Opening cost": 70, "Building cost": 900}, 70, 900),
    ],
)
def test_the_rest_of_the_file_may_settle_what_opening_cost_is(columns, fixed, once):
    found = reading(hubs=hubs_with(**columns), settings=SPREAD)
    hub = found.checked().scenario.hubs[0]
    assert (hub.fixed_cost, hub.opening_cost) == (fixed, once)
    assert "opening-cost" not in found.log.questions


def test_missing_years_are_asked_for():
    exact = hubs_with(closing_cost=900)
    refused = reading(hubs=exact, settings=DAILY)
    assert_fault(refused, "--answer years=NUMBER")
    assert_fault(refused, "--answer days-per-year=NUMBER")
    assert len(refused.log.faults) == 2
    answers = {"years": "5", "days-per-year": "300", "discount-percent": "7.5"}
    settings = scenario(answered(**answers), hubs=exact, settings=DAILY).settings
    assert (settings.years, settings.periods_per_year, settings.discount_rate) == (5, 300, 0.075)
    for years, fault in (("2.5", "whole number"), ("500", "out of range"), ("0", "does not fit")):
        given = answered(**answers | {"years": years})
        assert_fault(reading(given, hubs=exact, settings=DAILY), fault)


def test_a_sheet_that_could_be_read_without_years_still_is():
    found = reading(hubs=hubs_with(**{"Closure cost": 900}), settings=DAILY)
    assert found.checked().scenario.settings.one_off_share == 1 / 10 / 250
    assert warns(found, "so 10 were taken") and warns(found, "so 250 were taken")


@pytest.mark.parametrize(
    ("key", "value", "rate"),
    [
        ("discount_rate", "8%", 0.08),
        ("discount_rate", '"7,5 %"', 0.075),
        ("discount_rate", "0%", 0),
        ("Discount rate (%)", "8", 0.08),
        ("Discount rate (%)", "8%", 0.08),
        ("WACC", "8% p.a.", 0.08),
    ],
)
def test_rates_in_per_cent(key, value, rate):
    found = reading(settings=f"key,value\n{key},{value}\n")
    assert found.checked().scenario.settings.discount_rate == rate and not found.log.warnings


def test_a_bare_rate_is_never_taken_for_per_cent_in_silence():
    assert_fault(reading(settings="key,value\ndiscount_rate,8\n"), "fraction")
    assert_fault(reading(settings="key,value\ndiscount_rate,-8%\n"), "negative")
    assert warns(reading(settings="key,value\ngrowth,1\n"), "1 is 100% a year")
    assert warns(reading(products="id,growth\nParcel,5\n"), "5 is 500% a year")
    products = scenario(products="Product,Growth (%)\nLetter,-7\nParcel,0.3\nBulk,2%\n").products
    assert [product.growth for product in products] == [-0.07, 0.003, 0.02]


def test_candidate_sites_beside_the_hubs():
    files = {f"{name}.csv": text for name, text in CLEAN.items()} | {
        "hubs.csv": hubs_with(**{"Closure cost (k€)": 800}),
        "Candidate sites.csv": "Code,Name,Lat,Lon,Building cost (EUR m)\nN1,Kazan,55.8,49.1,13\n",
        "settings.csv": SPREAD,
    }
    for answer, status in (("keep", "open"), ("choose", "optional")):
        found = read_files(files, answered(closures=answer))
        network = found.checked().scenario
        states = [(hub.status, network.is_open_today(hub)) for hub in network.hubs]
        assert states == [(status, True), (status, True), ("optional", False)]
        assert found.totals["Building costs"] == "13,000,000 EUR in all, at 1 hub, paid once"
        assert not found.log.warnings


def test_actuals_are_parts_of_the_cost_and_unknown_accounts_are_left_out():
    assert scenario(Actuals="Item,Cost\nTrunk,7\nTotal,7\n").actuals == (Actual("trunk", 7),)
    assert not scenario(Actuals="Item,Cost\nDiesel,7\nWages,9\n").actuals
    assert_fault(reading(actuals="item,cost\ntrunk,7\nDiesel,9\n"), "row 3", '"Diesel"')


@pytest.mark.parametrize("word", ["n/a", "-"])
def test_a_row_that_lacks_its_number_is_not_dropped(word):
    assert_fault(reading(actuals=f"item,cost\ntrunk,{word}\nfixed,9\n"), "row 2", word)
    fleet = f"tariff,vehicle,size,per_km\nvans,Van,{word},1\nvans,Truck,900,2\n"
    assert_fault(reading(fleet=fleet), "row 2", word)
