"""Rounded and yearly figures, short names, and the summary's advice."""

import math
import re
from dataclasses import replace

import numpy as np
import pytest

import postscen
from builders import line_scenario
from fact_check import NUMBER, assert_roughly, names_in, number
from postscen.analysis import tables
from postscen.analysis.case import solved_case
from postscen.analysis.claims import plans, risk
from postscen.analysis.claims.amounts import recurring
from postscen.analysis.methods import methods_table
from postscen.charts.plans import waterfall
from postscen.model import changes, words
from postscen.model.result import Result
from postscen.model.scenario import Hub, Settings
from postscen.model.variants.variant import Variant
from postscen.reports.report import Report
from postscen.workspace.names import LONGEST_NAME, short_name
from seeds import seeds
from what_ifs import random_change, some_run, tiny_network

CLOSED = changes.SetHubStatus(hubs=("E",), status="closed")


def solved(name, scenario, *edits):
    variant = Variant(scenario, edits)
    return solved_case(name, variant, postscen.solve(variant.scenario, "exact", gap=0))


@pytest.mark.parametrize(
    ("value", "settings", "text"),
    [
        (248_931, ("RUB", "day", 300), "249,000 RUB more a day, 74.7 million a year"),
        (999_700, ("", "week", None), "1 million more a week"),
        (12.345, ("EUR", "shift", 700), "12.3 EUR more per shift, 8,640 a year"),
        (4_062_254, ("EUR", "year", 1), "4.06 million EUR more a year"),
        (0.004567, ("EUR", "", None), "0.00457 EUR more"),
    ],
)
def test_money_in_a_headline(value, settings, text):
    currency, period, periods = settings
    shown = Settings(currency=currency, period=period, periods_per_year=periods)
    assert recurring(value, shown, "more") == text


def test_rounding_keeps_three_digits_and_limits_stay_true():
    for value in 10 ** np.random.default_rng(0).uniform(-3, 11, 2000):
        assert_roughly(words.rough(value), value)
        low, high = (number(words.rough(value, 3, way)) for way in (math.floor, math.ceil))
        assert low <= value * (1 + 1e-7) and value <= high * (1 + 1e-7) and high <= low * 1.0101


def test_a_closure_is_told_as_one_with_the_yearly_figure_and_tables_keep_every_digit():
    line = changes.SetPeriodsPerYear(periods=250).apply(line_scenario())
    report = Report([solved("Line", line), solved("East closed", line, CLOSED)])
    title, lead = report.statement
    assert title.startswith(
        "Closing East costs 103,000 EUR more a day, 25.6 million a year (+195.5%)"
    )
    assert lead.endswith(f"The exact difference is {155_000 - 52_450:,} EUR.")
    bars = waterfall(report.leading)
    *steps, net = bars.series[0].values
    assert not bars.stacked and net == pytest.approx(sum(steps)) == 102_550
    doubled = solved("East closed", line, CLOSED, changes.ScaleTariff(factor=2))
    assert Report([report.cases[0], doubled]).statement.title.startswith("“East closed” costs")


def test_made_up_names_are_short_and_end_on_a_whole_word():
    long = replace(line_scenario().hubs[0], name="Sankt Peter-Ording am Meer und so weiter Nord")
    scenario = replace(line_scenario(), hubs=(long, line_scenario().hubs[1]))
    site = changes.AddHub(hub=Hub("N", "Basel", x=1, y=1, outbound_capacity=9))
    assert (
        short_name(Variant(scenario, (site, CLOSED)).steps, "") == "New hub at Basel; East closed"
    )
    for seed in range(200):
        random = np.random.default_rng(seed)
        edits = [random_change(scenario, random) for _ in range(1 + seed % 5)]
        steps = [step for step in Variant(scenario, tuple(edits)).steps if not step.misfit]
        name = short_name(steps, "Line")
        known = re.findall(r"[\w-]+", " ".join(step.description for step in steps))
        told, _, more = re.match(r"(.*?)( and (\d) more changes?)?$", name).groups()
        assert len(name) <= LONGEST_NAME + 10
        assert not steps or set(re.findall(r"[\w-]+", told)) <= set(known)
        assert not steps or told.count("; ") + 1 + int(more or 0) == len(steps)


@pytest.mark.slow
def test_the_risk_and_the_titles_about_costs_are_true():
    for seed in seeds(50):
        random = np.random.default_rng(seed)
        network = tiny_network(seed, random)
        variant = Variant(network, (random_change(network, random),))
        if case := solved_case("Case", variant, some_run(variant.scenario, random)):
            check_risk(case)
            check_cost_titles(case)


def check_risk(case):
    if found := re.match(rf"With {NUMBER}% more .* the (\w+) hub", risk.risk_sentence(case)):
        for step, overloads in ((number(found[1]), True), (number(found[1]) - 0.11, False)):
            busier = changes.ScaleVolume(factor=1 + step / 100).apply(case.scenario)
            reasons = " ".join(postscen.evaluate(busier, case.priced.plan).reasons)
            assert (f"{found[2]} is" in reasons) == overloads


def check_cost_titles(case):
    offices = tables.office_table(case).set_index("Office")["Cost per unit"]
    names, most = re.match(
        rf"(.*) (?:is|are) dearest to serve: {NUMBER}", plans.cost_to_serve_title(case)
    ).groups()
    assert all(offices[name] == pytest.approx(offices.max()) for name in names_in(names))
    assert number(most) == pytest.approx(offices.max(), rel=0.005)
    hubs = tables.hub_table(case).set_index("Hub")["Cost"]
    assert hubs[re.match(r"\w+", plans.hub_cost_title(case))[0]] == pytest.approx(hubs.max())
    lanes = tables.lane_table(case).query("Leg == 'trunk' and From != To")
    if lane := re.search(rf"than (\w+) to (\w+): {NUMBER}", plans.busiest_lane_title(case)):
        assert lanes.set_index(["From", "To"])["Volume"][lane[1], lane[2]] == lanes["Volume"].max()
        assert_roughly(lane[3], lanes["Volume"].max())
    else:
        assert lanes.empty


def test_each_plan_is_held_against_the_best_bound_of_any_method():
    results = [Result("exact", "feasible", "", 101, 100), Result("dive", "feasible", "", 110, 50)]
    table = methods_table([*results, Result("heuristic", "unknown", "")])
    assert list(table["Gap to best bound"]) == pytest.approx([0.01, 0.1, math.nan], nan_ok=True)
