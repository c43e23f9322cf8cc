"""What it costs to get from today's plan to a chosen one, and when that pays back."""

from dataclasses import dataclass

from postscen.analysis.business_case.cash_flow import CashFlow, Outlook
from postscen.analysis.case import Case


@dataclass(frozen=True, eq=False)
class BusinessCase:
    against_today: CashFlow
    against_replanning: CashFlow | None = None

    @property
    def chosen(self) -> Case:
        return self.against_today.chosen

    @property
    def outlook(self) -> Outlook:
        return self.against_today.outlook

    @property
    def investment(self) -> float:
        return self.against_today.investment

    @property
    def own(self) -> CashFlow:
        """What the investment itself earns, as far as that is known."""
        return self.against_replanning or self.against_today

    @property
    def flows(self) -> list[CashFlow]:
        return list(filter(None, (self.against_today, self.against_replanning)))


def business_case(today: Case, chosen: Case, replanned: Case | None = None) -> BusinessCase | None:
    """None unless the chosen plan's scenario has years and periods a year.

    Each plan is priced on its own scenario, so they should share their volumes and prices. The
    years, rate and growth are the chosen one's. Nothing is priced until it is asked for.
    """
    if (outlook := Outlook.of(chosen.scenario)) is None:
        return None
    against_replanning = CashFlow(replanned, chosen, outlook) if replanned else None
    return BusinessCase(CashFlow(today, chosen, outlook), against_replanning)
