"""What the study of moves leaves out: the saving that needs no move."""

from postscen.analysis.claims.amounts import recurring
from postscen.analysis.claims.claim import ROUNDING
from postscen.model.scenario import Settings


def linehaul_alone_sentence(today: float | None, unmoved: float | None, settings: Settings) -> str:
    """`today` is the cost of today's plan and routes, if they keep the rules, and `unmoved` that
    of the best plan found without a move."""
    if today is None or unmoved is None or today - unmoved <= ROUNDING * today:
        return ""
    saving = recurring(today - unmoved, settings)
    return f"Before any move, re-planning the linehaul saves {saving} against today's routes."
