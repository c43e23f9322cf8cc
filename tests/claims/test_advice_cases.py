"""The reference scenarios on which a release once gave misleading advice."""

import json
from dataclasses import replace

import openpyxl
import pptx
import pytest

import postscen
from builders import line_scenario
from enumeration import enumerated_optimum
from postscen.analysis.case import solved_case, todays_case
from postscen.analysis.claims.why import why_statement
from postscen.files.reader import read_path
from postscen.model import changes
from postscen.model.history import History
from postscen.model.scenario import Hub
from postscen.model.variants.variant import Variant
from postscen.reports.key_figures import case_figures
from postscen.reports.report import Report
from postscen.reports.solving import solved_report
from postscen.reports.story import sections_of
from postscen.studies.design import Design
from postscen.studies.kinds import new_study
from postscen.studies.kinds.day_charts import overload_heat
from postscen.studies.running import run_study


@pytest.fixture
def read(shared):
    return lambda name: read_path(shared / "cases" / "advice" / name).checked()


def report_on(*variants):
    def solve(name, scenario, start):
        return postscen.solve(scenario, "exact", gap=0, start=start)

    return solved_report(variants, solve)[0]


def studied(scenario, kind):
    study, outcomes = new_study(scenario, Design(kind=kind, time_limit=30)), {}
    assert run_study(study, outcomes.__setitem__, lambda: False)
    return study.with_outcomes(outcomes)


def text_of(report):
    return " ".join(" ".join([s.title, s.lead, *s.bullets]) for s in sections_of(report))


def test_every_file_of_one_solve_tells_the_closure_from_the_replanning(shared, command, tmp_path):
    files = [tmp_path / f"board.{ending}" for ending in ("json", "pptx", "xlsx", "html")]
    outs = [word for file in files for word in ("--out", file)]
    done = command("report", shared / "cases" / "advice" / "izhevsk-closed.zip", *outs)
    assert done.returncode == 0
    figures = json.loads(files[0].read_text("utf-8"))
    (effect,) = figures["effects"]
    assert (effect["replanning"], effect["change"]) == pytest.approx((-158_245, 54_801), abs=400)
    decide, work, _ = figures["advice"]
    assert figures["statement"].startswith("Closing Izhevsk costs 5")
    assert decide.startswith("Decide: Re-plan today's network") and "Izhevsk" not in work
    shapes = pptx.Presentation(files[1]).slides[2].shapes
    slide = " ".join(shape.text_frame.text for shape in shapes if shape.has_text_frame)
    book = openpyxl.load_workbook(files[2])
    sheet = " ".join(row[0] for row in book["Advice"].values)
    page = files[3].read_text("utf-8").replace("&#x27;", "'")
    sentences = *decide.removeprefix("Decide: ").split(". "), work
    assert all(sentence in text for sentence in sentences for text in (slide, sheet, page))
    costs = [row[1] for row in list(book["Summary"].values)[1:]]
    assert costs == pytest.approx([case["cost"] for case in figures["cases"]])


@pytest.mark.parametrize("names", [["closed"], ["base", "closed"]])
def test_a_costly_closure_gets_no_credit(read, names):
    report = report_on(*(read(f"closure-credit/{name}") for name in names))
    assert report.statement.title.startswith("Closing Mid costs 13,400 EUR more a day")
    assert "Adopt" not in text_of(report) and "Do: Re-route Cork and Dijon." in report.advice


def test_lost_mail_is_no_gain_to_adopt(read):
    report = report_on(read("volume-drop/base"), read("volume-drop/less"))
    assert "for 20% less mail" in report.statement.title
    assert report.advice[0].startswith("Not a choice: “Less”") and "Adopt" not in text_of(report)


def test_offices_that_stay_are_not_told_to_move(read):
    report = report_on(read("no-moves/base"), read("no-moves/limited"))
    assert "No office moves." in report.statement.lead
    assert [case.name for case in report.plans] == ["Today's plan", "Line, re-planned", "No moves"]
    assert "“No moves” leaves East open but empty, at no fixed cost." in report.remarks


def test_a_partial_count_of_co2_is_not_compared(read):
    report = report_on(read("co2-partial/base"), read("co2-partial/closed"))
    (figure,) = (f for f in case_figures(report.leading_case, report.leading) if "CO2" in f.label)
    assert figure.label.endswith("partial") and "%" not in figure.remark
    (section,) = (section for section in sections_of(report) if section.topic == "CO2")
    assert section.title.startswith("A partial count") and len(section.chart.categories) == 1


def test_shares_on_time_are_compared_at_one_promise(read):
    base = read("promise").base
    report = report_on(Variant(base, (changes.SetPromise(hours=100),)))
    (figure,) = (f for f in case_figures(report.leading_case, report.leading) if "time" in f.label)
    assert (figure.value, figure.remark) == ("100%", "100% without the change")
    assert list(report.summary["Within hours"]) == [5, 5, 100]


def test_risk_names_a_pooled_lane(read):
    assert "the trunk lane from West to East past" in report_on(read("risk-pooled")).advice[-1]


def test_no_office_has_to_leave_a_hub_that_the_solver_closes(read):
    title = why_statement(report_on(read("why-has-to")).leading).title
    assert title == "The one office that moves leaves a hub that the solver closes."


def test_extra_capacity_allows_for_a_pooled_lane(read):
    scenario = read("pooled-no-offer").scenario
    extras = postscen.solve(scenario, "exact").extra_capacity
    assert enumerated_optimum(changes.AddCapacity(extras=extras).apply(scenario)) < float("inf")


@pytest.mark.parametrize("name", ["identical-days", "daily-hub-closing"])
def test_days_are_held_against_the_best_single_plan_with_the_same_hubs(read, name):
    study = studied(read(name).scenario, "day-by-day")
    assert len({study.result(number).breakdown.fixed for number in study.numbers}) == 1
    if name == "identical-days":
        assert study.statement.title.startswith("Re-planning each day adds nothing")
        assert not study.table["Daily gain"].any() and study.table["Saving"].all()


def test_a_closed_hub_has_no_percentage(read):
    study = studied(read("days-closed-hub").scenario, "day-by-day")
    assert study.overloads() == "Today's plan sends mail through East, which cannot take it"
    assert {label for row in overload_heat(study.hub_use, 12).labels for label in row} == {"", "×"}


def test_a_single_day_has_no_yearly_figure():
    line = changes.SetPeriodsPerYear(periods=250).apply(line_scenario())
    month = replace(line, history=History.of({"1": line.flows * 2}))
    report = report_on(Variant(month, (changes.UseDay(day="1"),)))
    assert "a year" not in report.statement.title.split(". ")[0]


def test_an_outage_keeps_paying_the_rent(read):
    study = studied(scenario := read("outage-rent").scenario, "hub-outage")
    for number in study.numbers:
        closed = Variant(scenario, study.points[number].changes).scenario
        assert study.table["Cost"][number] == pytest.approx(enumerated_optimum(closed) + 40_000)


def test_an_outage_names_the_rule_in_its_way(read):
    title = studied(read("outage-max-moves").scenario, "hub-outage").statement.title
    assert "given a limit on moves." in title


def test_today_does_not_pay_for_a_hub_that_is_not_built(tmp_path):
    line, depot = line_scenario(), Hub("N", "New", x=100, y=0, fixed_cost=5000)
    today = todays_case("", Variant(line)).cost
    postscen.save(replace(line, hubs=(*line.hubs, depot)), tmp_path / "doubtful")
    (warning,) = read_path(tmp_path / "doubtful").log.warnings
    assert "does not use New" in warning and "5,000 EUR per day" in warning

    added = Variant(line, (changes.AddHub(hub=depot),)).scenario
    postscen.save(added, tmp_path / "added")
    reading = read_path(tmp_path / "added")
    assert reading.checked().scenario.hubs[-1].open_today is False and not reading.log.warnings
    assert todays_case("", reading.checked()).cost == today

    idle = replace(depot, status="optional", open_today=True)
    assert todays_case("", Variant(replace(line, hubs=(*line.hubs, idle)))).cost == today + 5000
    with pytest.raises(postscen.ScenarioError, match="today's plan uses West"):
        postscen.solve(replace(line, hubs=(replace(line.hubs[0], open_today=False), line.hubs[1])))


def test_a_variant_without_a_plan_is_stated_and_the_rest_reported():
    line = line_scenario()
    none = Variant(line.named("Too tight"), (changes.SetCapacity(capacity=1),))
    report = report_on(
        Variant(line), none, Variant(line.named("Fuel"), (changes.ScaleTariff(factor=2),))
    )
    assert [difference.case.name for difference in report.differences] == ["Fuel"]
    assert "No plan exists for “Too tight”. Total outbound capacity" in text_of(report)


def test_the_title_on_proofs_counts_the_studies_plans():
    line = line_scenario()
    study = studied(line, "hub-outage")
    weak = replace(study.result(1), lower_bound=study.result(1).cost / 1.3)
    study = study.with_outcomes({**study.outcomes, 1: replace(study.outcomes[1], result=weak)})
    case = solved_case("Line", Variant(line), study.baseline)
    title = [s.title for s in sections_of(Report([case], [study])) if not s.in_appendix][-1]
    assert title.endswith("within 0.01% of the best possible, and those in the studies within 30%")
