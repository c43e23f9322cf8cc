import csv
from dataclasses import replace

import numpy as np
import pytest

import postscen
from business_cases import depot_scenario, with_hub
from postscen import Plan, Product
from postscen.analysis.business_case.tables import verdict_table
from postscen.analysis.business_case.year_changes import year_changes
from postscen.analysis.claims.business_case import room_summary
from postscen.model.result import OTHER_HUB_SETS
from postscen.model.variants.variant import Variant
from postscen.studies.design import Design, Outcome
from postscen.studies.kinds import new_study
from postscen.studies.kinds.business_case import BusinessCaseStudy
from postscen.studies.running import run_study

DESIGN = Design(kind="business-case", time_limit=60)


def studied(scenario, baseline=None):
    outcomes = {0: Outcome(baseline)} if baseline else {}
    study = new_study(scenario, DESIGN).with_outcomes(outcomes)
    assert run_study(study, outcomes.__setitem__, lambda: False)
    return study.with_outcomes(outcomes)


def through(hub, scenario, *other_sets):
    """As a search that ended with this hub, and proved nothing."""
    result = postscen.evaluate(scenario, Plan({"A": hub}, {"B": hub}))
    return replace(result, lower_bound=0.0, details={OTHER_HUB_SETS: list(other_sets)})


def test_the_command_writes_a_row_for_each_year(command, tmp_path):
    postscen.save(with_hub(depot_scenario(), "N", inbound_capacity=115), tmp_path / "depots")
    out, sets = tmp_path / "case.csv", tmp_path / "sets.csv"
    done = command("study", "business-case", tmp_path / "depots", "--out", out, "--list-out", sets)
    assert done.returncode == 0, done.stderr
    heading, *rows = csv.reader(out.read_text("utf-8").splitlines())
    assert heading[:5] == ["year", "today_cost", "cost", "cash_flow", "npv"]
    figures = np.array([[float(cell or "nan") for cell in row[:5]] for row in rows])
    expected = [
        [0, 0, 0, -60_000, -60_000],
        [1, 60_000, 5_000, 50_000, -10_000],
        [2, 64_000, 5_000, 48_760.33, 38_760.33],
        [3, 68_400, np.nan, np.nan, np.nan],
    ]
    np.testing.assert_allclose(figures, expected, atol=0.01)
    assert rows[3][-1] == "The chosen plan has no room at the New hub (its capacity)."
    assert "runs out of room in year 3 at the New hub" in done.stderr
    steady = "against re-planning would be 27,000 EUR over 3 years, and the payback 1.8 years"
    assert steady in done.stderr  # 35,000 a year
    assert "Build New; close Far and Mid" in sets.read_text("utf-8")


def test_the_command_fails_where_no_plan_exists(command, tmp_path):
    scenario = depot_scenario(max_hubs=0)
    postscen.save(scenario, tmp_path / "depots")
    done = command("study", "business-case", tmp_path / "depots", "--out", tmp_path / "case.csv")
    assert (done.returncode, "No plan exists" in done.stderr) == (3, True)


def test_all_that_is_missing_is_refused_at_once():
    scenario = replace(depot_scenario(years=None, periods_per_year=None), current=())
    with pytest.raises(postscen.ScenarioError) as refused:
        new_study(scenario, DESIGN)
    places = [fault.column or fault.table for fault in refused.value.faults]
    assert places == ["current", "years", "periods_per_year"]


@pytest.mark.parametrize(
    ("edit", "title"),
    [
        (
            {},
            "Against re-planning today's hubs, investing 60,000 EUR pays back in 1.7 years, "
            "with an NPV of 31,800 EUR over 3 years.",
        ),
        (
            {"opening_cost": 90_000},
            "Against re-planning today's hubs, investing 100,000 EUR pays back in 2.8 years, "
            "but its NPV is −8,150 EUR over 3 years.",
        ),
        (
            {"opening_cost": 140_000},
            "Against re-planning today's hubs, investing 150,000 EUR does not pay back in 3 years: "
            "its NPV is −58,200 EUR.",
        ),
        (
            {"inbound_capacity": 105},
            "Against re-planning today's hubs, investing 60,000 EUR saves 35,000 EUR in year 1, "
            "but has not paid back when the chosen plan runs out of room, in year 2.",
        ),
    ],
)
def test_the_title_credits_the_investment_only_with_its_own_saving(edit, title):
    scenario = with_hub(depot_scenario(), "N", status="open", open_today=False, **edit)
    scenario = with_hub(with_hub(scenario, "F", status="closed"), "M", status="closed")
    assert studied(scenario).statement.title == title


def test_a_plan_that_keeps_the_hubs_is_not_called_an_investment():
    scenario = with_hub(depot_scenario(max_closed=0, max_opened=0), "F", status="open")
    study = studied(with_hub(scenario, "M", status="open"))
    assert "nothing to invest" in study.statement.title
    assert verdict_table(study.case)["Saving in year 1"].tolist() == ["20,000 EUR"]


def test_the_title_blames_the_plan_that_runs_out_of_room():
    study = studied(with_hub(depot_scenario(), "M", inbound_capacity=105))
    assert study.statement.title.endswith(
        "has not paid back when today's network re-planned runs out of room, in year 2."
    )
    chosen = study.options_table.iloc[0]
    assert chosen["Payback against today"] == "1.1 years"
    assert chosen["Payback against replanning"] == "1.8 years without growth"


def test_a_plan_that_only_closes_has_its_closing_cost_varied():
    """Closing Far saves 10,000 a year beyond re-planning."""
    study = studied(depot_scenario(max_opened=0))
    assert verdict_table(study.case)["Closing cost for an NPV of zero"][1] == "24,900 EUR"


def test_an_overloaded_today_has_no_npv_against_it():
    study = studied(with_hub(depot_scenario(), "F", inbound_capacity=90))
    assert "Against today there is no NPV" in study.statement.lead
    assert room_summary(study.case).startswith("Today's plan runs out of room in year 1 at the Far")
    assert study.table["NPV"].notna().tolist() == [True, False, False, False]


def test_a_cheaper_runner_up_becomes_the_chosen_plan():
    """The first choice stays listed, and today's two hubs are not solved twice."""
    scenario = depot_scenario()
    study = studied(scenario, through("M", scenario, ["F", "M"], ["N"], ["F"]))
    assert study.baseline.open_hubs == ("N",)
    table, share = study.options_table, 1 / (1 / 1.1 + 1 / 1.21 + 1 / 1.331) / 100
    hubs = ["Build New; close Far and Mid", "Close Far", "Keep today's hubs", "Close Mid"]
    assert table["Hubs"].tolist() == hubs
    costs = [50 + 60_000 * share, 300 + 10_000 * share, 400, 500]
    assert table["Cost"].tolist() == pytest.approx(costs)
    assert table["Lower bound"].tolist() == pytest.approx(costs, rel=1e-4)
    assert table["Payback against replanning"].tolist()[:2] == ["1.7 years", "1 year"]
    idle = "Proven dearer; leaves Far open but empty"
    assert table["Note"].tolist() == ["Chosen", "Proven dearer", idle, "Proven dearer"]
    for number, option in study.options.items():
        opened = Variant(scenario, study.changes_of(number)).scenario
        assert postscen.evaluate(opened, option.priced.plan).cost == pytest.approx(option.cost)


def test_every_unfinished_state_can_be_told():
    scenario = depot_scenario()
    whole = studied(scenario, through("N", scenario, ["M"]))
    for count in range(len(whole.points) + 1):
        study = whole.with_outcomes({n: whole.outcomes[n] for n in range(count)})
        assert len(study.table) == (4 if count else 0)
        assert ("would save anyway" in study.statement.lead) == (count == 1)
        assert len(study.options_table) == [0, 1, 2, 2, 3, 3, 3][count]


def with_products(scenario, **growths):
    parts = dict.fromkeys(growths, scenario.flows / 2)
    products = [Product(name, growth=growth) for name, growth in growths.items() if name]
    return replace(scenario, product_flows=parts, products=products)


def test_it_is_out_of_date_once_its_terms_change():
    """Without one-off costs, none of them changes a fingerprint."""
    free = with_hub(with_hub(depot_scenario(), "N", opening_cost=0), "F", closing_cost=0)
    terms = [{}, {"years": 4}, {"discount_rate": 0}, {"growth": 0}, {"periods_per_year": 9}]
    scenarios = [free.with_settings(**edit) for edit in terms]
    scenarios += [with_products(free, Letter=None, Parcel=rate) for rate in (0.1, 0.2)]
    inputs = [BusinessCaseStudy.inputs(scenario) for scenario in scenarios]
    assert [inputs.count(each) for each in inputs] == [1] * len(inputs)
    assert BusinessCaseStudy.inputs(free.named("Another name")) == inputs[0]


@pytest.mark.parametrize("other", ["", "Letter"])
def test_a_year_opens_with_each_product_grown(other):
    scenario = with_products(depot_scenario(), **{other: None, "Parcel": 0.5})
    parts = Variant(scenario, year_changes(scenario, 3)).scenario.product_flows
    assert [parts[name].sum() for name in (other, "Parcel")] == pytest.approx([60.5, 112.5])
