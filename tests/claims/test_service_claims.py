"""What is said about vehicles, delivery time and CO2."""

import csv
import io
import re
from dataclasses import replace

import numpy as np
import openpyxl
import pytest

import postscen
from builders import line_scenario, random_scenario, with_capacities, with_random_service
from fact_check import MONEY, assert_roughly
from postscen import Band, Tariff
from postscen.analysis import tables
from postscen.analysis.case import solved_case, todays_case
from postscen.analysis.claims import service as claims
from postscen.analysis.claims.comparisons import difference_proof
from postscen.analysis.comparison import Difference
from postscen.analysis.inputs import input_differences
from postscen.analysis.service import pooled_lane_table
from postscen.analysis.tariff_curve import priced_volumes
from postscen.charts.service import hours_spread
from postscen.generate.network import Recipe, generate
from postscen.model import changes as c
from postscen.model.variants.variant import Variant
from postscen.reports.formats import WRITERS
from postscen.reports.key_figures import case_figures
from postscen.reports.report import Report
from postscen.reports.story import sections_of
from postscen.studies.design import Axis, Design, Outcome
from postscen.studies.kinds import new_study

LINE = line_scenario()
TRUCKS = Tariff("trunk", [Band(fixed=100, per_km=1, vehicle_size=55, co2_per_km=2)], pooled=True)
TIMING = c.SetSpeed(speed=100), c.SetDwell(hours=0.5), c.SetPromise(hours=4)
NETWORK = Variant(
    replace(LINE, tariffs=[LINE.tariffs[0], TRUCKS, LINE.tariffs[2]]), TIMING
).scenario
TODAY = todays_case("Today", Variant(NETWORK))


def test_the_emptiest_vehicles_come_first_and_full_ones_are_put_to_the_test():
    table = pooled_lane_table(TODAY)
    assert table[["From", "Volume", "Vehicles", "Cost"]].to_numpy().tolist() == [
        ["West", 60, 2, 800],
        ["East", 110, 2, 800],
    ]
    assert list(table["Load factor"]) == pytest.approx([60 / 110, 1])
    assert claims.vehicles_statement(TODAY) == (
        "4 vehicles run on 2 trunk lanes, 77.3% full on average.",
        "At 5% more volume, this plan would cost 38,750 EUR per day (+5.9%).",
    )
    tight = todays_case("Today", Variant(with_capacities(NETWORK, None, 110)))
    assert claims.more_volume_sentence(tight).endswith("and overload East.")
    assert sorted(priced_volumes(NETWORK, "trunk", TODAY)[0]) == [60, 110]


def test_delivery_time():
    assert claims.on_time_statement(TODAY) == (
        "52.3% of the mail arrives within the promised 4 hours.",
        "Half takes at most 4 hours, 95% at most 5, and the slowest 5. In all, 100 kg is late.",
    )
    assert claims.late_places_title(TODAY).endswith("starts in Cork, and the most ends in Bern")


def test_figures_appear_only_where_they_are_defined():
    plain = todays_case("Today", Variant(LINE))
    assert [figure.label for figure in case_figures(TODAY)[2:]] == [
        "On time, in 4 h",
        "CO2e per day, partial",
    ]
    assert [figure.value for figure in case_figures(TODAY)[2:]] == ["52.3%", "2.4 t"]
    assert not {"Trunk lanes", "Delivery time", "CO2"} & {
        s.topic for s in sections_of(Report([plain]))
    }
    assert input_differences(
        Variant(LINE), Variant(c.SetPooled(tariffs=("trunk",), pooled=True).apply(LINE))
    ) == ["Tariff trunk: pooled by lane"]


@pytest.mark.slow
def test_breakdowns_and_charts_add_up():
    for seed in range(30):
        network = with_random_service(random_scenario(seed, 5, 3, restrictive=False), seed)
        result = postscen.solve(network, time_limit=0.1, gap=0.5, threads=1)
        if not (case := solved_case("A", Variant(network), result)):
            continue
        for table_of in (
            tables.hub_table,
            tables.office_table,
            tables.lane_table,
            tables.band_table,
        ):
            assert table_of(case)["Cost"].sum() == pytest.approx(result.cost)
        if result.co2_kg is not None:
            assert tables.lane_table(case)[tables.CO2].sum() == pytest.approx(result.co2_kg)
        if result.on_time_share is not None and network.flows.any():
            shares = [sum(series.values) for series in hours_spread(case).series]
            assert shares == pytest.approx([result.on_time_share, 1 - result.on_time_share])


@pytest.mark.slow
def test_a_wide_gap_is_called_unproven_and_reports_tell_all():
    variants = [
        Variant(generate(Recipe("PL", 20, 5, trucks=True)), edits)
        for edits in ((), (c.SetCarbonPrice(amount=1),))
    ]
    cases = [
        solved_case(name, v, postscen.solve(v.scenario, gap=0.5)) for name, v in zip("AB", variants)
    ]
    assert "best plans found, and is not proven" in difference_proof(Difference(*cases))
    files = {ending: write(Report(cases)) for ending, write in WRITERS.items()}
    for statement in (claims.vehicles_statement, claims.on_time_statement):
        assert statement(cases[1]).title.encode() in files[".html"]
    change = cases[1].result.co2_kg / cases[0].result.co2_kg - 1
    title = claims.co2_statement(cases).title
    assert (
        "the same as" if abs(change) < 5e-6 else "more than" if change > 0 else "less than"
    ) in title
    assert {"Pooled lanes", "Late mail"} <= set(
        openpyxl.load_workbook(io.BytesIO(files[".xlsx"])).sheetnames
    )


@pytest.mark.slow
def test_a_sweep_of_late_cost_draws_cost_against_service(command, tmp_path):
    network = c.SetPromise(hours=3.5).apply(NETWORK)
    axes = (Axis(input="late_cost", low=0, high=3000, steps=2),)
    study = new_study(network, Design(kind="sweep", time_limit=30, axes=axes))
    results = [postscen.solve(Variant(network, p.changes).scenario, "exact") for p in study.points]
    study = study.with_outcomes(dict(enumerate(map(Outcome, results))))
    (curve,), (cheap, quick) = study.chart().curves, results[1:]
    assert quick.on_time_share > cheap.on_time_share
    assert curve.x == pytest.approx([100 * cheap.on_time_share, 100 * quick.on_time_share])
    extra = postscen.evaluate(network, quick.plan).cost - cheap.cost
    assert np.diff(curve.y) == pytest.approx([extra])
    assert_roughly(re.search(f"for {MONEY} more a day.$", study.statement.title)[1], extra)
    postscen.save(network, tmp_path / "n")
    out = tmp_path / "s.csv"
    assert (
        command(
            "study", "sweep", tmp_path / "n", "--vary", "carbon_price:0:90:2", "--out", out
        ).returncode
        == 0
    )
    rows = list(csv.DictReader(out.read_text("utf-8").splitlines()))
    assert float(rows[0]["co2e_kg"]) == cheap.co2_kg
    with pytest.raises(postscen.ScenarioError, match="Set promise_hours"):
        new_study(LINE, study.design)
