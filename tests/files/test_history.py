"""Days in a list of flows, and the history table."""

import datetime
import io
from dataclasses import replace

import numpy as np
import pytest
import xlsxwriter

import postscen
from builders import line_scenario
from postscen import History
from postscen.files.choices import Choices
from postscen.files.containers import text
from postscen.files.containers.sources import Upload
from postscen.files.reader import read, read_path
from postscen.files.writing.packed import pack, unpack
from postscen.files.writing.writer import write_variant
from postscen.generate.network import Recipe, generate
from postscen.model.changes import ScaleVolume, UseDay
from postscen.model.variants.variant import Variant
from spreadsheets import CLEAN, assert_fault, read_files, reading, scenario

DATED = "Date,origin,destination,volume\n{0},0012,NA,10\n{1},0012,NA,30\n{1},NA,7,4\n{1},NA,7,2\n"
MARCH = DATED.format("2026-03-02", "2026-03-13")
LINE = line_scenario()
WITH_DAYS = replace(LINE, history=History.of({"Mon": LINE.flows / 3, "Sun": LINE.flows * 0}))


@pytest.mark.parametrize(
    "cells",
    [
        ("2026-03-02", "2026-03-13"),
        ("2026/3/2 08:15", "2026-03-13T23:59:59Z"),
        ("02.03.2026", "13.03.2026"),
        ("3/2/26", "3/13/26 4:05 PM"),
        ("2-Mar-26", '"Friday, March 13th, 2026"'),
        ("2 марта 2026 г.", "13 мар 2026"),
        ("46083", "46094.75"),
        ("20260302", "20260313"),
    ],
)
def test_the_usual_spellings(cells):
    found = reading(Choices(answers={"flows.by-date": "add"}), flows=DATED.format(*cells))
    history = found.checked().scenario.history
    assert (history.days, found.log.warnings) == (("2026-03-02", "2026-03-13"), [])
    assert [history.flows(day).sum() for day in history.days] == [10, 36]


def test_a_workbooks_own_dates():
    content = io.BytesIO()
    with xlsxwriter.Workbook(content, {"default_date_format": "dd/mm/yy"}) as book:
        sheet = book.add_worksheet("flows")
        sheet.write_row(0, 0, ["Shipped", "origin", "destination", "volume"])
        for row in (1, 2):
            sheet.write_row(row, 0, [datetime.datetime(2026, 3, row, row), "NA", "7", 5])
    others = {f"{name}.csv": table for name, table in CLEAN.items() if name != "flows"}
    found = read_files(others | {"flows.xlsx": content.getvalue()}).checked().scenario
    assert found.history.days == ("2026-03-01", "2026-03-02")


@pytest.mark.parametrize(
    ("answer", "total"), [(None, 46), ("average", 23), ("busiest", 36), ("only:2026-03-02", 10)]
)
def test_which_flows_the_scenario_gets(answer, total):
    found = reading(Choices(answers={"flows.by-date": answer} if answer else {}), flows=MARCH)
    network = found.checked().scenario
    assert (network.flows.sum(), len(network.history.days)) == (total, 2)
    assert network.settings.period == ("day" if answer else "")
    assert ["were added up" in warning for warning in found.log.warnings] == [True] * (not answer)


def test_an_open_order_is_asked_about_and_a_bad_date_refused():
    flows = DATED.format("03/02/2026", "03/04/2026")
    unsure = reading(flows=flows)
    assert any("two ways, and were read month first" in warning for warning in unsure.log.warnings)
    told = scenario(Choices(answers={"flows.date-order": "day-first"}), flows=flows)
    assert told.history.days == ("2026-02-03", "2026-04-03")
    assert_fault(reading(flows=MARCH + "2026-02-30,NA,7,1\n"), "row 6, Date", "2026-02-30")
    assert_fault(
        reading(flows=DATED.format("13/02/2026", "02/13/2026")), "not a date like the others"
    )


def test_other_numbers_are_not_days():
    for heading, cells in (("Transit days", (1, 2)), ("Order", (46083, 46094))):
        assert scenario(flows=DATED.replace("Date", heading).format(*cells)).history is None
    assert scenario(flows=DATED.replace("Date", "Day").format(10, 9)).history.days == ("9", "10")


def test_a_history_table():
    found = scenario(
        history=MARCH.replace("Date", "day").replace("volume", "Weight (t)"),
        settings="key,value\nunit,kg\n",
    )
    assert (found.flows.sum(), found.history.flows("2026-03-13")[1, 2]) == (
        scenario().flows.sum(),
        6000,
    )
    assert_fault(reading(history=MARCH.replace("NA,7", "NA,Omsk")), "history", "Omsk")
    assert scenario(history="when,who,what\n2026,me,first draft\n").history is None
    assert scenario(flows=None, history=MARCH).flows.sum() == 46


@pytest.mark.parametrize("name", ["folder", "n.zip", "n.xlsx"])
def test_it_survives_export_with_changes_that_scale_it(tmp_path, name):
    variant = Variant(
        WITH_DAYS, (ScaleVolume(factor=1.1, offices=("A",), direction="from"), UseDay(day="Mon"))
    )
    assert variant.scenario.flows == pytest.approx(LINE.flows / 3 * [[1.1], [1], [1]])
    write_variant(variant, tmp_path / name)
    found = read_path(tmp_path / name)
    assert (found.checked(), found.log.warnings) == (variant, [])
    assert unpack(pack(variant.scenario)) == variant.scenario != WITH_DAYS
    assert WITH_DAYS.fingerprint == LINE.fingerprint


def test_the_monthly_update_keeps_the_earlier_days():
    def updated(old, flows):
        as_it_is = Choices(answers={"update-factor": "1"})
        return read([Upload("flows.csv", flows.encode())], as_it_is, "", old).checked().scenario

    old = scenario(flows=MARCH)
    assert updated(old, CLEAN["flows"]).history == old.history
    history = updated(old, DATED.format("2026-03-13", "2026-03-05")).history
    assert [(day[-2:], history.flows(day).sum()) for day in history.days] == [
        ("02", 10),
        ("05", 36),
        ("13", 10),
    ]


def test_a_generated_history_has_a_week_and_a_peak():
    network = generate(Recipe("DE", 30, 4, days=28))
    totals = np.array([network.history.flows(day).sum() for day in network.history.days])
    assert (totals[::7] > totals[6::7]).all() and 16 <= totals.argmax() <= 18
    assert network.fingerprint == generate(Recipe("DE", 30, 4)).fingerprint


def test_bad_histories_and_large_files_are_refused(monkeypatch):
    for days in (
        {},
        {"": LINE.flows},
        {"a": [[1, 2]]},
        {"a": -LINE.flows},
        {str(day): [[0]] for day in range(1101)},
    ):
        with pytest.raises(postscen.ScenarioError, match="history"):
            History.of(days)
    with pytest.raises(postscen.ScenarioError, match="do not fit the offices"):
        postscen.evaluate(replace(LINE, history=History.of({"a": [[1]]})))
    monkeypatch.setattr(text, "MOST_CELLS", 30)
    assert_fault(reading(history=MARCH * 3), "rows of history")
