"""Whatever is in the files is used, or said to be left out."""

import csv
import re

import pytest

import postscen
from postscen.files.choices import Choices
from postscen.files.reader import read_path
from spreadsheets import CLEAN, FLOWS, assert_fault, reading, scenario, with_column


def said(result):
    return " ".join(result.log.notes), " ".join(result.log.warnings)


@pytest.mark.parametrize("width", [1, 37, 80, 300])
def test_a_wide_export_is_still_a_list(width):
    flows = CLEAN["flows"]
    for number in range(width):
        flows = with_column(flows, f"Field {number}", "a", first=number % 2)
    result = reading(flows=flows)
    assert result.checked().scenario.flows.tolist() == FLOWS
    assert '"Field 0"' in said(result)[0] or width > 50


@pytest.mark.parametrize(
    ("table", "heading", "cell", "is_warning"),
    [
        ("hubs", "sortLimit", "900", True),
        ("hubs", "Bays", "12", True),
        ("hubs", "capacity", "12", True),
        ("tariffs", "Fuel surcharge", "3%", True),
        ("flows", "Returns", "4", True),
        ("offices", "capacity", "900", True),
        ("offices", "Population", "900", False),
        ("hubs", "Postal number", "4200", False),
        ("flows", "Remark", "checked", False),
    ],
)
def test_a_left_out_column_that_may_matter_is_a_warning(table, heading, cell, is_warning):
    tables = {table: with_column(CLEAN[table], heading, cell)}
    notes, warnings = said(reading(**tables))
    assert (f'"{heading}"' in warnings, f'"{heading}"' in notes) == (is_warning, not is_warning)
    ignored = reading(Choices(columns={table: {heading: "ignore"}}), **tables)
    assert (ignored.log.warnings, ignored.checked().scenario) == ([], scenario())


def test_a_left_out_sheet_of_numbers_is_a_warning():
    extra = {"Q3 extra": "Depot,Shifts\nA,2\nB,3\n", "flows old": CLEAN["flows"]}
    warnings = reading(**extra).log.warnings
    assert [warning.split(".csv")[0] for warning in warnings] == list(extra)
    assert not reading(Choices(tables=dict.fromkeys(extra, "ignore")), **extra).log.warnings


def test_rows_outside_the_table_are_reported():
    flows = f"March\n{CLEAN['flows']}origin,destination,volume\n"
    notes, warnings = said(reading(flows=flows))
    assert "row 1, above the headings" in notes and "again in row 7" in notes and not warnings
    assert "If it is data" in said(reading(flows="7,0012,55\n" + CLEAN["flows"]))[1]


def test_a_table_that_cannot_be_read_is_never_dropped_in_silence():
    assert_fault(reading(distances="a,b,c\nx,y,z\n"), "distances", "no origin column")
    assert_fault(reading(flows="a,b,c\nx,y,z\n"), "flows", "no origin column")


def test_control_totals_by_hand(tmp_path, command):
    assert reading(settings="key,value\nunit,kg\n").totals == {
        "Rows read": "offices 3, hubs 2, flows 4, tariffs 4",
        "Volume": "1,306 kg, in 4 pairs of offices",
        "Capacity of open hubs": "unlimited outbound, unlimited inbound",
        "Largest sender": "Moscow, 1,236 kg (94.6%)",
        "Median distance": "498 km to the nearest hub, 1,155 km between hubs",
        "A typical flow": "35 kg over 1,155 km between hubs would cost 10,110",  # at 0.25
    }
    for name, text in (CLEAN | {"diary": "Dear diary\n"}).items():
        (tmp_path / f"{name}.csv").write_text(text)
    notes = []
    postscen.load(tmp_path, on_note=notes.append)
    assert notes[:2] == [
        "diary.csv was left out.",
        "Rows read: offices 3, hubs 2, flows 4, tariffs 4.",
    ]
    for name in ("check", "solve"):
        assert "Largest sender: Moscow" in command(name, tmp_path).stderr


def test_the_reference_spreadsheets(shared):
    folder = shared / "cases" / "spreadsheets"
    for row in csv.DictReader((folder / "expected.csv").read_text().splitlines()):
        result = read_path(folder / row["case"])
        doubts = " ".join([*map(str, result.log.faults), *result.log.warnings])
        if not (row["or_mentions"] and re.search(row["or_mentions"], doubts)):
            solved = postscen.solve(result.checked().scenario, "exact", time_limit=120)
            assert solved.status in ("optimal", "infeasible"), row["case"]
            assert (solved.cost or "infeasible") == (
                pytest.approx(float(row["cost"]), rel=1e-4) if solved.cost else row["cost"]
            )


def test_no_other_reference_case_gets_a_warning(shared):
    cases = shared / "cases"
    paths = [*cases.glob("??-*"), *cases.glob("published/ap*"), *cases.glob("claims/*")]
    for path in (*paths, *cases.glob("today/*")):
        log = read_path(path).log
        assert (log.warnings, log.faults) == ([], []), path


def test_an_empty_line_of_a_matrix_is_noted():
    result = reading(flows="origin,0012,NA,7\n0012,0,1,\nNA,,,\n7,3,4,\n")
    assert result.checked().scenario.flows.sum() == 8
    assert "flows: the row for Kazan is empty, and read as no mail." in result.log.notes
    assert "flows: the column for Perm is empty, and read as no mail." in result.log.notes
