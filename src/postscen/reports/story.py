"""A report as sections whose titles state findings. Slides, the web page and the presentation
view all tell this one story."""

from collections.abc import Iterator

from postscen.analysis.claims import comparisons, labels
from postscen.analysis.claims import plans as plan_claims
from postscen.analysis.claims.claim import joined
from postscen.analysis.comparison import Difference, summary_table
from postscen.charts import palette, plans
from postscen.charts.days import overload_heat
from postscen.charts.maps import Scales, difference_map, plan_map
from postscen.charts.studies import study_chart, study_map
from postscen.model import words
from postscen.model.rules import rules_in_use, rules_in_words
from postscen.reports.key_figures import case_figures
from postscen.reports.report import Report
from postscen.reports.section import Section
from postscen.reports.service_sections import pricing_assumptions, service_sections
from postscen.studies.kinds.day_by_day import DayByDayStudy
from postscen.studies.kinds.free_routing import FreeRoutingStudy
from postscen.studies.study import Study

MOST_STUDY_BARS = 12


def sections_of(report: Report) -> list[Section]:
    cases, leading = report.cases, report.leading
    figures = case_figures(leading.case, cases[0]) if leading else case_figures(cases[0])
    columns = ["Scenario", "Cost", "Difference", "Change", "At least", "At most", "Offices moved"]
    table = summary_table(cases).filter([*columns, "Hubs open"]) if leading else None
    return [
        Section("Summary", *report.statement, figures=figures, table=table),
        *_changes(report),
        *_costs(report),
        *_maps(report),
        _hub_loads(report),
        *service_sections(report),
        *(section for study in report.studies for section in _study(study, report)),
        _method(report),
    ]


def _changes(report: Report) -> Iterator[Section]:
    differences = report.differences
    if not differences:
        return
    title = comparisons.inputs_title(differences)
    if len(differences) > 1:
        bullets = [
            f"{d.case.name}: {'; '.join(d.inputs) or 'the same inputs'}" for d in differences
        ]
        yield Section("What changed", title, bullets=bullets)
        return
    (difference,) = differences
    if difference.moved and len(difference.inputs) <= 3:
        moved = difference.moved_table().drop(columns="Volume")
        lead = labels.LARGEST_MOVES
        yield Section("What changed", title, lead, bullets=difference.inputs, table=moved)
    else:
        yield Section("What changed", title, bullets=difference.inputs)


def _costs(report: Report) -> Iterator[Section]:
    cases = report.comparable
    chart = plans.costs_by_leg(cases) if len(cases) > 1 else plans.cost_parts(cases[0])
    yield Section("Costs", plan_claims.largest_cost_title(cases[0]), chart=chart)
    colours = palette.case_colours(report.cases)
    for difference, colour in zip(report.differences, colours[1:]):
        if not difference.mismatch:
            yield _waterfall(difference, (colours[0], colour))


def _waterfall(difference: Difference, colours: tuple[str, str]) -> Section:
    title = comparisons.difference_title(difference)
    proof = comparisons.difference_proof(difference)
    lead = joined(proof, comparisons.old_plan_sentence(difference))
    return Section("Costs", title, lead, chart=plans.waterfall(difference, colours))


def _maps(report: Report) -> Iterator[Section]:
    baseline, scales = report.cases[0], Scales.of(report.cases)
    if not report.differences:
        yield Section("Map", plan_claims.network_title(baseline), maps=[plan_map(baseline)])
    for difference in report.differences:
        case = difference.case
        pair = [plan_map(baseline, scales), plan_map(case, scales)]
        yield Section("Maps", plan_claims.network_title(case), maps=pair)
        if difference.moved and case.scenario.planar == baseline.scenario.planar:
            title = f"{comparisons.moves_phrase(difference)} in “{case.name}”"
            action = comparisons.hubs_phrase(difference)
            lead = f"The plan would {action}." if action else ""
            yield Section("Maps", title, lead, maps=[difference_map(difference)])


def _hub_loads(report: Report) -> Section:
    cases, leading = report.comparable, report.leading
    case = leading.case if leading and not leading.mismatch else cases[0]
    most = min(20, 60 // len(cases))
    chart = plans.hub_loads_compared(cases, most) if len(cases) > 1 else plans.hub_loads(case, most)
    shown, hubs = len(chart.categories), len(case.open_hubs)
    lead = f"{shown} of {hubs} hubs." if shown == most < hubs else ""
    return Section("Hub loads", plan_claims.fullest_hub_title(case), lead, chart=chart)


def _study(study: Study, report: Report) -> Iterator[Section]:
    title, lead = study.statement
    if len(report.cases) > 1:
        lead = joined(f"For “{study.name}”.", lead)
    yield Section(study.title, title, lead, chart=study_chart(study, MOST_STUDY_BARS))
    if isinstance(study, DayByDayStudy) and study.days:
        yield Section(study.title, study.overloads(), chart=overload_heat(study, MOST_STUDY_BARS))
    if isinstance(study, FreeRoutingStudy):
        for title, table in study.lists().items():
            if len(table):
                yield Section(study.title, f"{title} their mail, the most first", table=table)
    if (picture := study_map(study)) and (title := study.map_title()):
        yield Section(study.title, title, maps=[picture])


def _method(report: Report) -> Section:
    bullets = [f"{case.name}: {plan_claims.provenance(case)}" for case in report.cases]
    baseline = report.cases[0]
    if changes := baseline.variant.descriptions:  # the other cases are told against this one
        bullets.append(f"“{baseline.name}” has these changes: {words.listing(changes, 6)}.")
    bullets += [
        f"In “{case.name}”: {' '.join(rules)}"
        for case in report.cases
        if case.result and (rules := rules_in_words(case.scenario))
    ]
    overflows = any("overflow_cost" in rules_in_use(case.scenario) for case in report.cases)
    bullets += [
        "Mail goes from office to outbound hub to inbound hub to office. Each office uses one "
        f"hub in each direction, within the hubs' {'hard ' if overflows else ''}capacities.",
        *pricing_assumptions(report.cases),
        *dict.fromkeys(case.settings.note for case in report.cases if case.settings.note),
    ]
    title = plan_claims.proofs_title(report.cases)
    return Section("Method and assumptions", title, bullets=bullets)
