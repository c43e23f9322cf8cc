"""A report as sections whose titles state findings: a few for the decision, and then an appendix.
Slides, the web page and the presentation view all tell this one story."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace

from postscen.analysis.case import Case
from postscen.analysis.claims import plans as plan_claims
from postscen.analysis.claims.baseline import variance_assumption
from postscen.analysis.claims.claim import joined
from postscen.charts import plans
from postscen.model import words
from postscen.model.open_today import doubtful_hubs
from postscen.model.result import Result
from postscen.model.rules.capacity import Overtime
from postscen.reports.brevity import Brevity
from postscen.reports.business_case_section import business_case_section
from postscen.reports.change_sections import change_sections, map_sections
from postscen.reports.cost_sections import cost_sections, cost_to_serve_section
from postscen.reports.demand_sections import days_section, products_section
from postscen.reports.linehaul_section import linehaul_section
from postscen.reports.opening_sections import opening_sections
from postscen.reports.report import Report
from postscen.reports.section import METHOD, Section
from postscen.reports.service_sections import pricing_assumptions, service_sections
from postscen.reports.tidying import is_thin, with_own_titles, without_thin
from postscen.reports.work_order_section import work_order_section
from postscen.studies.study import Study

MOST_FOR_DECISION = 7  # a deck's title slide makes eight
MOST_STUDY_BARS, MOST_HUB_BARS = 12, 14
ROOM_FOR_ASSUMPTIONS = 700  # characters
MOST_PROOFS = 3


def sections_of(report: Report) -> list[Section]:
    def warned(sections: Iterable[Section]) -> list[Section]:
        return [replace(section, warning=report.baseline_warning) for section in sections]

    money, *more_money = warned(cost_sections(report))
    case, work = warned(business_case_section(report)), warned(work_order_section(report))
    days, (loads, *more_loads) = list(days_section(report)), _hub_loads(report)
    opening, linehaul = warned(opening_sections(report)), warned(linehaul_section(report))
    findings = [*opening, money, *case[:1], *days[:1], *linehaul[:1]]
    if len(findings) < MOST_FOR_DECISION - 1:
        if work:
            findings.append(work.pop())
        elif not days:  # the days have shown how full the hubs are
            findings.append(loads)
    method, *more_method = _method(report)
    appendix = [
        *work,
        *case[1:],
        *days[1:],
        *linehaul[1:],
        *change_sections(report),
        *more_money,
        *cost_to_serve_section(report),
        *map_sections(report),
        *([] if findings[-1] is loads else [loads]),
        *more_loads,
        *products_section(report),
        *service_sections(report),
        *warned(section for study in report.studies for section in _study(study, report)),
        *more_method,
    ]
    told = [*findings, method, *(replace(each, in_appendix=True) for each in appendix)]
    shortened = list(map(Brevity(report).shortened, told))
    return with_own_titles(without_thin(shortened, report.settings))


def _method(report: Report) -> Iterator[Section]:
    """The proof, the variance from the actuals, and the assumptions that have room."""
    title = plan_claims.proofs_title(report.plans, _study_plans(report))
    whole, count = assumptions(report), len(report.plans)
    proofs, terms = whole[:count], whole[count:]
    shown = proofs[:] if count <= MOST_PROOFS else [_leading_proof(report, proofs)]
    variance = variance_assumption(report.cases[0].variant)
    for term in terms:
        if term == variance or sum(map(len, [*shown, term])) <= ROOM_FOR_ASSUMPTIONS:
            shown.append(term)
    rest = _spread([text for text in whole if text not in shown], report)
    further = Section(METHOD, "What else these figures rest on", bullets=rest)
    if is_thin(further):
        yield Section(METHOD, title, bullets=whole)
    else:
        yield from (Section(METHOD, title, bullets=shown), further)


def _leading_proof(report: Report, proofs: Sequence[str]) -> str:
    return proofs[report.plans.index(report.leading_case)]


def _spread(texts: Sequence[str], report: Report) -> list[str]:
    """A long list of rules reads better as one bullet for each."""
    brevity = Brevity(report)
    return [part for text in texts for part in brevity.in_parts(text)]


def _study_plans(report: Report) -> list[Result]:
    results = (study.result(number) for study in report.studies for number in study.outcomes)
    return [result for result in results if result and result.cost is not None]


def _hub_loads(report: Report) -> Iterator[Section]:
    """In the plan advised, whose risk the advice names, and then in all plans."""
    case, cases = report.advised_case, report.comparable
    title = plan_claims.fullest_hub_title(case)
    yield Section("Hub loads", title, chart=plans.hub_loads(case, MOST_HUB_BARS))
    if len(cases) > 1:
        leading = plan_claims.fullest_hub_title(report.leading_case)
        lead = f"{leading}." if leading != title else ""
        chart = plans.hub_loads_compared(cases, min(20, 60 // len(cases)))
        yield Section("Hub loads", "The hubs' loads in each of the plans", lead, chart=chart)


def _study(study: Study, report: Report) -> Iterator[Section]:
    if study.has_own_section:
        return
    title, lead = study.statement
    if len(report.cases) > 1:
        lead = joined(f"For “{study.name}”.", lead)
    yield Section(study.title, title, lead, chart=study.chart(MOST_STUDY_BARS))
    for more in study.details(MOST_STUDY_BARS):
        yield Section(study.title, more.title, more.lead, chart=more.chart, table=more.table)
    if (picture := study.map()) and (title := study.map_title()):
        yield Section(study.title, title, maps=[picture])


def _own_changes(case: Case) -> list[str]:
    """Today's case has further changes, which only make it pay for today's hubs."""
    return (case.variant.today if case.is_today else case.variant).descriptions


def assumptions(report: Report) -> list[str]:
    bullets = [f"{case.name}: {plan_claims.provenance(case)}" for case in report.plans]
    baseline = report.cases[0]
    bullets += filter(None, [variance_assumption(baseline.variant)])
    if changes := _own_changes(baseline):  # the other cases are told against this one
        bullets.append(f"“{baseline.name}” has these changes: {words.listing(changes, 6)}.")
    names_by_rules: dict[str, list[str]] = {}
    for case in report.cases:
        sentences = (rule.sentence(case.scenario) for rule in case.priced.rules)
        if case.result and (rules := list(filter(None, sentences))):
            names_by_rules.setdefault(" ".join(rules), []).append(f"“{case.name}”")
    for text, names in names_by_rules.items():
        bullets.append(f"In {words.listing(names, len(names))}: {text}")
    overflows = any(Overtime().is_used(case.scenario) for case in report.cases)
    bullets += [
        "Mail goes from office to outbound hub to inbound hub to office. Each office uses one "
        f"hub in each direction, within the hubs' {'hard ' if overflows else ''}capacities.",
        *pricing_assumptions(report.cases),
        *dict.fromkeys(case.settings.note for case in report.cases if case.settings.note),
    ]
    if report.today and (doubtful := doubtful_hubs(report.today.plan.scenario)):
        names = [hub.label for hub in doubtful]
        bullets.append(
            f"Today's cost includes {words.listing(names)}, which its plan does not use."
        )
    settings = report.leading_case.settings
    if periods := settings.periods_per_year:
        each = f"per {settings.period}" if settings.period else "shown"
        bullets.append(f"Yearly figures are {words.exact(periods)} times those {each}.")
    return bullets
