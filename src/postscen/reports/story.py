"""A report as sections whose titles state findings. Slides, the web page and the presentation
view all tell this one story."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from functools import cached_property

import pandas as pd

from postscen.analysis.case import Case, distinct
from postscen.analysis.comparison import Difference, summary_table
from postscen.analysis.inputs import input_differences
from postscen.analysis.sentences import proof_sentence
from postscen.analysis.tables import key_figures
from postscen.charts import palette, plans
from postscen.charts.maps import Scales, difference_map, plan_map, study_map
from postscen.charts.picture import Picture
from postscen.charts.shapes import Chart
from postscen.charts.studies import study_chart
from postscen.model import words
from postscen.model.scenario import Settings
from postscen.solvers.methods import METHODS
from postscen.studies.findings import Findings


@dataclass(frozen=True)
class Figure:
    label: str
    value: str
    remark: str = ""


@dataclass(frozen=True)
class Section:
    topic: str
    title: str
    lead: str = ""
    figures: Sequence[Figure] = ()
    bullets: Sequence[str] = ()
    chart: Chart | None = None
    maps: Sequence[Picture] = ()
    table: pd.DataFrame | None = None


@dataclass(frozen=True)
class Report:
    """The first case is the baseline."""

    cases: Sequence[Case]
    studies: Sequence[Findings] = ()

    def __post_init__(self) -> None:
        names = distinct([case.name for case in self.cases])
        renamed = [c if c.name == n else replace(c, name=n) for c, n in zip(self.cases, names)]
        object.__setattr__(self, "cases", renamed)

    @cached_property
    def differences(self) -> list[Difference]:
        return [Difference(self.cases[0], case) for case in self.cases[1:]]

    @property
    def comparable(self) -> list[Case]:
        """The cases whose costs may stand on one axis with the baseline's."""
        return [self.cases[0], *(d.case for d in self.differences if not d.mismatch)]

    @property
    def settings(self) -> Settings | None:
        """The units that all cases share, if they do."""
        return self.cases[0].settings if len(self.comparable) == len(self.cases) else None

    @property
    def leading(self) -> Difference | None:
        """The cheapest alternative, which the headline is about."""
        return min(self.differences, key=lambda d: (bool(d.mismatch), d.amount), default=None)


def headline(report: Report) -> tuple[str, str]:
    """The finding and its proof."""
    baseline, leading = report.cases[0], report.leading
    if leading is None:
        cost = baseline.settings.money_per_period(baseline.cost)
        proof = proof_sentence(baseline.result) if baseline.result else "This is today's plan."
        return f"“{baseline.name}” costs {cost}.", proof
    among = f"It is the cheapest of {len(report.comparable) - 1} alternatives to “{baseline.name}”."
    against = among if len(report.comparable) > 2 else f"Against “{baseline.name}”."
    return leading.headline, leading.proof if leading.mismatch else f"{against} {leading.proof}"


def case_figures(case: Case, baseline: Case | None = None) -> list[Figure]:
    """Key figures, each with its change from the baseline."""
    now, settings = key_figures(case), case.settings
    difference = baseline and Difference(baseline, case)
    before = key_figures(baseline) if baseline and difference and not difference.mismatch else None

    def change(name: str) -> str:
        if before is None or not getattr(before, name):
            return ""
        step = words.percent(getattr(now, name) / getattr(before, name) - 1, signed=True)
        return "no change" if step == "0%" else step

    unit, period = settings.unit or "unit", f" per {settings.period}" if settings.period else ""
    figures = [
        Figure(f"Total cost{period}", settings.money(now.cost), change("cost")),
        Figure(f"Cost per {unit}", settings.money(now.cost_per_unit), change("cost_per_unit")),
        Figure("Volume-km", f"{words.compact(now.volume_km)} {unit}·km", change("volume_km")),
        Figure("Average distance", f"{words.number(now.average_km)} km", change("average_km")),
    ]
    if now.fullest_hub:
        figures.append(Figure("Fullest hub", words.percent(now.fullest_use), now.fullest_hub))
    if difference:
        total = f"of {len(case.scenario.offices):,}"
        figures.append(Figure("Offices moved", f"{len(difference.moved):,}", total))
    return figures


def sections_of(report: Report) -> list[Section]:
    cases, leading = report.cases, report.leading
    figures = case_figures(leading.case, cases[0]) if leading else case_figures(cases[0])
    columns = ["Scenario", "Cost", "Difference", "Change", "At least", "At most", "Offices moved"]
    table = summary_table(cases)[columns] if leading else None
    return [
        Section("Summary", *headline(report), figures, table=table),
        *_changes(report),
        *_costs(report),
        *_maps(report),
        _hub_loads(report),
        *(section for findings in report.studies for section in _study(findings)),
        _method(report),
    ]


def _changes(report: Report) -> Iterator[Section]:
    found = {d.case.name: input_differences(d.baseline, d.case) for d in report.differences}
    total, baseline = sum(map(len, found.values())), report.cases[0]
    if len(found) == 1:
        bullets = next(iter(found.values()))
    else:
        bullets = [
            f"{name}: {'; '.join(texts) or 'the same inputs'}" for name, texts in found.items()
        ]
    if total:
        title = f"{words.count(total, 'input')} differ{'s' * (total == 1)} from “{baseline.name}”"
        moved = report.differences[0].moved_table().drop(columns="Volume")
        roomy = len(found) == 1 and total <= 3 and len(moved)
        lead = "Below them, the largest offices that move as a result." if roomy else ""
        yield Section("What changed", title, lead, bullets=bullets, table=moved if roomy else None)
    elif found:
        moved = report.differences[0].moved_table().drop(columns="Volume")
        title, lead = (
            "The inputs are the same; only the plan changes",
            "The largest offices that move.",
        )
        yield Section(
            "What changed", title, lead * len(moved[:1]), table=moved if len(moved) else None
        )


def _costs(report: Report) -> Iterator[Section]:
    cases = report.comparable
    parts = vars(cases[0].priced.breakdown)
    largest = max(parts, key=parts.__getitem__)
    share = parts[largest] / (cases[0].cost or 1)
    title = f"{largest.capitalize()} is the largest cost: {share:.0%} of “{cases[0].name}”"
    chart = plans.costs_by_leg(cases) if len(cases) > 1 else plans.cost_parts(cases[0])
    yield Section("Costs", title, chart=chart)
    colours = palette.case_colours(report.cases)
    for difference, colour in zip(report.differences, colours[1:]):
        if not difference.mismatch:
            by_cause = bool(input_differences(difference.baseline, difference.case))
            chart = plans.waterfall(difference, (colours[0], colour), by_cause)
            title = f"“{difference.case.name}” {difference.cost_phrase}"
            yield Section("Costs", title, difference.proof, chart=chart)


def _maps(report: Report) -> Iterator[Section]:
    baseline, scales = report.cases[0], Scales.of(report.cases)
    if not report.differences:
        yield Section("Map", _network_sentence(baseline), maps=[plan_map(baseline)])
    for difference in report.differences:
        case = difference.case
        pair = [plan_map(baseline, scales), plan_map(case, scales)]
        yield Section("Maps", _network_sentence(case), maps=pair)
        if difference.moved and case.scenario.planar == baseline.scenario.planar:
            title = f"{difference.moves_sentence[:-1]} in “{case.name}”"
            yield Section("Maps", title, maps=[difference_map(difference)])


def _network_sentence(case: Case) -> str:
    used = int(((case.priced.load["outbound"] + case.priced.load["inbound"]) > 0).sum())
    offices = words.count(len(case.scenario.offices), "office")
    return f"In “{case.name}”, {words.count(used, 'hub')} serve{'s' * (used == 1)} {offices}"


def _hub_loads(report: Report) -> Section:
    case, cases = report.leading.case if report.leading else report.cases[0], report.comparable
    figures = key_figures(case)
    title = "No hub has a capacity limit"
    if figures.fullest_hub:
        use = words.percent(figures.fullest_use)
        title = f"{figures.fullest_hub} is the fullest hub in “{case.name}”, at {use} of capacity"
    most = min(20, 60 // len(cases))
    chart = plans.hub_loads_compared(cases, most) if len(cases) > 1 else plans.hub_loads(case, most)
    shown = len(chart.categories)
    return Section(
        "Hub loads",
        title,
        f"{shown} of {len(case.scenario.hubs)} hubs." * (shown == most < len(case.scenario.hubs)),
        chart=chart,
    )


def _study(findings: Findings) -> Iterator[Section]:
    done = f"{len(findings.table)} of {len(findings.points) - 1} what-ifs solved."
    widest = (findings.table["At most"] - findings.table["At least"]).max()
    if widest >= 0:
        done += f" Each difference is proven to within {findings.scenario.settings.money(widest)}."
    yield Section(findings.title, findings.headline, done, chart=study_chart(findings, 12))
    if findings.design.kind == "hub-outage" and len(findings.table):
        dearer = int((findings.table["At least"] > 0).sum())
        title = f"At {dearer} of {len(findings.table)} hubs, an outage is proven to add cost"
        yield Section(findings.title, title, maps=[study_map(findings)])


def _method(report: Report) -> Section:
    bullets, gaps = [], []
    for case in report.cases:
        if result := case.result:
            how = f"{METHODS[result.method].title} method, {words.duration(result.seconds)}."
            bullets.append(f"{case.name}: {how} {proof_sentence(result)}")
            gaps.append(result.gap)
        else:
            bullets.append(
                " ".join([f"{case.name}: priced as it runs.", *case.priced.breaches[:2]])
            )
    bullets += [
        "Mail goes from office to outbound hub to inbound hub to office. Each office uses one "
        "hub in each direction, within the hubs' capacities.",
        "The trunk is priced for each origin-destination consignment by itself, not on a lane's "
        "pooled volume. Transit times are not modelled.",
        *dict.fromkeys(case.settings.note for case in report.cases if case.settings.note),
    ]
    title = "How these figures were worked out"
    if gaps and None not in gaps:
        worst = words.proven_percent(max(0.0001, *filter(None, gaps), 0))
        title = f"Every solved plan is proven within {worst} of the best possible"
    return Section("Method and assumptions", title, bullets=bullets)
