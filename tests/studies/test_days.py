"""The day-by-day study, held against enumeration."""

import csv
import math
import re
from dataclasses import replace

import numpy as np
import pytest

import postscen
from builders import line_scenario, with_capacities, with_random_rules
from enumeration import enumerated_optimum
from fact_check import assert_between, assert_roughly, number
from postscen import History
from postscen.analysis.case import solved_case
from postscen.generate.network import Recipe, generate
from postscen.model.changes import ScaleVolume
from postscen.model.costs.pricing import current_plan, price
from postscen.model.variants.variant import Variant
from postscen.reports.formats import WRITERS
from postscen.reports.report import Report
from postscen.studies import running
from postscen.studies.design import Design
from postscen.studies.kinds import new_study
from seeds import seeds
from what_ifs import tiny_network

DESIGN = Design(kind="day-by-day", time_limit=30)
N = r"([\d,]+(?:\.\d+)?)"


def finished(scenario):
    study, outcomes = new_study(scenario, DESIGN), {}
    assert running.run_study(study, outcomes.__setitem__, lambda: False)
    return study.with_outcomes(outcomes)


@pytest.mark.slow
def test_every_figure_and_sentence_is_true():
    seen = set()
    for seed in seeds(16):
        random = np.random.default_rng(seed)
        scenario = tiny_network(seed, random)
        scenario = with_random_rules(scenario, seed) if seed % 2 else scenario
        days = {f"d{n}": scenario.flows * random.uniform(0, 0.6 * n, (4, 4)) for n in (1, 2, 3, 4)}
        study = finished(replace(scenario, history=History.of(days)))
        if seed % 3 == 0:
            study = study.with_outcomes({n: o for n, o in study.outcomes.items() if n != 1})
        saving = found = counted = 0
        for position, row in study.table.iterrows():
            day = replace(scenario, flows=days[row["What if"]])
            best, standing = enumerated_optimum(day), price(day, current_plan(day))
            assert (row["Status"] == "infeasible") == math.isinf(best)
            assert (row["Standing fits"] == "yes") == (not standing.breaches)
            if math.isfinite(best):
                assert row["Cost"] == pytest.approx(best, rel=1e-4)
                plan = study.result(position).plan
                for office, role, _, hub in study.changes_on(position).to_numpy():
                    assert plan.hubs(role)[office] == hub != standing.plan.hubs(role).get(office)
            if not standing.breaches:
                assert row["Standing cost"] == standing.cost
            if not math.isnan(single := row["Single plan cost"]):
                assert single >= best - 1e-6
                saving, counted = saving + single - best, counted + 1
                found += max(single - row["Cost"], 0)
        text = str(study.statement)
        if match := re.search(rf"(?:saves {N} EUR|,) over (\d) day", text):
            assert_roughly(match[1] or "0", found)
            assert int(match[2]) == counted
            assert (f"only the {counted} of 4" in text) == (counted < 4)
            most = re.search(rf"add at most {N}", text)
            assert_between(0, saving, number(most[1]) if most else 0)
            assert bool(most) != ("adds nothing" in text)
            seen.add("all" if counted == 4 else "some")
        else:
            assert "cannot be valued" in text and not counted
            seen.add("none")
        fitting = study.table[study.table["Standing fits"] == "yes"]
        if len(fitting) == 4 == counted:  # then today's plan is among the single plans tried
            assert fitting["Single plan cost"].sum() <= fitting["Standing cost"].sum() + 1e-6
        over = (study.hub_use > 1 + 1e-9).any().sum()
        expected = f"on {over} of 4 days" if over else "no hub"
        is_unusable = study.hub_use.isna().any().any()
        assert ("cannot take it" if is_unusable else expected) in study.overloads()
    assert seen == {"all", "some", "none"}


@pytest.mark.slow
def test_a_task_carries_only_its_own_day(monkeypatch):
    seen, solve = [], running.solve_point

    def watched(base, task, cancelled):
        seen.append((base.history, list(task.days)))
        return solve(base, task, cancelled)

    monkeypatch.setattr(running, "solve_point", watched)
    scenario = ScaleVolume(factor=0.5).apply(generate(Recipe("DE", 10, 3, days=2)))
    study = finished(scenario)
    assert sorted(days for _, days in seen) == [[], ["2026-03-02"], ["2026-03-03"]]
    assert {history for history, _ in seen} == {None}
    day = replace(scenario, flows=scenario.history.flows("2026-03-03"))
    assert postscen.evaluate(day, study.result(2).plan).cost == study.result(2).cost
    report = Report([solved_case("A", Variant(scenario), study.baseline)], [study])
    files = {ending: write(report) for ending, write in WRITERS.items()}
    assert study.statement.title.encode() in files[".html"]


def test_the_command(command, tmp_path):
    line = with_capacities(line_scenario(), 150, 400)
    postscen.save(
        replace(line, history=History.of({"1": line.flows, "2": line.flows * 1.5})), tmp_path / "n"
    )
    outs = "--out", tmp_path / "d.csv", "--list-out", tmp_path / "l.csv"
    assert command("study", "day-by-day", tmp_path / "n", *outs).returncode == 0
    rows = list(csv.DictReader((tmp_path / "d.csv").read_text("utf-8").splitlines()))
    assert [(row["day"], row["status"], row["standing_fits"]) for row in rows] == [
        ("1", "optimal", "yes"),
        ("2", "optimal", "no"),
    ]
    assert float(rows[0]["standing_cost"]) == 52_450
    assert (tmp_path / "l.csv").read_text("utf-8").splitlines()[:2] == [
        "day,office,direction,old_hub,new_hub",
        "2,Bern,inbound,West,East",
    ]
    with pytest.raises(postscen.ScenarioError, match="Add a history table"):
        new_study(line, DESIGN)
