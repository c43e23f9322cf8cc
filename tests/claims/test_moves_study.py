"""The moves study's table and sentences, held against enumeration."""

import csv
import math
import re
from dataclasses import replace

import numpy as np
import pytest

import postscen
from builders import line_scenario, with_random_rules
from enumeration import enumerated_optimum
from fact_check import assert_between, assert_roughly, number
from postscen.analysis.case import solved_case
from postscen.generate.network import Recipe, generate
from postscen.model.changes import LimitMoves
from postscen.model.variants.variant import Variant
from postscen.reports.formats import WRITERS
from postscen.reports.report import Report
from postscen.studies.design import Design
from postscen.studies.kinds import new_study
from postscen.studies.running import run_study
from seeds import seeds
from what_ifs import roughly_solved, tiny_network

DESIGN = Design(kind="moves", time_limit=30)
N = r"([\d,.]+)"


@pytest.mark.slow
def test_every_figure_and_sentence_is_true():
    seen = set()
    for seed in seeds(40):
        random = np.random.default_rng(seed)
        scenario = tiny_network(seed, random)
        if not scenario.flows.any():
            continue
        if seed % 2:
            scenario = with_random_rules(scenario, seed)
        study = roughly_solved(scenario, "moves", random)
        limits = {n: study.limit(n) for n in study.numbers}
        best = {
            n: enumerated_optimum(LimitMoves(most=k).apply(scenario)) for n, k in limits.items()
        }
        rows = study.table.dropna(subset="Cost")
        assert rows["Cost"].is_monotonic_decreasing
        for position, row in rows.iterrows():
            assert row["Lower bound"] <= best[position] * (1 + 1e-9) <= row["Cost"] * (1 + 2e-9)
            assert row["Offices moved"] <= limits[position]
            saving = best[rows.index[0]] - best[position]
            assert row["At least"] - 1e-6 <= saving <= row["At most"] + 1e-6
        text, whole = str(study.statement), None
        if len(rows):
            whole = best[rows.index[0]] - best[study.numbers[-1]]
        if match := re.search(r"No plan moves fewer than (\d+)", text):
            assert math.isinf(
                enumerated_optimum(LimitMoves(most=int(match[1]) - 1).apply(scenario))
            )
            seen.add("fewest")
        if match := re.search(rf"saves? (?:nothing|at most {N})", text):
            assert whole <= (number(match[1]) if match[1] else 0) + 1e-6
            seen.add("little")
        elif match := re.search(
            rf"(\d+) moves? gives? (\d+)% of the saving( found so far)?: {N} of {N}", text
        ):
            enough = rows[rows["Saving"] >= 0.8 * rows["Saving"].max()].iloc[0]
            plan = study.result(enough.name).plan
            assert int(match[1]) == postscen.evaluate(scenario, plan).offices_moved
            assert 80 <= int(match[2]) <= 100 * enough["Saving"] / rows["Saving"].max() + 1e-6
            assert_roughly(match[4], enough["Saving"])
            assert_roughly(match[5], rows["Saving"].max())
            assert match[3] or whole == pytest.approx(rows["Saving"].max(), rel=0.011)
            assert text.count(" to H") == int(match[1])
            if proven := re.search(rf"saving is proven to lie between {N} and {N}", text):
                assert_between(
                    number(proven[1]),
                    best[rows.index[0]] - best[enough.name],
                    number(proven[2].rstrip(".")),
                )
            seen.add("so far" if match[3] else "share")
        elif "however many" in text:
            assert math.isinf(best[study.numbers[-1]])
        else:
            assert text == "No what-if has an answer yet." and rows.empty
    assert seen == {"fewest", "little", "share", "so far"}


def test_it_needs_a_plan_for_today():
    with pytest.raises(postscen.ScenarioError, match="Add a current table"):
        new_study(line_scenario(current=()), DESIGN)


@pytest.mark.slow
def test_the_curve_reaches_every_report():
    scenario, outcomes = generate(Recipe("DE", 14, 5, fill=0.6, seed=1)), {}
    scenario = replace(scenario, settings=replace(scenario.settings, same_hub=True, move_cost=1.0))
    study = new_study(scenario, DESIGN)
    run_study(study, outcomes.__setitem__, lambda: False)
    study = study.with_outcomes(outcomes)
    (curve,) = study.chart().curves
    assert curve.y[-1] == pytest.approx(
        postscen.evaluate(scenario).cost - study.baseline.cost, rel=0.01
    )
    report = Report([solved_case("A", Variant(scenario), study.baseline)], [study])
    files = {ending: write(report) for ending, write in WRITERS.items()}
    for sentence in (study.statement.title, "Each office uses one hub for both directions."):
        assert sentence.encode() in files[".html"]


def test_the_command_writes_a_row_for_each_limit(command, tmp_path):
    postscen.save(line_scenario(), tmp_path / "n")
    assert command("study", "moves", tmp_path / "n", "--out", tmp_path / "m.csv").returncode == 0
    rows = list(csv.DictReader((tmp_path / "m.csv").read_text("utf-8").splitlines()))
    assert [row["max_moves"] for row in rows] == ["0", "1", "2", "3"]
    assert {(row["status"], float(row["cost"])) for row in rows} == {("optimal", 52_450)}
