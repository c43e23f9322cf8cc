"""A case's key figures as text, for the cards on pages and slides."""

from dataclasses import dataclass

from postscen.analysis.case import Case
from postscen.analysis.comparison import Difference
from postscen.analysis.tables import key_figures
from postscen.model import words


@dataclass(frozen=True)
class Figure:
    label: str
    value: str
    remark: str = ""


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
    if case.scenario.chooses_hubs:
        figures[2] = _hubs_open(case, baseline)
    if service := _service_figures(case, baseline if before else None):
        figures = figures[: 2 + case.scenario.chooses_hubs] + service  # in place of the distances
    if now.fullest_hub and len(figures) < 6 - bool(difference):
        figures.append(Figure("Fullest hub", words.percent(now.fullest_use), now.fullest_hub))
    if difference:
        total = f"of {len(case.scenario.offices):,}"
        figures.append(Figure("Offices moved", f"{len(difference.moved):,}", total))
    return figures


def _hubs_open(case: Case, baseline: Case | None) -> Figure:
    remark = f"of {len(case.scenario.hubs):,} sites"
    if baseline and len(baseline.open_hubs) != len(case.open_hubs):
        remark = f"was {len(baseline.open_hubs):,}"
    return Figure("Hubs open", f"{len(case.open_hubs):,}", remark)


def _service_figures(case: Case, baseline: Case | None) -> list[Figure]:
    figures, priced, before = [], case.priced, baseline.priced.figures if baseline else {}
    if (share := priced.on_time_share) is not None:
        was = before.get("on_time_share")
        remark = "" if was is None else f"was {words.share_met(was)}"
        within = f"On time, in {words.exact(case.settings.promise_hours or 0.0)} h"
        figures.append(Figure(within, words.share_met(share), remark))
    if case.scenario.has_co2:
        was = before.get("co2_kg")
        remark = words.percent(priced.co2_kg / was - 1, signed=True) if was else ""
        period = f" per {case.settings.period}" if case.settings.period else ""
        figures.append(Figure(f"CO2e{period}", words.co2(priced.co2_kg), remark))
    return figures
