"""A report as sections whose titles state findings. Slides, the web page and the presentation
view all tell this one story."""

from collections.abc import Iterator, Sequence

from postscen.analysis.case import Case
from postscen.analysis.claims import comparisons, differences, labels, why
from postscen.analysis.claims import plans as plan_claims
from postscen.analysis.claims.baseline import variance_assumption
from postscen.analysis.claims.claim import joined
from postscen.analysis.claims.split import split_statement
from postscen.analysis.comparison import CHANGE, CHANGE_AND_HUBS, REPLANNING, Difference
from postscen.analysis.parts import ONE_OFF_COST, RUNNING_COST
from postscen.charts import plans
from postscen.charts.change_maps import changed_places, difference_map, scales_on_changes
from postscen.charts.cost_map import cost_to_serve_map
from postscen.charts.maps import plan_map, with_one_legend
from postscen.model import words
from postscen.model.open_today import doubtful_hubs
from postscen.model.result import Result
from postscen.model.rules.capacity import Overtime
from postscen.reports.business_case_section import business_case_section
from postscen.reports.demand_sections import demand_sections
from postscen.reports.key_figures import case_figures
from postscen.reports.linehaul_section import linehaul_section
from postscen.reports.report import Report
from postscen.reports.section import Section
from postscen.reports.service_sections import pricing_assumptions, service_sections
from postscen.reports.work_order_section import work_order_section
from postscen.studies.study import Study

MOST_STUDY_BARS = 12
MOST_PLANS_BESIDE_CHART = 3
MOST_INPUTS_IN_SUMMARY = 2
FEWEST_ROWS_SHOWN = 6  # of a table, on the smallest slide
MOST_LINKS, MOST_LINKS_IN_NOTES = 5, 30
_SUMMARY_COLUMNS = [
    *("Scenario", ONE_OFF_COST, RUNNING_COST, "Cost", "Difference", "Change"),
    *("At least", "At most", REPLANNING, CHANGE, CHANGE_AND_HUBS),
    *("Offices moved", "Offices that differ", "Hubs open", "Days it fits", "Trunk lanes"),
]
_SUMMARY_COLUMNS_WITH_ONE_OFFS = _SUMMARY_COLUMNS[: _SUMMARY_COLUMNS.index(REPLANNING)]


def sections_of(report: Report) -> list[Section]:
    return [
        _summary(report),
        *business_case_section(report),
        *_advised_work(report),
        *work_order_section(report),
        *_changes(report),
        *_reasons(report),
        *_costs(report),
        *_maps(report),
        *linehaul_section(report),
        _hub_loads(report),
        *demand_sections(report),
        *service_sections(report),
        *(section for study in report.studies for section in _study(study, report)),
        Section(
            "Method and assumptions",
            plan_claims.proofs_title(report.plans, _study_plans(report)),
            bullets=assumptions(report),
        ),
    ]


def _study_plans(report: Report) -> list[Result]:
    results = (study.result(number) for study in report.studies for number in study.outcomes)
    return [result for result in results if result and result.cost is not None]


def _summary(report: Report) -> Section:
    leading = report.leading
    figures = case_figures(leading.case if leading else report.cases[0], leading)
    bullets = [*report.advice, *report.remarks]
    if leading and leading.inputs and _changes_fit_the_summary(report):
        bullets.insert(0, f"Changed: {'; '.join(leading.inputs)}.")
    return Section("Summary", *report.statement, figures=figures, bullets=bullets)


def _changes_fit_the_summary(report: Report) -> bool:
    """A line or two and no moves would leave their own slide almost empty."""
    if len(report.differences) != 1:
        return False
    (difference,) = report.differences
    return not difference.work.moved and len(difference.inputs) <= MOST_INPUTS_IN_SUMMARY


def _advised_work(report: Report) -> Iterator[Section]:
    """The moves of the plan advised, unless the slide of what changed has them."""
    winner, today = report.decision.winner, report.today
    if winner is None or today is None:
        return
    work = Difference(today.plan, winner.case, today)
    is_told = [d.case.priced.plan for d in report.differences] == [winner.case.priced.plan]
    if work.moved and not is_told:
        title = f"The advice moves {words.count(len(work.moved), 'office')} from today's plan"
        yield _moves_section("What to do", title, work, f"This is “{winner.case.name}”.")


def _moves_section(
    topic: str, title: str, work: Difference, lead: str = "", bullets: Sequence[str] = ()
) -> Section:
    moved = work.moved_table().drop(columns="Volume")
    lead = joined(lead, labels.LARGEST_MOVES if len(moved) > FEWEST_ROWS_SHOWN else "")
    return Section(topic, title, lead, bullets=bullets, table=moved)


def _reasons(report: Report) -> Iterator[Section]:
    for difference in (each.work for each in report.differences):
        if difference.moved:
            title, lead = why.why_statement(difference)
            whose = f"In “{difference.case.name}”." if len(report.plans) > 2 else ""
            is_mappable = difference.case.scenario.planar == difference.baseline.scenario.planar
            yield Section(
                "Why",
                title,
                whose,
                bullets=why.chain_sentences(difference, MOST_LINKS, brief=True),
                maps=[difference_map(difference)] if is_mappable else [],
                notes=[lead, *why.chain_sentences(difference, MOST_LINKS_IN_NOTES)],
            )


def _changes(report: Report) -> Iterator[Section]:
    if not report.differences or _changes_fit_the_summary(report):
        return
    title = comparisons.inputs_title(report.differences)
    if len(report.differences) > 1:
        bullets = [
            f"{d.case.name}: {'; '.join(d.inputs) or 'the same inputs'}" for d in report.differences
        ]
        yield Section("What changed", title, bullets=bullets)
        return
    (difference,) = report.differences
    if difference.work.moved and len(difference.inputs) <= 3:
        yield _moves_section("What changed", title, difference.work, bullets=difference.inputs)
    else:
        yield Section("What changed", title, bullets=difference.inputs)


def _costs(report: Report) -> Iterator[Section]:
    cases = report.comparable
    table = report.summary.filter(_SUMMARY_COLUMNS)
    if REPLANNING in table:  # the two steps say more than the percentage, which has no room
        table = table.drop(columns="Change")
    if ONE_OFF_COST in table:  # with more columns it would be too small to read
        table = table.filter(_SUMMARY_COLUMNS_WITH_ONE_OFFS)
    chart = plans.costs_by_leg(cases) if len(cases) > 1 else plans.cost_parts(cases[0])
    title = plan_claims.largest_cost_title(cases[0])
    if report.differences and len(report.plans) <= MOST_PLANS_BESIDE_CHART:
        yield Section("Costs", title, report.summary_caption, chart=chart, table=table)
    else:
        if report.differences:
            yield Section("Costs", "The figures in full", report.summary_caption, table=table)
        yield Section("Costs", title, chart=chart)
    for difference in report.differences:
        if not difference.mismatch and any(amount for _, amount in difference.steps()):
            yield _waterfall(difference)
    if (case := report.leading_case).cost:
        whose = f"In “{case.name}”." if report.differences else ""
        title, lead = plan_claims.cost_to_serve_title(case), joined(whose, labels.COST_TO_SERVE)
        yield Section("Costs", title, lead, maps=[cost_to_serve_map(case)])


def _waterfall(difference: Difference) -> Section:
    title = differences.difference_title(difference)
    if difference.is_split:
        title = split_statement(difference).title
    lead = joined(
        differences.totals_sentence(difference),
        differences.difference_proof(difference.like_for_like),
        differences.old_plan_sentence(difference),
    )
    return Section("Costs", title, lead, chart=plans.waterfall(difference))


def _maps(report: Report) -> Iterator[Section]:
    baseline = report.cases[0]
    if not report.differences:
        yield Section("Map", plan_claims.network_title(baseline), maps=[plan_map(baseline)])
    for difference in (each.work for each in report.differences):
        if difference.keeps_offices_and_hubs:
            title, lead = plan_claims.network_title(difference.case), labels.NO_MOVES
            yield Section("Map", title, lead, maps=[plan_map(difference.case)])
            continue
        scales, action = scales_on_changes([difference]), differences.hubs_phrase(difference)
        lead = joined(
            f"The plan would {action}." if action else "",
            "The maps show the area that differs." if changed_places(difference) else "",
        )
        pair = [plan_map(difference.baseline, scales), plan_map(difference.case, scales)]
        pair = with_one_legend(pair)
        yield Section("Maps", plan_claims.network_title(difference.case), lead, maps=pair)


def _hub_loads(report: Report) -> Section:
    cases, case = report.comparable, report.leading_case
    most = min(20, 60 // len(cases))
    chart = plans.hub_loads_compared(cases, most) if len(cases) > 1 else plans.hub_loads(case, most)
    return Section("Hub loads", plan_claims.fullest_hub_title(case), chart=chart)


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
