"""The saving that needs no move: that of planning the linehaul alone."""

from postscen.analysis.case import Case
from postscen.analysis.claims.amounts import recurring
from postscen.analysis.claims.claim import ROUNDING, Statement, joined
from postscen.analysis.claims.comparisons import against_parent
from postscen.analysis.claims.differences import difference_proof, difference_title, moves_phrase
from postscen.analysis.claims.linehaul import changes_sentence
from postscen.analysis.claims.real_days import overload_sentence
from postscen.analysis.comparison import Difference
from postscen.model.scenario import Scenario, Settings


def plans_linehaul_alone(scenario: Scenario) -> bool:
    return scenario.chooses_routes and scenario.settings.max_moves == 0


def against_baseline(case: Case, baseline: Case | None, still_solving: bool = False) -> Statement:
    """The baseline is the parent's plan, or today's where the linehaul is planned alone."""
    if not (baseline and baseline.is_today) or (work := Difference(baseline, case)).mismatch:
        return against_parent(case, baseline, still_solving)
    title = joined(f"{difference_title(work, 'This')}.", overload_sentence(case))
    lead = joined("Against today's plan.", f"{moves_phrase(work)}.", changes_sentence(work))
    if still_solving:
        return Statement(f"So far: {title[0].lower()}{title[1:]}", f"Still solving. {lead}")
    return Statement(title, joined(lead, difference_proof(work)))


def linehaul_alone_sentence(today: float | None, unmoved: float | None, settings: Settings) -> str:
    """`today` is the cost of today's plan and routes, if they keep the rules, and `unmoved` that
    of the best plan found without a move."""
    if today is None or unmoved is None or today - unmoved <= ROUNDING * today:
        return ""
    saving = recurring(today - unmoved, settings)
    return f"Before any move, re-planning the linehaul saves {saving} against today's routes."
