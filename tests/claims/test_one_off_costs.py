"""Running savings and one-off costs in sentences and tables, by hand and against enumeration."""

import io
import json
import re
from dataclasses import replace

import numpy as np
import openpyxl
import pytest

import postscen
from builders import with_random_sites
from business_cases import depot_case, depot_scenario, with_hub
from enumeration import enumerated_optimum
from fact_check import (
    MONEY,
    NUMBER,
    SEEN,
    assert_between,
    assert_percent,
    assert_roughly,
    check_text,
    moved,
    names_in,
    number,
    plan_cost,
    proof_checkers,
    range_checkers,
)
from one_off_plans import line_with_a_site, solved_in_steps, with_one_offs
from postscen.analysis import tables
from postscen.analysis.claims import why
from postscen.analysis.claims.business_case import case_statement, room_summary, terms_sentence
from postscen.analysis.claims.comparisons import against_parent, against_today, uncertain_sentence
from postscen.analysis.claims.investment import investment_statement
from postscen.charts import plans
from postscen.model import changes
from postscen.model.scenario import ROLES, Assignment
from postscen.model.variants.variant import Variant
from postscen.reports.formats import WRITERS
from postscen.reports.key_figures import case_figures
from postscen.reports.solving import solved_report
from postscen.reports.story import sections_of
from seeds import seeds
from what_ifs import some_run, tiny_network


def test_a_headline_gives_the_running_saving_and_the_investment_beside_it():
    report = solved_in_steps(Variant(line_with_a_site()))
    case = report.leading_case
    title, lead = against_today(case, report.today)
    assert title == (
        "Opening Bern and closing West costs 60,700 EUR less a day, 15.2 million a year (−59.2%) "
        "to run, with a one-off cost of 25 million EUR. Re-planning alone saves nothing."
    )
    assert lead.startswith(
        "Against re-planning, with one-off costs spread over 10 years, it costs 50,700 EUR less"
    )
    cards = {figure.label: figure.value for figure in case_figures(case, report.leading)}
    assert (cards["With the change"], cards["One-off cost"]) == ("41,800 EUR", "25 million EUR")
    assert report.leading.steps()[1:] == [
        ("The choice of hubs", pytest.approx(-60_650)),
        ("One-off share", pytest.approx(10_000)),
    ]
    figures = json.loads(WRITERS[".json"](report))
    costs = [figures["cases"][-1][key] for key in ("cost", "running_cost", "investment")]
    assert costs == pytest.approx([51_800, 41_800, 25e6])
    assert figures["effects"][0]["change"] == pytest.approx(-50_650)


def test_the_summary_counts_the_investment_once():
    """60,650 a day is 15,162,500 a year, so 25 million is back in 1.65 years. From the saving
    after the share it would seem to take 1.97."""
    title, lead = solved_in_steps(Variant(line_with_a_site())).statement
    assert title == (
        "Investing 25 million EUR saves 15.2 million a year against today, and pays back in "
        "1.7 years. No saving was found by re-planning alone."
    )
    assert "The NPV over 10 years is 127 million EUR against today" in lead


@pytest.mark.parametrize(("capacity", "year"), [(105.0, 2), (125.0, 4)])
def test_a_case_that_growth_cuts_short_is_summed_up_without_growth(capacity, year):
    """Bern sends on 100 kg, and so 110 in year 2 and 133 in year 4."""
    scenario = line_with_a_site(growth=0.1)
    *others, site = scenario.hubs
    scenario = replace(scenario, hubs=[*others, replace(site, outbound_capacity=capacity)])
    title, lead = solved_in_steps(Variant(scenario)).statement
    assert title.startswith("Without growth, investing 25 million EUR saves 15.2 million a year")
    assert title.endswith(f"With growth, the chosen plan runs out of room in year {year}.")
    assert "Without growth, the NPV over 10 years is 127 million EUR against today" in lead


def test_a_saving_that_grows_is_said_to_be_the_first_years():
    title = solved_in_steps(Variant(line_with_a_site(growth=0.01))).statement.title
    assert title.startswith("Investing 25 million EUR saves 15.2 million in the first year against")


def test_a_closed_hub_bears_its_closing_cost_and_no_office_does():
    report = solved_in_steps(Variant(line_with_a_site()))
    case = report.leading_case
    assert list(tables.hub_table(case)["One-off share"]) == pytest.approx([2_000, 0, 8_000])
    assert list(tables.office_table(case)["One-off share"]) == pytest.approx([0, 0, 0, 10_000])
    assert plans.costs_by_hub(case).series[-1].name == "One-off share"
    book = openpyxl.load_workbook(io.BytesIO(WRITERS[".xlsx"](report)))
    assert [cell.value for cell in book["Summary"][1][1:4]] == [
        *("One-off cost, EUR", "Running cost, EUR", "Cost, EUR")
    ]
    assert book["Order of work"].max_row == 3
    assert [section.topic for section in sections_of(report)].count("Order of work") == 1
    page = WRITERS[".html"](report).decode()
    assert "One_off" not in page and "One-off share" in page


def test_the_command_line_tells_the_share_from_the_running_cost(command, tmp_path):
    postscen.save(line_with_a_site(), tmp_path / "n")
    assert (
        "Cost: 51,800 EUR per day. That is 41,800 EUR to run, and 10,000 EUR as the share of a "
        "one-off cost of 25,000,000 EUR, spread over 10 years."
    ) in command("solve", tmp_path / "n").stderr


@pytest.mark.parametrize(
    ("closing_cost", "max_closed", "sentence"),
    [
        (5e8, None, "The Bern hub would cost too much to close, so it takes Aden (outbound)."),
        (0.0, 0, "The limit on closures keeps the Bern hub in use, which takes Aden (outbound)."),
    ],
)
def test_why_names_the_closing_cost_or_the_limit(closing_cost, max_closed, sentence):
    scenario = line_with_a_site(max_closed=max_closed)
    west, east, site = scenario.hubs
    site = replace(site, open_today=True, closing_cost=closing_cost, fixed_cost=1e5)
    hubs = [replace(west, fixed_cost=0.0), east, replace(site, inbound_capacity=0.0)]
    hubs[2] = replace(hubs[2], outbound_capacity=30.0)  # only Aden fits
    report = solved_in_steps(Variant(replace(scenario, hubs=hubs)))
    assert sentence in why.chain_sentences(report.leading)


def test_a_change_gets_no_credit_for_the_solvers_choice_of_hubs():
    """Barring a lane that no plan uses saves nothing."""
    barred = changes.SetLane(leg="collection", start="C", end="W", allowed=False)
    scenario = line_with_a_site()
    hubs = [replace(hub, opening_cost=0.0, closing_cost=0.0) for hub in scenario.hubs]
    report = solved_in_steps(Variant(replace(scenario, hubs=hubs), (barred,)))
    title, lead = report.statement
    assert title.startswith("“New” and the solver's choice of hubs together cost 60,700 EUR less")
    assert "The same plan costs no more without “New”, so the saving does not come" in lead
    assert "The saving of “New” needs only its plan, and none of its changes." in report.advice[0]
    assert "; optionally set the capacities and rules of “New”;" in report.advice[1]
    assert report.leading.steps()[1][0] == "The change and the choice of hubs"
    assert "The change itself" not in report.summary


def test_a_doubt_about_the_hubs_is_no_doubt_about_the_saving_against_today():
    def unproven(scenario):
        return replace(postscen.solve(scenario, "exact"), status="feasible", lower_bound=1.0)

    report = solved_in_steps(Variant(line_with_a_site()), unproven)
    assert uncertain_sentence(report.differences) == (
        "Not yet certain whether it is dearer or cheaper than re-planning alone: New."
    )


class Truth:
    """A plan's figures, by sums that share no code with the product."""

    def __init__(self, case, open_today, terms):
        scenario, self.plan = case.scenario, case.priced.plan
        used = {hub for role in ROLES for hub in self.plan.hubs(role).values()}
        self.open = {h.id for h in scenario.hubs if h.status == "open" or h.id in used}
        hubs = {hub.id: hub for hub in scenario.hubs}
        self.investment = sum(hubs[hub].opening_cost for hub in self.open - open_today)
        self.investment += sum(hubs[hub].closing_cost for hub in open_today - self.open)
        rate, years = terms.discount_rate, terms.years
        self.annuity = (1 - (1 + rate) ** -years) / rate if rate else years
        self.running = plan_cost(scenario, self.plan)
        self.cost = self.running + self.investment / self.annuity / 250
        self.best = self.cost if case.is_today else enumerated_optimum(scenario)


RECURRING = rf"{MONEY} (?:(more|less) )?a day, {NUMBER} a year"
AMOUNT = rf"(?:the same|{RECURRING}(?: \({NUMBER}%\))?)"
PAYS = rf"(?:pays back in {NUMBER} years?|does not pay back in \d+ years)"
TO_RUN = rf"(?: to run, with a one-off cost of {MONEY})?"


def assert_amount(figures, after, before):
    daily, direction, yearly, percent = figures
    if daily is None:
        assert after == pytest.approx(before, abs=1e-4)
        return
    sign = -1 if direction == "less" else 1
    assert_roughly(daily, sign * (after - before))
    assert_roughly(yearly, sign * (after - before) * 250)
    if percent:
        assert_percent(percent, after / before - 1)


def checkers(today, middle, new, before, terms):
    """`before` is the plan that the title sets the new one against."""

    def in_running_costs(old, *figures):
        *amount, once = figures
        assert_amount(amount, new.running, old.running)
        assert_roughly(once or "0", new.investment)
        SEEN["investment_beside"] += bool(once)

    def running(*figures):
        in_running_costs(before, *figures)

    def together(*figures):
        in_running_costs(today, *figures)

    def spread(start, years, rate, *amount):
        assert start == "With" or before is middle
        assert (int(years), number(rate or "0") / 100) == (terms.years, terms.discount_rate)
        assert_amount(amount, new.cost, before.cost)

    def replanning(daily, _, yearly):
        assert_amount((daily, "less", yearly, None), middle.running, today.running)

    def repair(daily, _, yearly):
        assert_amount((daily, "more", yearly, None), middle.running, today.running)

    def no_saving():
        assert middle.running >= today.running - 1e-5

    def no_replanning():
        assert middle is None

    def nothing_added():
        assert (new.cost, new.investment) == pytest.approx((middle.cost, 0))

    def same_hubs():
        assert new.open == today.open

    def hubs(text):
        opened, _, closed = text.removeprefix("open ").partition("close ")
        opened = re.sub(",? and $", "", opened)
        assert set(filter(None, names_in(opened))) == new.open - today.open
        assert set(filter(None, names_in(closed))) == today.open - new.open

    def moves(count):
        assert int(count or 0) == len(moved(today.plan, new.plan))

    def plain():
        pass

    def check_payback(old, years):
        true = new.investment / max((old.running - new.running) * 250, 1e-9)
        if years:
            assert_between(true, number(years), true + 0.1)
        else:
            assert true > terms.years

    def investing(once, yearly, years):
        assert middle is None or middle.running >= today.running - 1e-5
        assert_roughly(once, new.investment)
        assert_roughly(yearly, (today.running - new.running) * 250)
        check_payback(today, years)

    def beyond_replanning(once, yearly, years):
        assert_roughly(once, new.investment)
        assert_roughly(yearly, (middle.running - new.running) * 250)
        check_payback(middle, years)

    def replanning_share(yearly, years):
        assert_roughly(yearly, (today.running - new.running) * 250)
        check_payback(today, years)

    def npv(*figures):
        for figure, old in zip(figures, (today, middle)):
            if figure:
                worth = (old.running - new.running) * 250 * new.annuity
                assert_roughly(figure, worth - new.investment)

    def built(text):
        hubs(text.replace("build ", "open ").replace("; ", " and "))

    def unproven(most):
        assert_between(0, (middle.cost - middle.best) * 250, number(most))

    ranges = range_checkers(lambda: new.best - before.best)
    ranges = {f"{p}(?:, after one-off costs)?": check for p, check in ranges.items()}
    subject = "(?:Opening|Closing|The plan found|The change|This|“|With its|Against today, this)"
    return (ranges | proof_checkers(new.cost, new.best)) | {
        rf"(Against re-planning, with|With) one-off costs spread over (\d+) years"
        rf"(?: at {NUMBER}%)?, it costs {AMOUNT}": spread,
        f"Against today, the two together cost {AMOUNT}{TO_RUN}": together,
        f"In the plans found it costs {AMOUNT}{TO_RUN}": running,
        f"{subject}[^.]*? costs {AMOUNT}{TO_RUN}": running,
        f"Re-planning alone saves {RECURRING}(?:; the effect .*? not yet certain)?": replanning,
        f"Re-planning to keep the rules costs {RECURRING}": repair,
        "(?:Re-planning alone saves nothing|No saving was found by re-planning alone)": no_saving,
        "(?:How much of this is due|No plan keeps the rules on today's)[^.]*": no_replanning,
        f"Investing {MONEY} saves {NUMBER} a year against today, (?:and|but) {PAYS}": investing,
        f"Investing {MONEY} saves {NUMBER} a year beyond re-planning, (?:and|but) {PAYS}": (
            beyond_replanning
        ),
        f"Together with re-planning it saves {NUMBER} against today, (?:and|but) {PAYS}": (
            replanning_share
        ),
        rf"The NPV over {terms.years} years is {MONEY} against today"
        rf"(?:, and {MONEY} against re-planning)?": npv,
        "The plan: ([^.]*)": built,
        f"The saving against re-planning is not proven: .*? up to {MONEY} from its first year": (
            unproven
        ),
        "The choice of hubs adds nothing": nothing_added,
        "It keeps today's hubs[^.]*": same_hubs,
        "The plan would ([^.]*)": hubs,
        r"(?:No|(\d+)) offices? moves?": moves,
        r"(?:Against today|Today's plan breaks a rule: .*(?=\.$))": plain,
    }


def check_decide(text, today, middle, new):
    if found := re.search(rf"^Adopt.* against (today's|re-planning)[^:]*: at least {NUMBER}", text):
        easier = today if found[1] == "today's" else middle
        assert_between(0, number(found[2]), easier.best - new.cost)
        assert ("other costs of switching" in text) == bool(new.investment)
        SEEN["adopt"] += 1
    if new.investment and "Nothing yet" not in text:
        assert "The costs compared include the one-off costs, spread over" in text


def check_tables(report, new):
    case = report.leading_case
    for table in (tables.hub_table, tables.office_table, tables.lane_table, tables.band_table):
        assert table(case)["Cost"].sum() == pytest.approx(new.cost)
    steps = dict(report.leading.steps())
    assert sum(steps.values()) == pytest.approx(new.cost - report.cases[0].cost, abs=1e-4)
    assert steps.get("One-off share", 0) == pytest.approx(new.cost - new.running, abs=1e-4)


def play(seed):
    random = np.random.default_rng(seed)
    network = with_one_offs(with_random_sites(tiny_network(seed, random), seed), seed)
    used = random.choice(list(network.hub_index), 2, False)
    current = [Assignment(o, *random.choice(used, 2).tolist()) for o in network.office_index]
    hubs = [replace(hub, home_office="") for hub in network.hubs]
    network = replace(network, current=current, hubs=hubs).with_settings(max_hubs=None)
    report, _ = solved_report([Variant(network)], lambda _, s, start: some_run(s, random))
    if report is None or report.today is None or not network.flows.any():
        return
    open_today = network.hubs_used_today | {h.id for h in network.hubs if h.status == "open"}
    today, middle, new = (
        case and Truth(case, open_today, network.settings)
        for case in (report.today.plan, report.today.replanned, report.leading_case)
    )
    before = middle if report.leading.is_split and middle else today
    known = checkers(today, middle, new, before, network.settings)
    check_text(str(against_today(report.leading_case, report.today)), known)
    check_text(str(report.statement), known)
    if middle:
        known = checkers(today, middle, new, middle, network.settings)
        title = against_parent(report.leading_case, report.today.replanned).title
        check_text(title.rpartition(". ")[0], known)
    check_decide(report.advice[0].removeprefix("Decide: "), today, middle, new)
    check_tables(report, new)


@pytest.mark.slow
def test_every_sentence_about_one_off_costs_is_true():
    SEEN.clear()
    for seed in seeds(120):
        play(seed)
    expected = "running together spread investment_beside replanning proven_range adopt"
    expected += " beyond_replanning replanning_share npv"
    assert [kind for kind in expected.split() if SEEN[kind] < 3] == []


@pytest.mark.parametrize("fill, year", [(1.0, None), (0.8, 3)])
def test_room_that_ends_at_a_limit_on_fill_is_told_apart_from_a_full_hub(fill, year):
    """The mail is 100, 110 and 121 kg, and 80% of the hub is 120 kg."""
    case = depot_case(with_hub(depot_scenario(max_fill=fill), "N", outbound_capacity=150))
    shortage = case.outlook.shortage(case.chosen)
    assert (shortage and shortage.year) == year
    assert ("only within the limit on fill, 80%" in terms_sentence(case)) == bool(year)


@pytest.mark.parametrize(
    ("capacity", "fill", "told"),
    [
        (105, 1.0, "runs out of room in year 2"),
        (105, 0.99, "runs out of room in year 2"),
        (115, 0.9, "passes its limit on fill in year 2, and runs out of room in year 3"),
        (125, 0.85, "passes its limit on fill in year 2, but has room for all 3 years"),
    ],
)
def test_a_plan_that_keeps_room_free_is_not_said_to_have_none(capacity, fill, told):
    """The mail is 100, 110 and 121 kg."""
    case = depot_case(with_hub(depot_scenario(max_fill=fill), "N", outbound_capacity=capacity))
    assert f"With growth, the chosen plan {told}." in investment_statement(case).title
    assert re.sub(r" at the New hub \(.*\)", "", room_summary(case)) == f"The chosen plan {told}."
    first = told.partition(" in year")[0]
    assert f"when the chosen plan {first}, in year 2" in case_statement(case).title
