"""What is said about the choice of hubs, held against enumeration."""

import csv
import math
import re
from dataclasses import replace

import numpy as np
import pytest

import postscen
from builders import line_scenario, with_random_sites
from enumeration import enumerated_optimum
from fact_check import assert_between, assert_roughly, number
from postscen.analysis.case import solved_case, todays_case
from postscen.analysis.claims.comparisons import against_today
from postscen.analysis.tables import hub_table, office_table
from postscen.analysis.today import Today
from postscen.charts.maps import CLOSED, OPENED, UNUSED, hub_marks
from postscen.model import changes
from postscen.model.variants.variant import Variant
from postscen.reports.formats import WRITERS
from postscen.reports.report import Report
from postscen.studies.design import Design, Outcome
from postscen.studies.kinds import new_study
from seeds import seeds
from what_ifs import roughly_solved, tiny_network

N = r"([\d,]+(?:\.\d+)?)"
SITES = (
    changes.SetHubStatus(status="optional"),
    changes.AddSites(offices=("B",), fixed_cost=100),
    changes.AddSites(offices=("A",), fixed_cost=1e6),
)
BASE = changes.SetHubCost(hubs=("W",), cost="fixed", amount=50_000).apply(line_scenario())


def solved(*more):
    variant = Variant(BASE, (*SITES, *more))
    result = postscen.solve(variant.scenario, "exact", gap=0)
    today = Today(todays_case("Today", variant))
    middle = solved_case("Middle", today.network, postscen.solve(today.network.scenario, "exact"))
    return solved_case("New", variant, result), replace(today, replanned=middle)


def test_the_answer_leads_with_the_hubs():
    case, today = solved()
    saving = 102_450 - enumerated_optimum(case.scenario)
    title, lead = against_today(case, today)
    assert saving == pytest.approx(60_650)
    assert title == (
        "Opening Bern and closing West costs 60,700 EUR less a day (−59.2%). "
        "Re-planning alone saves nothing."
    )
    assert "2 offices move." in lead
    assert Report([today.plan, case], today=today).statement.title == title
    assert hub_marks(case) == [CLOSED, None, OPENED, UNUSED]
    assert list(hub_table(case)["Status"]) == ["not chosen", "chosen", "chosen", "not chosen"]
    for table in (hub_table(case), office_table(case)):
        assert (table["Fixed"].sum(), table["Cost"].sum()) == pytest.approx((100, case.cost))


def test_the_hubs_get_no_credit_for_other_changes():
    title, lead = against_today(*solved(changes.ScaleVolume(factor=0.5)))
    assert title.startswith("The change and the solver's choice of hubs together cost")
    assert "for 50% less mail" in title
    assert "The plan would open Bern and close West." in lead


@pytest.mark.slow
def test_every_figure_and_sentence_of_the_study_is_true():
    seen = set()
    for seed in seeds(50):
        random = np.random.default_rng(seed)
        scenario = tiny_network(seed, random)
        if not scenario.flows.any():
            continue
        study = roughly_solved(
            with_random_sites(scenario, seed) if seed % 2 else scenario, "hub-count", random
        )
        limited = {
            n: Variant(study.scenario, study.points[n].changes).scenario for n in study.numbers
        }
        best = {study.limit(n): enumerated_optimum(limited[n]) for n in study.numbers}
        rows, text, least = (
            study.table.dropna(subset="Cost"),
            str(study.statement),
            min(best.values()),
        )
        for position, row in rows.iterrows():
            assert (
                row["Lower bound"]
                <= best[study.limit(position)] * (1 + 1e-9)
                <= row["Cost"] * (1 + 2e-9)
            )
            priced = postscen.evaluate(limited[position], study.result(position).plan)
            assert priced.status == "feasible" and len(priced.open_hubs) == row["Hubs open"]
            assert (row["Fixed"], row["Transport"] + row["Fixed"]) == pytest.approx(
                (priced.breakdown.fixed, priced.cost)
            )
        if match := re.match(rf"(\d+) hubs? costs? least: {N}", text):
            assert best[int(match[1])] == pytest.approx(least, rel=1e-4)
            assert_roughly(match[2], rows["Cost"].min())
            seen.add("least")
        elif match := re.match(rf"The cheapest plan found has (\d+) hubs?: {N}", text):
            assert int(match[1]) == rows["Hubs open"].iloc[-1]
            assert_roughly(match[2], rows["Cost"].min())
            seen.add("found")
        else:
            assert rows.empty and (math.isinf(least) or text.startswith("No what-if has an answer"))
        if match := re.search(rf"at most (\d+) hubs? costs {N}.*lie between {N} and {N}", text):
            assert_between(number(match[3]), best[int(match[1])] - least, number(match[4]))
        if match := re.search(r"No plan has fewer than (\d+)", text):
            assert math.isinf(best[int(match[1]) - 1])
            seen.add("fewest")
        if study.map() and (
            match := re.match(r"(.+) (?:is|are) chosen in (all|the plan)", study.map_title())
        ):
            for hub in re.findall(r"H\d", match[1]):
                assert all(
                    hub in study.result(n).open_hubs
                    for n in rows.drop_duplicates("Hubs open", keep="last").index
                )
            seen.add("always")
    assert seen == {"least", "found", "fewest", "always"}


@pytest.mark.slow
def test_the_study_reaches_every_report():
    case, today = solved()
    study = new_study(case.scenario, Design(kind="hub-count", time_limit=30))
    results = (postscen.solve(Variant(case.scenario, p.changes).scenario) for p in study.points)
    study = study.with_outcomes(dict(enumerate(map(Outcome, results))))
    transport, fixed = study.chart().series
    assert transport.values[-1] + fixed.values[-1] == pytest.approx(case.cost)
    files = {
        end: write(Report([today.plan, case], [study], today)) for end, write in WRITERS.items()
    }
    for sentence in (study.statement.title, study.map_title(), "Opening Bern and closing West"):
        assert sentence.encode() in files[".html"]


def test_the_command_writes_a_row_for_each_limit(command, tmp_path):
    postscen.save(replace(BASE, current=()), tmp_path / "n")
    assert (
        command("study", "hub-count", tmp_path / "n", "--out", tmp_path / "h.csv").returncode == 0
    )
    rows = list(csv.DictReader((tmp_path / "h.csv").read_text("utf-8").splitlines()))
    free = SITES[0].apply(BASE)
    assert [(row["max_hubs"], row["status"], float(row["cost"])) for row in rows] == [
        (str(most), "optimal", enumerated_optimum(changes.LimitHubs(most=most).apply(free)))
        for most in (1, 2)
    ]
