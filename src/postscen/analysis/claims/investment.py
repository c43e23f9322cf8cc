"""The summary of a plan that is advised and needs an investment. Its figures are the business
case's, so they come from running costs, and the investment is counted once."""

from collections.abc import Sequence

from postscen.analysis.business_case import BusinessCase, business_case
from postscen.analysis.business_case.cash_flow import CashFlow
from postscen.analysis.choices import Decision
from postscen.analysis.claims import business_case as case_claims
from postscen.analysis.claims.advice import advised
from postscen.analysis.claims.amounts import rough_money
from postscen.analysis.claims.claim import Statement, joined
from postscen.analysis.claims.differences import moves_phrase
from postscen.analysis.claims.linehaul import lost_time_sentence
from postscen.analysis.comparison import Difference
from postscen.model import words


def advised_investment(decision: Decision) -> BusinessCase | None:
    """None unless the plan advised has one-off costs, and runs for less than today's can."""
    choice, today = advised(decision), decision.today
    if not (choice and today and decision.is_for_today and choice.case.investment):
        return None
    case = business_case(today.plan, choice.case, today.replanned)
    return case if case and (case.against_today.saving(1) or 0.0) > 0 else None


def investment_statement(case: BusinessCase) -> Statement:
    """Where growth leaves a plan without room, the figures are those without growth, as a case
    that is cut short would read as one that does not pay."""
    flows = [flow for flow in case.flows if flow.reach]
    room = _room_sentence(case, flows)
    today, *others = [flow.without_growth() for flow in flows] if room else flows
    investing = "Without growth, investing" if room else "Investing"
    grows = any(today.outlook.growth.rates(case.chosen.scenario).values())
    when = "in the first year" if grows else "a year"
    amount = rough_money(case.investment, case.chosen.settings)
    own = others[0] if others else today
    if own.savings[1] < today.savings[1]:
        # A title read alone must not credit the investment with what re-planning saves.
        title = f"{investing} {amount} {_earnings(own, f'{when} beyond re-planning')}."
        replanning = f"Together with re-planning it {_earnings(today, 'against today')}."
    else:
        title = f"{investing} {amount} {_earnings(today, f'{when} against today')}."
        replanning = "No saving was found by re-planning alone." if others else ""
    work = Difference(today.reference, case.chosen)
    lead = joined(
        case_claims.work_sentence(case),
        f"{moves_phrase(work)}.",
        lost_time_sentence(work),
        _npv_sentence([today, *others], is_steady=bool(room)),
        case_claims.proof_sentence(case),
    )
    return Statement(joined(title, replanning, room), lead)


def _room_sentence(case: BusinessCase, flows: Sequence[CashFlow]) -> str:
    """The chosen plan's shortage matters most, even if another plan's comes earlier."""
    plans = {"the chosen plan": case.chosen}
    for flow in flows:
        name = "today's plan" if flow.reference.is_today else "the re-planned network"
        plans[name] = flow.reference
    for name, plan in plans.items():
        if case.outlook.shortage(plan):
            return f"With growth, {name} {case_claims.shortage_phrase(case.outlook, plan)}."
    return ""


def _earnings(flow: CashFlow, counted: str) -> str:
    saving = words.rough(flow.savings[1]) if flow.savings[1] > 0 else "nothing"
    if flow.payback is None:
        link = "but" if flow.savings[1] > 0 else "and"
        years = words.count(flow.reach, "year")
        return f"saves {saving} {counted}, {link} does not pay back in {years}"
    return f"saves {saving} {counted}, and pays back in {case_claims.years_text(flow.payback)}"


def _npv_sentence(flows: Sequence[CashFlow], is_steady: bool) -> str:
    settings, years = flows[0].chosen.settings, words.count(flows[0].reach, "year")
    parts = [
        f"{rough_money(flow.npv, settings)} {case_claims.against(flow).lower()}" for flow in flows
    ]
    start = "Without growth, the" if is_steady else "The"
    return f"{start} NPV over {years} is {', and '.join(parts)}."
