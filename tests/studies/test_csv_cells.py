"""Users' text in a study's CSV stays text in a spreadsheet program."""

import csv
import io

import pytest

import postscen
from postscen.cli.studies import _as_csv
from postscen.studies.design import Design
from postscen.studies.kinds import new_study
from postscen.studies.running import run_study


@pytest.mark.parametrize(
    ("kind", "column", "written"),
    [("day-by-day", "day", {"'=3+3", "Tuesday"}), ("hub-outage", "hub", {"'=2+2", "-1"})],
)
def test_days_and_ids_that_read_as_formulas_get_an_apostrophe(kind, column, written, tmp_path):
    tables = {
        "offices": "id,x,y\na,0,0\nb,9,0",
        "hubs": "id,x,y\n=2+2,1,0\n-1,8,0",
        "flows": "origin,destination,volume\na,b,5",
        "history": "day,origin,destination,volume\n=3+3,a,b,4\nTuesday,a,b,6",
        "tariffs": "tariff,per_km\ncollection,1\ntrunk,1\ndelivery,1",
    }
    for name, text in tables.items():
        (tmp_path / f"{name}.csv").write_text(text)
    study, outcomes = new_study(postscen.load(tmp_path), Design(kind=kind, time_limit=30)), {}
    run_study(study, outcomes.__setitem__, lambda: False)
    rows = list(csv.DictReader(io.StringIO(_as_csv(study.with_outcomes(outcomes)).decode())))
    assert written <= {row[column] for row in rows}
    assert not any(cell.startswith("=") for row in rows for cell in row.values())
