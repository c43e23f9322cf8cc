"""A report's sections on the business case."""

from collections.abc import Iterator
from dataclasses import replace

from postscen.analysis.business_case import BusinessCase, business_case
from postscen.analysis.business_case.tables import verdict_table
from postscen.analysis.claims import business_case as claims
from postscen.analysis.claims.claim import joined
from postscen.analysis.comparison import Difference
from postscen.charts.business_case import npv_chart
from postscen.reports.report import Report
from postscen.reports.section import Section
from postscen.studies.kinds.business_case import BusinessCaseStudy

TOPIC = "Business case"


def report_case(report: Report) -> BusinessCase | None:
    """The report's own plans come before a study's, so that the figures are the summary's."""
    return _own_case(report) or next((study.case for study in _studies(report)), None)


def _own_case(report: Report) -> BusinessCase | None:
    """Of the plan advised. Where the advice is too close to call, of the one that leads."""
    today, choice = report.today, report.decision.cheapest
    if today is None or choice is None or not choice.case.priced.investment:
        return None
    if not Difference(today.plan, choice.case).is_choice:
        return None
    return business_case(today.plan, choice.case, today.replanned)


def _studies(report: Report) -> list[BusinessCaseStudy]:
    return [s for s in report.studies if isinstance(s, BusinessCaseStudy) and s.case]


def business_case_section(report: Report) -> Iterator[Section]:
    """Where a plan runs out of room, the shortages take the table's place, which follows."""
    if (case := report_case(report)) is None:
        return
    title, comparison = claims.case_statement(case)
    whose = f"For “{case.chosen.name}”." if len(report.differences) > 1 else ""
    lead = joined(whose, claims.work_sentence(case), claims.proof_sentence(case))
    terms, table = claims.terms_sentence(case), verdict_table(case)
    section = Section(TOPIC, title, lead, table=table, notes=[comparison, terms])
    shortages = [sentence for _, sentence in claims.room_sentences(case)]
    if not shortages:
        yield replace(section, lead=joined(lead, claims.room_summary(case)), chart=npv_chart(case))
    elif not any(flow.reach for flow in claims.shown_flows(case)):
        yield replace(section, lead=joined(lead, terms), bullets=shortages)
    else:
        steady = claims.without_growth_sentence(case.own if case.own.reach else case.against_today)
        bullets = list(filter(None, [shortages[-1], steady]))
        yield replace(section, bullets=bullets, chart=npv_chart(case), table=None)
        title = "The business case as far as the plans have room"
        yield Section(TOPIC, title, joined(whose, terms), table=table, notes=shortages)
