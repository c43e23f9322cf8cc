"""Exports in which text beside the numbers changes their meaning."""

import csv
import re

import pytest

import postscen
from postscen.files.choices import Choices
from postscen.files.containers.sources import Upload
from postscen.files.reader import read, read_path
from postscen.model import history as history_limits
from spreadsheets import CLEAN, FLOWS, assert_fault, read_files, reading, scenario

PAIRS = [line.split(",") for line in CLEAN["flows"].splitlines()[1:]]


def flows_with(headings, row):
    return "\n".join([headings, *(row(n, a, b, float(v)) for n, (a, b, v) in enumerate(PAIRS))])


def days_of(flows):
    return scenario(flows=flows).history.days


def test_every_shared_export_is_read_right_or_questioned(shared):
    folder = shared / "cases" / "exports"
    with (folder / "expected.csv").open(encoding="utf-8") as file:
        for case in csv.DictReader(file):
            result = read_path(folder / case["case"])
            if not (case["cost"] or case["days"]):
                said = "\n".join(map(str, result.log.faults + result.log.warnings))
                assert re.search(case["or_mentions"], said), case
                continue
            found = result.checked().scenario
            if case["cost"]:
                cost = postscen.solve(found, method="exact").cost
                assert cost == pytest.approx(float(case["cost"]), abs=1), case
            if days := case["days"] and found.history.days:
                assert f"{len(days)} {days[0]} {days[-1]}" == case["days"]


@pytest.mark.parametrize(
    ("heading", "on", "off"),
    [("In use", "yes", "no"), ("Closed?", "", "x"), ("State", "live", "shut")],
)
def test_a_hub_that_is_switched_off_is_closed(heading, on, off):
    hubs = f"id,Hub Lat,Hub Lon,{heading}\nH1,55.75,37.62,{on}\nH2,58.01,56.25,{off}\n"
    result = reading(hubs=hubs)
    assert [(hub.status, hub.lat) for hub in result.hubs] == [("open", 55.75), ("closed", 58.01)]
    assert heading in result.log.warnings[0]


def test_a_unit_in_each_row():
    flows = flows_with(
        "From,To,Weight,UoM", lambda n, a, b, v: f"{a},{b},{v / 1000},t" if n else f"{a},{b},{v},kg"
    )
    assert scenario(flows=flows, settings="key,value\nunit,kg\n").flows.tolist() == FLOWS


def test_money_is_no_volume():
    flows = flows_with("From,To,Amount,Currency", lambda n, a, b, v: f"{a},{b},{v},EUR")
    assert_fault(reading(flows=flows), "money")


def test_overlapping_files_count_a_waybill_once_and_drop_cancelled_ones():
    rows = [f"W{n},2026-03-0{n + 1},{a},{b},{v},ok" for n, (a, b, v) in enumerate(PAIRS)]
    parts = {"week 1.csv": rows[:3], "week 2.csv": [*rows[2:], "W9,2026-03-04,7,NA,900,Cancelled"]}
    files = {f"{name}.csv": text for name, text in CLEAN.items() if name != "flows"}
    files |= {n: "\n".join(["Waybill,Date,From,To,Weight,Status", *r]) for n, r in parts.items()}
    assert read_files(files).checked().scenario.flows.tolist() == FLOWS
    every_row = read_files(files, Choices(answers={"flows.duplicates": "all"}))
    assert every_row.flows[1, 0] == 60


def test_rows_are_counted_without_a_volume():
    result = reading(flows="Barcode,From,To\nA1,0012,7\nA2,0012,7\nA3,7,NA\n")
    assert result.checked().scenario.flows.tolist() == [[0, 0, 2], [0, 0, 0], [0, 1, 0]]
    assert "counted as one item" in result.log.warnings[0]


@pytest.mark.parametrize(
    ("headings", "cells"),
    [
        ("Weekday,Delivery date,Ship date", "Mon,2026-04-0{d},2026-03-1{d}"),
        ("Year,Month,Day", "2026,3,1{d}"),
        ("Date", "1{d} Mar 2026"),
        ("Date", "2026031{d}"),
        ("Date", "2026-03-1{d} 08:15"),
    ],
)
def test_the_day_is_the_day_of_posting(headings, cells):
    flows = flows_with(
        f"{headings},From,To,Weight", lambda n, a, b, v: f"{cells.format(d=n + 2)},{a},{b},{v}"
    )
    assert days_of(flows) == tuple(f"2026-03-1{n}" for n in range(2, 6))
    assert [key for key in reading(flows=flows).log.questions if ".by-" in key][1:] == []


def test_a_total_that_does_not_add_up_is_warned_of():
    assert reading(flows=CLEAN["flows"] + "Total,,1306.5\n").log.warnings == []
    assert "add up to 1,306" in reading(flows=CLEAN["flows"] + "Total,,2000\n").log.warnings[0]


def test_a_footnote_is_no_town():
    assert scenario(offices=CLEAN["offices"] + "* Perm opens in May,,,\n") == scenario()


def test_vehicles_that_are_not_pooled_are_warned_of():
    tariffs = "tariff,per_km,vehicle_size\ncollection,1,\ntrunk,1.5,20000\ndelivery,1,\n"
    assert "whole vehicle" in reading(tariffs=tariffs).log.warnings[0]
    pooled = reading(Choices(answers={"tariffs.pooled": "yes"}), tariffs=tariffs)
    assert [t.name for t in pooled.checked().scenario.tariffs if t.pooled] == ["trunk"]
    assert reading(tariffs=tariffs.replace("20000", "50")).log.warnings == []


@pytest.mark.parametrize("ending", ["", ".zip", ".xlsx"])
def test_a_name_with_a_control_character_comes_back(tmp_path, ending):
    odd = scenario(offices=CLEAN["offices"].replace("Kazan", "Ka\x01zan_x0041_"))
    postscen.save(odd, tmp_path / f"Test{ending}")
    assert postscen.load(tmp_path / f"Test{ending}").offices[1].name == "Ka\x01zan_x0041_"


def test_a_history_of_exactly_the_limit_is_read(monkeypatch):
    history = flows_with("day,origin,destination,volume", lambda n, a, b, v: f"d{n},{a},{b},{v}")
    monkeypatch.setattr(history_limits, "MOST_HISTORY_ROWS", 4)
    assert len(scenario(history=history).history.days) == 4
    assert_fault(reading(history=history + "\nd9,7,NA,1"), "over the limit")


def updated(old, text, answers=None, remembered=()):
    choices = Choices(answers=answers or {})
    return read([Upload("April.csv", text.encode())], choices, "", old, remembered)


def test_an_update_that_is_several_times_off_is_questioned():
    in_grams = flows_with("From,To,Weight", lambda n, a, b, v: f"{a},{b},{v * 1000}")
    assert_fault(updated(scenario(), in_grams), "1,000 times", "update-factor")
    answered = updated(scenario(), in_grams, {"update-factor": "0.001"})
    assert answered.checked().scenario.flows.tolist() == FLOWS
    assert answered.totals["New flows"].endswith("(0%)")
    assert_fault(
        updated(scenario(), in_grams, None, [answered.to_remember("April")]), "1,000 times"
    )


def test_last_months_unit_holds_for_this_months_flows():
    flows = CLEAN["flows"].replace("origin,destination,volume", "From,To,Weight")
    hubs = "id,lat,lon,Capacity (t)\nH1,55.75,37.62,5\n"
    march = reading(Choices(answers={"unstated-amount": "0.001"}), flows=flows, hubs=hubs)
    april = updated(march.checked().scenario, flows, None, [march.to_remember("March")])
    assert april.checked().scenario.flows.sum() == pytest.approx(1.3065)


def test_a_dated_update_of_an_average_day_is_an_average_day():
    day = scenario(settings="key,value\nperiod,day\n")
    rows = (f"2026-04-0{d},{a},{b},{v}" for d in (1, 2) for a, b, v in PAIRS)
    text = "\n".join(["Monthly report", "Date,From,To,Weight", *rows])
    assert updated(day, text).checked().scenario.flows.tolist() == FLOWS
    monthly = "Volumes per month\n" + CLEAN["flows"]
    assert_fault(updated(day, monthly), "days-per-month")


def test_an_update_may_add_an_office_and_keeps_the_history():
    old = scenario(
        history=flows_with("day,origin,destination,volume", lambda n, a, b, v: f"d{n},{a},{b},{v}")
    )
    new = updated(old, CLEAN["flows"] + "7,Samara,9\n", {"flows.unknown": "add"}).checked().scenario
    assert (new.flows[2, 3], new.history.flows("d0")[0].tolist()) == (9, [0, 1234, 0, 0])


def test_remembered_answers_never_reach_an_export(tmp_path):
    postscen.save(scenario(), tmp_path / "own")
    uploads = [Upload(file.name, file.read_bytes()) for file in (tmp_path / "own").iterdir()]
    earlier = read(uploads, Choices(candidates=True), "own").to_remember("own")
    again = read(uploads, Choices(), "own", remembered=[earlier])
    assert again.recalled is None and len(again.hubs) == 2


def test_days_keep_their_volumes_when_the_flows_change_their_period():
    rows = (f"2026-04-0{d},{a},{b},{v}" for d in (1, 2) for a, b, v in PAIRS)
    tables = {
        "flows": "\n".join(["Date,From,To,kg", *rows]),
        "settings": "key,value\nperiod,week\n",
    }
    week = scenario(Choices(answers={"flows.by-date": "average", "days-per-week": "5"}), **tables)
    assert (week.flows.sum(), week.history.flows("2026-04-01").sum()) == (5 * 1306.5, 1306.5)
