"""The summary with its map, and what to do."""

from collections.abc import Iterator
from dataclasses import replace

from postscen.analysis.claims.advice import advised
from postscen.analysis.claims.claim import joined
from postscen.analysis.claims.plans import network_title
from postscen.analysis.claims.runs import without_plan_sentence
from postscen.analysis.comparison import Difference
from postscen.charts.change_maps import changed_places, difference_map
from postscen.charts.maps import Focus, plan_map
from postscen.reports.brevity import Brevity, fitting
from postscen.reports.key_figures import DISTANCES, Figure, case_figures
from postscen.reports.report import Report
from postscen.reports.section import Section
from postscen.reports.tidying import is_thin

MOST_FIGURES = 4
MOST_INPUTS = 3
ROOM_IN_SUMMARY = 330  # characters
ROOM_FOR_DECISION = 320
_LONGEST_SHARED_POINT = 100
_SHORTEST_DECISION = 25  # "Nothing yet." needs its reason
_DECIDE = "Decide: "


def opening_sections(report: Report) -> Iterator[Section]:
    """Advice that would leave its own slide nearly empty joins the summary."""
    summary, advice = _summary(report), _what_to_do(report)
    if advice and not is_thin(advice):
        yield from (summary, advice)
    else:
        yield replace(summary, bullets=[*summary.bullets, *report.advice, *report.idle_hubs])


def _summary(report: Report) -> Section:
    brevity, leading, statement = Brevity(report), report.leading, report.statement
    case = leading.case if leading else report.cases[0]
    figures = case_figures(case, leading)
    title, rest = brevity.title_and_rest(statement.title)
    missing = [without_plan_sentence(*scenario) for scenario in report.without_plan]
    lead = brevity.sentences(statement.lead)
    shown = fitting(lead, ROOM_IN_SUMMARY - len(joined(*rest)))
    changed = []
    if leading and 0 < len(leading.inputs) <= MOST_INPUTS:
        changed = [f"Changed: {'; '.join(leading.inputs)}."]
    bullets = [*rest, *_in_points([*changed, *shown])]
    brief = [brevity.sentences(text)[0] for text in missing] if len(missing) > 1 else missing
    notes = [
        statement.lead if shown != lead else "",
        *(missing if brief != missing else ()),
        *(joined(f"{f.label}: {f.value}", f.remark and f"({f.remark})") for f in figures),
    ]
    return Section(
        "Summary",
        title,
        figures=_main_figures(figures),
        bullets=[*bullets, *filter(None, [joined(*brief)])],
        maps=[plan_map(case, report.scales_for(case), Focus(legs=()))],
        map_caption=network_title(case),
        notes=list(filter(None, notes)),
    )


def _main_figures(figures: list[Figure]) -> list[Figure]:
    ranked = sorted(figures, key=lambda figure: figure.label in DISTANCES)
    return [figure for figure in figures if figure in ranked[:MOST_FIGURES]]


def _in_points(sentences: list[str]) -> list[str]:
    """Short sentences share a bullet."""
    points: list[str] = []
    for sentence in sentences:
        if points and len(joined(points[-1], sentence)) <= _LONGEST_SHARED_POINT:
            sentence = joined(points.pop(), sentence)
        points.append(sentence)
    return points


def _what_to_do(report: Report) -> Section | None:
    decision = next((point for point in report.advice if point.startswith(_DECIDE)), "")
    if not decision:
        return None
    title, *rest = Brevity(report).sentences(decision.removeprefix(_DECIDE))
    if rest and len(title) < _SHORTEST_DECISION:
        title = joined(title, rest.pop(0))
    shown = fitting(rest, ROOM_FOR_DECISION)
    others = [point for point in report.advice if point != decision]
    others.sort(key=lambda point: point.startswith("Not a choice"))
    section = Section(
        "What to do",
        title,
        bullets=[*filter(None, [joined(*shown)]), *others, *report.idle_hubs],
        notes=[decision] if shown != rest else [],
    )
    if (choice := advised(report.decision)) is None:
        return section
    work = Difference(report.today.plan if report.today else report.cases[0], choice.case)
    is_mappable = work.baseline.scenario.planar == work.case.scenario.planar
    if not (is_mappable and (changed_places(work) or work.linehaul)):
        return section
    caption = f"What changes with “{choice.case.name}”"
    return replace(section, maps=[difference_map(work)], map_caption=caption)
