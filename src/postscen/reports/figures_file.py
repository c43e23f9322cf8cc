"""A report's figures as JSON, for scripts."""

import json

from postscen.analysis.case import Case
from postscen.analysis.comparison import Difference
from postscen.model.progress import OnProgress, unheard
from postscen.reports.report import Report


def figures_json(report: Report, on_progress: OnProgress = unheard) -> bytes:
    on_progress(0.0, "Listing the figures")
    content = {
        "statement": str(report.statement),
        "advice": report.advice,
        "cases": [_case(case) for case in report.plans],
        "effects": [_effect(difference) for difference in report.differences],
        "without_plan": [
            {
                "name": name,
                "status": result.status if result else "unknown",
                "reasons": result.reasons if result else [],
            }
            for name, result in report.without_plan
        ],
    }
    return (json.dumps(content, ensure_ascii=False, allow_nan=False, indent=1) + "\n").encode()


def _case(case: Case) -> dict[str, object]:
    bound = case.result.lower_bound if case.result else None
    plan = case.priced.plan.stored()
    costs = {"cost": case.cost, "running_cost": case.running_cost, "investment": case.investment}
    return {"name": case.name, **costs, "lower_bound": bound, "plan": plan}


def _effect(difference: Difference) -> dict[str, object]:
    """Without a plan for today there is no re-planning, and the change is from the baseline."""
    work = difference.work
    replanning, change = (None, None) if work.mismatch else (work.replanning, work.change)
    effect: dict[str, object] = {
        "case": difference.case.name,
        "replanning": replanning.amount if replanning else None,
        "change": change.amount if change else None,
    }
    if (linehaul := work.linehaul).are_counted:
        effect["lanes_opened"], effect["lanes_closed"] = linehaul.opened, linehaul.closed
        effect["modes_changed"], effect["routes_changed"] = linehaul.switched, linehaul.rerouted
    return effect
