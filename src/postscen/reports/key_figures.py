"""A case's key figures as text, for the cards on pages and slides."""

from dataclasses import dataclass

from postscen.analysis.case import Case
from postscen.analysis.claims.amounts import rough_money
from postscen.analysis.comparison import Difference
from postscen.analysis.days import DayRecord, day_record
from postscen.analysis.linehaul_changes import lanes_between_hubs
from postscen.analysis.running_lanes import has_linehaul
from postscen.analysis.service import legs_without_co2, share_within
from postscen.analysis.tables import key_figures
from postscen.model import words

MOST_FIGURES = 6
DISTANCES = VOLUME_KM, AVERAGE_KM = "Volume-km", "Average distance"


@dataclass(frozen=True)
class Figure:
    label: str
    value: str
    remark: str = ""


def case_figures(case: Case, difference: Difference | None = None) -> list[Figure]:
    """Key figures, each with what the case's own inputs change in it. Moves are from today."""
    now, settings = key_figures(case), case.settings
    step = difference.like_for_like if difference else None
    baseline = step.baseline if step and not step.mismatch else None
    before = key_figures(baseline) if baseline else None

    def change(name: str) -> str:
        return _step(getattr(now, name), getattr(before, name)) if before else ""

    unit, period = settings.unit or "unit", f" per {settings.period}" if settings.period else ""
    has_one_offs = bool(case.investment or (baseline and baseline.investment))
    total = "Running cost" if has_one_offs else "Total cost"
    figures = [
        Figure(f"{total}{period}", settings.money(now.cost), change("cost")),
        Figure(f"Cost per {unit}", settings.money(now.cost_per_unit), change("cost_per_unit")),
    ]
    distances = [
        Figure(VOLUME_KM, f"{words.compact(now.volume_km)} {unit}·km", change("volume_km")),
        Figure(AVERAGE_KM, f"{words.number(now.average_km)} km", change("average_km")),
    ]
    is_split = step is not difference
    if difference and baseline and is_split:
        figures, distances = _three_costs(difference, baseline, period), []
    if has_one_offs:
        figures.append(_one_off_cost(case, baseline))
        distances = []
    if case.scenario.chooses_hubs:
        figures.append(_hubs_open(case, difference.work.baseline if difference else None))
        distances = distances[1:]
    if (record := day_record(case)) and not (has_one_offs and is_split and record.fits.all()):
        figures.append(_days_it_fits(case, record, difference))
        distances = []
    figures += _service_figures(case, baseline) or (
        [] if has_linehaul(case.scenario) else distances
    )
    if has_linehaul(case.scenario) and len(figures) < MOST_FIGURES - bool(difference):
        figures.append(_trunk_lanes(case, difference.work.baseline if difference else None))
    if now.fullest_hub and not is_split and len(figures) < MOST_FIGURES - bool(difference):
        label = "Fullest hub, at its peak" if case.scenario.planned_days else "Fullest hub"
        figures.append(Figure(label, words.percent(now.fullest_use), now.fullest_hub))
    if difference and not (has_one_offs and len(figures) > MOST_FIGURES):  # or the row would wrap
        work, total = difference.work, f"of {len(case.scenario.offices):,}"
        total += ", with the change" if is_split else ""
        label = "Offices moved" if work.baseline.is_today else "Offices that differ"
        figures.append(Figure(label, f"{len(work.moved):,}", total))
    return figures


def _step(now: float, before: float) -> str:
    if not before:
        return ""
    step = words.percent(now / before - 1, signed=True)
    return "no change" if step == "0%" else step


def _three_costs(difference: Difference, replanned: Case, period: str) -> list[Figure]:
    case, money = difference.case, difference.case.settings.money
    today, middle, new = (each.running_cost for each in (difference.baseline, replanned, case))
    first = "Running cost today" if case.investment else "Cost today"
    is_mixed = difference.like_for_like.mixes_in_hub_choice
    last = "With change and other hubs" if is_mixed else "With the change"
    return [
        Figure(f"{first},{period}" if period else first, money(today)),
        Figure("Re-planned alone", money(middle), _step(middle, today)),
        Figure(last, money(new), _step(new, middle)),
    ]


def _one_off_cost(case: Case, baseline: Case | None) -> Figure:
    remark = ""
    if baseline and baseline.investment and baseline.investment != case.investment:
        remark = f"against {words.compact(baseline.investment)}"
    return Figure("One-off cost", rough_money(case.investment, case.settings), remark)


def _days_it_fits(case: Case, record: DayRecord, difference: Difference | None) -> Figure:
    remark = ""
    if not case.scenario.planned_days and record.running_cost is not None:
        remark = f"at a mean of {case.settings.money(record.running_cost)}"
    elif difference and (before := day_record(difference.work.baseline)):
        when, fitted = _when(difference.work.baseline), (before.fits.sum(), len(before.days))
        is_same = fitted == (record.fits.sum(), len(record.days))
        remark = f"as {when}" if is_same else f"{fitted[0]:,} of {fitted[1]:,} {when}"
    return Figure("Days it fits", f"{record.fits.sum():,} of {len(record.days):,}", remark)


def _hubs_open(case: Case, baseline: Case | None) -> Figure:
    remark = f"of {len(case.scenario.hubs):,} sites"
    if baseline and len(baseline.open_hubs) != len(case.open_hubs):
        remark = f"against {len(baseline.open_hubs):,} {_when(baseline)}"
    return Figure("Hubs open", f"{len(case.open_hubs):,}", remark)


def _trunk_lanes(case: Case, baseline: Case | None) -> Figure:
    count, remark = len(lanes_between_hubs(case)), ""
    if baseline and (before := len(lanes_between_hubs(baseline))) != count:
        remark = f"against {before:,} {_when(baseline)}"
    return Figure("Trunk lanes", f"{count:,}", remark)


def _service_figures(case: Case, baseline: Case | None) -> list[Figure]:
    """The baseline is held to the case's promise, and a partial count of CO2 is not compared."""
    figures, priced, hours = [], case.priced, case.settings.promise_hours
    if hours is not None and (share := priced.on_time_share) is not None:
        before = share_within(baseline, hours) if baseline else None
        remark = "" if before is None else f"{words.share_met(before)} {_when(baseline)}"
        figures.append(
            Figure(f"On time, in {words.exact(hours)} h", words.share_met(share), remark)
        )
    if case.scenario.has_co2:
        label = f"CO2e per {case.settings.period}" if case.settings.period else "CO2e"
        remark = ""
        if missing := legs_without_co2(case):
            label, remark = f"{label}, partial", f"no {words.listing(missing, last='or')}"
        elif baseline and baseline.scenario.has_co2 and not legs_without_co2(baseline):
            remark = _step(priced.co2_kg, baseline.priced.co2_kg)
        figures.append(Figure(label, words.co2(priced.co2_kg), remark))
    return figures


def _when(baseline: Case | None) -> str:
    return "today" if baseline and baseline.is_today else "without the change"
