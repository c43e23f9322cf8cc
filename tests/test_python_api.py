"""Comparisons, studies and reports from Python."""

import json
import subprocess
import sys
from dataclasses import replace

import openpyxl
import pandas as pd
import pytest

import postscen
from builders import line_scenario, with_capacities
from dashboard import ENVIRONMENT
from enumeration import enumerated_optimum

LINE = line_scenario()
WITHOUT_WEST = replace(LINE, hubs=[replace(LINE.hubs[0], status="closed"), LINE.hubs[1]])
TOO_FULL = with_capacities(LINE, 1, 1)


@pytest.fixture(scope="module")
def comparison():
    return postscen.compare(LINE, WITHOUT_WEST.named("No West"), threads=1)


@pytest.fixture(scope="module")
def outage():
    return postscen.study(LINE, "hub-outage")


def test_a_comparison_has_the_best_costs_and_tables_that_add_up(comparison):
    costs = comparison.table.set_index("scenario")["cost"]
    assert costs["Today's plan"] == postscen.evaluate(LINE).cost
    assert (
        costs["No West"]
        == comparison.results[1].cost
        == pytest.approx(enumerated_optimum(WITHOUT_WEST))
    )
    assert {"difference", "at_least", "at_most", "offices_moved"} <= set(comparison.table)
    by_hub = comparison.tables["Hubs"].groupby("scenario")["cost"].sum()
    assert by_hub.to_dict() == pytest.approx(costs.to_dict())
    assert comparison.results[0].cost == pytest.approx(enumerated_optimum(LINE))
    assert "West" in comparison.finding


def test_a_scenario_without_a_plan_keeps_its_result_and_gets_no_hand_over(tmp_path):
    found = postscen.compare(LINE, TOO_FULL, threads=1)
    assert [result.status for result in found.results] == ["optimal", "infeasible"]
    assert any("Line (2)" in note for note in found.notes)
    with pytest.raises(postscen.ScenarioError, match=r"hand_over: .* has no plan"):
        postscen.report(found, hand_over=tmp_path / "h.xlsx")


def test_a_sweep_gives_the_best_cost_at_each_point():
    table = postscen.study(LINE, "sweep", vary={"volume": (1, 3, 3)}).table
    best = [enumerated_optimum(replace(LINE, flows=LINE.flows * factor)) for factor in (1, 2, 3)]
    assert list(table["value_1"]) == [1, 2, 3] and list(table["cost"]) == pytest.approx(best)


@pytest.mark.slow
def test_a_study_has_the_table_of_the_command(outage, command, tmp_path):
    postscen.save(LINE, tmp_path / "line.zip")
    done = command("study", "hub-outage", "line.zip", "--out", "s.csv", cwd=tmp_path)
    written = pd.read_csv(tmp_path / "s.csv")
    assert list(outage.table) == list(written) and outage.finding in done.stderr
    assert outage.table[["hub", "cost"]].equals(written[["hub", "cost"]])


def test_a_report_holds_the_plans_that_were_compared(comparison, outage, tmp_path):
    files = [tmp_path / name for name in ("r.json", "r.xlsx", "h.xlsx")]
    postscen.report(comparison, files[0], str(files[1]), hand_over=files[2], studies=[outage])
    cases = json.loads(files[0].read_text("utf-8"))["cases"]
    assert cases[-1]["cost"] == comparison.results[1].cost
    assert "Hub outage" in openpyxl.load_workbook(files[1])
    assert openpyxl.load_workbook(files[2])["West"]["A1"].value == "West hub closes"


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda _: postscen.compare(), "Give 1 to 6"),
        (lambda _: postscen.compare([LINE]), "type list. Give each as a Scenario"),
        (lambda _: postscen.compare(LINE, time_limit=0), "time limit"),
        (lambda _: postscen.compare(TOO_FULL), "the baseline needs a plan"),
        (lambda _: postscen.study("line.zip", "moves"), "such as from `load`"),
        (lambda _: postscen.study(LINE, "outage"), "Use hub-outage, "),
        (lambda _: postscen.study(LINE, "sensitivity", step=10), "0.1 for 10%"),
        (lambda _: postscen.study(LINE, "moves", step=0.1), "moves takes none"),
        (lambda _: postscen.study(LINE, "moves", vary={"volume": (1, 2, 2)}), "ask for a sweep"),
        (lambda _: postscen.study(LINE, "sweep"), "one input or two"),
        (lambda _: postscen.study(LINE, "sweep", vary={"volume": 2}), "low, high, steps"),
        (lambda _: postscen.study(LINE, "sweep", vary={"capacity=X": (1, 2, 2)}), "a known hub"),
        (lambda _: postscen.study(LINE, "business-case"), "needs the years"),
        (lambda _: postscen.report(LINE, "r.xlsx"), "what `compare` returns"),
        (postscen.report, "no file is named"),
        (lambda found: postscen.report(found, "r.xlsx", "r.pdf"), '"r.pdf" cannot be written'),
        (lambda found: postscen.report(found, ["r.xlsx"]), "each file as an argument"),
        (lambda found: postscen.report(found, "r.xlsx", hand_over="./r.xlsx"), "also in out"),
        (lambda found: postscen.report(found, hand_over="h.csv"), "End it in .xlsx"),
        (lambda found: postscen.report(found, "r.xlsx", studies=[found]), "what `study` returns"),
    ],
)
def test_bad_input_is_refused_with_a_remedy(call, message, comparison, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    with pytest.raises(postscen.ScenarioError, match=message):
        call(comparison)
    assert not list(tmp_path.iterdir())


def test_a_study_of_another_scenario_is_kept_out_of_a_report(outage, tmp_path):
    doubled = postscen.compare(replace(LINE, flows=2 * LINE.flows), threads=1)
    with pytest.raises(postscen.ScenarioError, match="none of the scenarios compared"):
        postscen.report(doubled, tmp_path / "r.xlsx", studies=[outage])


def test_importing_loads_no_heavy_library():
    code = "import sys, postscen; print(*{'pandas', 'numba', 'pptx', 'scipy'} & set(sys.modules))"
    done = subprocess.run(
        [sys.executable, "-c", code], env=ENVIRONMENT, capture_output=True, check=True
    )
    assert done.stdout.strip() == b""
