"""Ledgers as finance departments write them. The expected figures are worked out by hand."""

import numpy as np
import pytest

from postscen import Actual
from postscen.files.choices import Choices
from postscen.files.containers.sources import Upload
from postscen.files.ledger.reading import read_ledger_files
from postscen.files.ledger.wording import proposal
from postscen.files.reader import read_path
from postscen.model.scenario import Settings
from spreadsheets import CLEAN, cells, reading, workbook

DAILY = Settings(currency="EUR", period="day", periods_per_year=250)
SETTINGS = "key,value\nperiod,day\ncurrency,EUR\n"
SPENT = {"trunk": 2000, "handling": 1200}  # a day: 500,000 and 300,000 a year
MONTHS = ["Jan", "Feb", "Mar", "Apr", "May", "Jun", "Jul", "Aug", "Sep", "Oct", "Nov", "Dec"]
UNCLEAR_SPANS = [
    *("P1-P12 2025", "Periods 1 to 9 2025", "Weeks 1-26", "1-12/2025", "01-09.2025", "17 weeks"),
    *("FY Mar-25", "YE Dec 2025", "bis Sep 2025", "2 years", "2023-2025", "18 months 2025"),
    *("Jan 2024 - Dec 2025", "31.12.2024 - 31.12.2025", "01.01.2025 - 01.07.2025"),
    *("H1+H2 2025", "Jan+Mar 2025", "Q1 & Q3 2025"),
]


def ledger(content, answers=None, settings=DAILY, name="book.csv"):
    upload = Upload(name, content.encode() if isinstance(content, str) else content)
    return read_ledger_files([upload], Choices(answers=answers or {}), settings)


def costs(found):
    assert not found.log.faults
    return {actual.item: pytest.approx(actual.cost) for actual in found.actuals}


def two_lines(heading, trunk, handling, above="", below=""):
    return f"{above}Cost line;{heading}\nLinehaul;{trunk}\nSorting;{handling}\n{below}"


def by_month(count, names=MONTHS):
    """The months to come are empty."""
    rows = ([f"{year / 12:.6f}"] * count + [""] * (12 - count) for year in (500_000, 300_000))
    return two_lines(";".join(names), *map(";".join, rows))


SAME_LEDGER = {
    "a year": two_lines("FY2025 (EUR)", 500000, 300000, below="Total;800000\n"),
    "a bare year": two_lines("2025", 500000, 300000),
    "kEUR": two_lines("FY25 kEUR", 500, 300),
    "TEUR": two_lines("Ist 2025 TEUR", "500,0", "300,0"),
    "'000": two_lines("2025 (EUR '000)", 500, 300),
    "millions": two_lines("2025 (€m)", 0.5, 0.3),
    "thousands in the title": two_lines("2025", 500, 300, above="Costs in thousands of EUR\n"),
    "thousands in the corner": "EUR '000;2025\nLinehaul;500\nSorting;300\n",
    "thousands in a footnote": two_lines("2025", 500, 300, below="\nAll figures in kEUR\n"),
    "a row of units": "Line;2025\n;kEUR\nLinehaul;500\nSorting;300\n",
    "a company's number": two_lines("2025", 500000, 300000, above="Company code;1000\n"),
    "negative": two_lines("2025", -500000, -300000, below="Revenue;900000\nProfit;100000\n"),
    "in brackets": two_lines("2025", "(500,000.00)", "(300,000.00)"),
    "minus at the end": two_lines("2025", "500.000,00-", "300.000,00-"),
    "two years": two_lines("2025;2024", "500000;1", "300000;2"),
    "a budget": two_lines("Actual 2025;Budget 2026;Variance %", "500000;7;1", "300000;9;2"),
    "years over versions": ";2024;;2025;\nLine;Actual;Budget;Actual;Budget\n"
    "Linehaul;1;2;500000;3\nSorting;4;5;300000;6\n",
    "twelve months": by_month(12),
    "seven months so far": by_month(7),
    "months as dates": by_month(12, [f"2025-{month:02}-01" for month in range(1, 13)]),
    "quarters and their total": two_lines(
        "Q1;Q2;Q3;Q4;Total", "100000;150000;125000;125000;500000", "75000;75000;75000;75000;300000"
    ),
    "half a year": two_lines("Jan-Jun 2025", 250000, 150000),
    "months in words": two_lines("Six months to June 2025", 250000, 150000),
    "quarters in words": two_lines("Three quarters 2025", 375000, 225000),
    "a year of weeks": two_lines("52 weeks to 29 March 2025", 500000, 300000),
    "the last twelve months": two_lines("LTM Dec 2025", 500000, 300000),
    "from date to date": two_lines("01.04.2024 - 31.03.2025", 500000, 300000),
    "the months of a fiscal year": by_month(12, [f"FY25 {month}" for month in MONTHS]),
    "no quarter": two_lines("Headquarters 2025", 500000, 300000),
    "a forecast": two_lines("2025;2026 FC", "500000;1", "300000;2"),
    "details": two_lines("2025", 500000, 300000, below="incl. hub wages;9\no/w rail;8\n"),
    "taxes": "Line;2025\nLinehaul (excl. tax);500000\nSorting incl. payroll tax;300000\n",
    "a day": two_lines("EUR per day", 2000, 1200),
    "sites and their total": two_lines(
        "North;South;Total", "1;499999;500000", "2;299998;300000", above="Year 2025\n"
    ),
    "account numbers": "Account;Description;FY2025\n6100;Linehaul;500000\n6200;Sorting;300000\n"
    "Total;;800000\n",
    "a row for each year": "Year;Line;Amount\n2024;Linehaul;1\n2024;Sorting;2\n"
    "2025;Linehaul;500000\n2025;Sorting;300000\n",
    "a row for each version": "Line;Version;2025\nLinehaul;Actual;500000\nLinehaul;Budget;7\n"
    "Sorting;Actual;300000\nSorting;Budget;9\n",
    "a subtotal with no such name": "Line;2025\nLinehaul road;420000\nLinehaul rail;80000\n"
    "Linehaul;500000\nSorting;300000\nNetwork;800000\n",
    "a parent above its parts": "Line;2025\nLinehaul;500000\nDiesel;180000\nDrivers;320000\n"
    "Sorting;300000\n",
    "sections": "Line;2025\nLinehaul;\nDiesel;180000\nTolls;320000\n;500000\n"
    "Sorting;\nWages;300000\n",
    "of which": "Line;2025\nLinehaul;500000\nof which rail;80000\nSorting;300000\n",
    "a credit": "Line;2025\nLinehaul;510000\nLinehaul rebate;-10000\nSorting;300000\n",
}


@pytest.mark.parametrize("text", SAME_LEDGER.values(), ids=SAME_LEDGER)
def test_every_way_of_writing_a_ledger_gives_the_same_actuals(text):
    assert costs(ledger(text)) == SPENT


@pytest.mark.parametrize(
    ("text", "key", "answer"),
    [
        (two_lines("Amount", 500000, 300000), "ledger.period", "year"),
        (two_lines("YTD 2025", 375000, 225000), "ledger.period", "9-months"),
        (two_lines("2025", 250000, 150000, above="January to June\n"), "ledger.period", "6-months"),
        (two_lines("31.12.2025", 500000, 300000), "ledger.period", "year"),
        *((two_lines(span, 500000, 300000), "ledger.period", "year") for span in UNCLEAR_SPANS),
        (two_lines("2025 (USD)", 625000, 375000), "EUR-per-USD", "0.8"),
        (two_lines("2025 kSEK", 5000, 3000), "EUR-per-SEK", "0.1"),
        (two_lines("2025", "£250000", "£150000"), "EUR-per-GBP", "2"),
        ("Line;2025;Currency\nLinehaul;500000;EUR\nSorting;150000;CHF\n", "EUR-per-CHF", "2"),
        (two_lines("2025", "500.000", "300.000"), "ledger.decimal", ","),
        (
            two_lines("North 2025;South 2025", "500000;1", "300000;2"),
            "ledger.amounts",
            "North 2025",
        ),
    ],
)
def test_what_a_ledger_leaves_open_is_asked_and_not_guessed(text, key, answer):
    asked = ledger(text)
    assert (asked.actuals, asked.log.unsettled) == ((), {key})
    assert costs(ledger(text, {key: answer})) == SPENT


@pytest.mark.parametrize(
    ("text", "words"),
    [
        (SAME_LEDGER["two years"], '"2025" was taken'),
        (SAME_LEDGER["thousands in the title"], "in thousands of EUR"),
        (SAME_LEDGER["a parent above its parts"], '"Linehaul" is the sum of row 3 to 4'),
        (SAME_LEDGER["a credit"], '"Linehaul rebate"'),
        (two_lines("2025", 500000, 300000, below="Total;900000\n"), "lost or doubled"),
        (two_lines("2025", 500000, 300000, below="Sorting;300000\n"), "twice"),
        (two_lines("2025", 500000, 300000, below="Hired linehaul;500000\n"), "same amount"),
        (two_lines("2025", "", 300000, below="Hub rent;7\n"), '"Linehaul" in row 2 has no amount'),
    ],
)
def test_what_was_assumed_is_said(text, words):
    assert words in " ".join(ledger(text).log.warnings)


@pytest.mark.parametrize("cell", ["n/a", "#REF!", "12 t", "tbc"])
def test_an_unreadable_amount_is_refused_with_its_row(cell):
    for row, amounts in ((2, (cell, 5)), (3, (5, cell))):
        found = ledger(two_lines("2025", *amounts, above="", below="Hub rent;7\n"))
        assert not found.actuals and f"row {row}" in str(found.log.faults[0])


@pytest.mark.parametrize("name", ["Feeder transport depot to hub", "Agency staff"])
@pytest.mark.parametrize("cell", ["n/a", "#REF!", "about 5", "inf"])
def test_a_first_line_with_no_readable_amount_is_not_taken_for_a_heading(name, cell):
    found = ledger(f"Cost line;FY2025\n{name};{cell}\nSorting;5\nHub rent;7\n")
    assert not found.actuals and "row 2" in str(found.log.faults[0])


def test_the_user_has_the_last_word_on_each_line():
    text = "Line;2025\nLinehaul;500000\nAgency staff;50000\nSorting;250000\nFeeder trucks;1000\n"
    found = ledger(text)
    halves = {"collection": 2, "delivery": 2}
    assert costs(found) == {"trunk": 2000, "handling": 1000, "not_modelled": 200} | halves
    assert '"Agency staff", so 200 EUR per day is left out' in found.log.warnings[0]
    answers = {"ledger.line.agency-staff": "handling", "ledger.line.feeder-trucks": "not_modelled"}
    matched = ledger(text, answers)
    assert costs(matched) == SPENT | {"not_modelled": 4} and not matched.log.warnings
    assert ledger(text, {"ledger.line.sorting": "sorting"}).log.faults


@pytest.mark.parametrize(
    ("name", "part"),
    [
        ("Feeder transport depot to hub", "collection"),
        ("Hub → branch shuttles", "delivery"),
        ("Collection and delivery", "feeder"),
        ("Sorting machine depreciation", "fixed"),
        ("Depot rent", "not_modelled"),
        ("Last mile delivery", "not_modelled"),
        ("Parcel delivery revenue", "skip"),
        ("Vehicle leasing", None),
        ("Aircraft lease", None),
        ("Linehaul km", None),
        ("Sorting staff (FTE)", None),
        ("Number of linehaul runs", None),
        ("Linehaul budget", None),
        ("Linehaul prior year", None),
        ("Home delivery", "not_modelled"),
        ("Debt collection", "not_modelled"),
        ("Claims handling", "not_modelled"),
        ("Linehaul and sorting", None),
    ],
)
def test_proposals(name, part):
    assert proposal(name) == part


def test_round_figures_that_add_up_by_chance_are_all_counted():
    found = ledger("Line;Per day\nCollection;100\nDelivery;100\nTrunk;200\n")
    assert costs(found) == {"collection": 100, "delivery": 100, "trunk": 200}


@pytest.mark.parametrize("seed", range(20))
def test_totals_are_never_counted_however_they_are_placed(seed):
    random, rows, expected = np.random.default_rng(seed), [], {}
    for part, name in (("trunk", "Linehaul"), ("handling", "Sorting"), ("fixed", "Hub rent")):
        amounts = random.integers(10_000, 900_000, random.integers(2, 5))
        own = [f"{name} {'abcd'[n]};{amount}" for n, amount in enumerate(amounts)]
        total = f"{random.choice([name, f'Total {name}', '', 'Subtotal'])};{amounts.sum()}"
        rows += [own, [*own, total], [total, *own]][random.integers(3)]
        expected[part] = amounts.sum() / 250
    rows.append(f"{random.choice(['Total', 'Network'])};{sum(expected.values()) * 250:.0f}")
    assert costs(ledger("\n".join(["Line;FY2025", *rows]))) == expected


def test_the_latest_year_of_a_workbook_is_taken():
    sheets = {"2024": cells("Line,EUR\nLinehaul,1"), "2025": cells("Line,EUR\nLinehaul,500000")}
    assert costs(ledger(workbook(**dict.fromkeys(CLEAN, ()), **sheets), name="book.xlsx")) == {
        "trunk": 2000
    }


def test_a_ledger_in_doubt_holds_up_no_network():
    text = SAME_LEDGER["a year"]
    waiting = reading(settings=SETTINGS, ledger=text)
    assert not waiting.checked().scenario.actuals
    assert "days-per-year" in waiting.log.warnings[0] and "left out" in waiting.log.warnings[0]
    answered = reading(Choices(answers={"days-per-year": "250"}), settings=SETTINGS, ledger=text)
    network = answered.checked().scenario
    assert network.actuals == (Actual("trunk", 2000), Actual("handling", 1200))
    assert network.settings.periods_per_year == 250 and not answered.log.warnings


def test_a_ledger_is_known_by_its_lines_and_a_price_list_is_not_taken_for_one():
    lines = "What;Per day\nCollection;1\nTrunk;2\nDelivery;4\n"
    assert not reading(settings=SETTINGS, export=lines).checked().scenario.actuals
    found = reading(settings=SETTINGS, export=f"{lines}Hub rent;9\n")
    assert len(found.checked().scenario.actuals) == 4


@pytest.mark.parametrize(
    ("table", "title"),
    [("tariffs", "tariffs actuals"), ("tariffs", "transport spend rates"), ("hubs", "hub opex")],
)
def test_a_table_of_the_network_is_no_ledger_whatever_it_is_called(table, title):
    text = CLEAN[table].replace("H2,Perm", "H2,Perm Rail Terminal")
    renamed = reading(**{table: None, title: text})
    assert renamed.checked().scenario == reading(**{table: text}).checked().scenario


@pytest.mark.slow
def test_the_operators_ledger_gives_its_actuals(shared):
    folder = shared / "cases" / "operator"
    raw = read_path(folder / "raw", Choices(answers={"days-per-year": "250"}))
    assert raw.checked().scenario.actuals == read_path(folder / "clean").checked().scenario.actuals
