"""When an investment pays back, how far that reaches, and how firm it is."""

import math

from postscen.analysis.business_case import BusinessCase
from postscen.analysis.business_case.cash_flow import CashFlow, Outlook
from postscen.analysis.case import Case
from postscen.analysis.claims.amounts import rough_money
from postscen.analysis.claims.claim import Statement, joined
from postscen.model import words
from postscen.model.result import OPTIMAL_GAP
from postscen.model.rules.rule import Limit

TODAY, REPLANNED, CHOSEN = "Today's plan", "Today's network re-planned", "The chosen plan"
RUNS_OUT, PASSES_FILL = "runs out of room", "passes its limit on fill"


def case_statement(case: BusinessCase) -> Statement:
    """The title is about what the investment earns beyond re-planning, where that is known."""
    leading = case.own if case.own.reach else case.against_today
    if not leading.reach:
        short = TODAY if case.outlook.cost(leading.reference, 1) is None else CHOSEN
        title = f"There is no NPV, as {short.lower()} cannot carry the first year's mail."
        return Statement(title, work_sentence(case))
    if keeps_hubs(case.chosen):
        title = "The best plan found keeps today's hubs, so there is nothing to invest."
        verdict = _verdict(case.against_today, "re-planning")
        return Statement(title, joined(verdict, without_growth_sentence(case.against_today)))
    subject = "the change of hubs"
    if case.investment:
        subject = f"investing {rough_money(case.investment, case.chosen.settings)}"
    others = [_verdict(flow, "it") for flow in shown_flows(case) if flow is not leading]
    if leading is case.against_today and not others:
        others = ["That includes whatever re-planning today's hubs would save anyway."]
    lead = joined(work_sentence(case), *others, without_growth_sentence(leading))
    return Statement(_verdict(leading, subject), lead)


def keeps_hubs(case: Case) -> bool:
    return not (case.priced.opened.any() or case.priced.closed.any())


def shown_flows(case: BusinessCase) -> list[CashFlow]:
    """A plan that keeps today's hubs is the re-planning, and is not set against itself."""
    return [case.against_today] if keeps_hubs(case.chosen) else case.flows


def steady_flows(case: BusinessCase) -> dict[str, CashFlow]:
    """By label. Where growth cuts a case short, the first year's volumes give one for all years."""
    cut = [flow for flow in shown_flows(case) if flow.is_cut_short]
    return {f"{against(flow)}, without growth": flow.without_growth() for flow in cut}


def labelled_flows(case: BusinessCase) -> dict[str, CashFlow]:
    return {against(flow): flow for flow in shown_flows(case)} | steady_flows(case)


def against(flow: CashFlow) -> str:
    return "Against today" if flow.reference.is_today else "Against re-planning"


def _verdict(flow: CashFlow, subject: str) -> str:
    start = "Against today" if flow.reference.is_today else "Against re-planning today's hubs"
    if not flow.reach:
        return f"{start} there is no NPV, as a plan cannot carry the first year's mail."
    npv, span = rough_money(flow.npv, flow.chosen.settings), words.count(flow.reach, "year")
    if not flow.is_whole:
        span = f"the {flow.reach} of {flow.outlook.years} years that both plans can carry"
    if not flow.investment:
        return f"{start}, {subject} has an NPV of {npv} over {span}."
    if flow.payback is None and not flow.is_whole:
        return f"{start}, {subject} {_unpaid_for_lack_of_room(flow)}."
    if flow.payback is None:
        return f"{start}, {subject} does not pay back in {span}: its NPV is {npv}."
    link = "with an NPV of" if flow.npv >= 0 else "but its NPV is"
    return f"{start}, {subject} pays back in {years_text(flow.payback)}, {link} {npv} over {span}."


def _unpaid_for_lack_of_room(flow: CashFlow) -> str:
    year, saving = flow.reach + 1, flow.savings[1]
    if flow.outlook.cost(flow.chosen, year) is None:
        plan, name = flow.chosen, CHOSEN
    else:
        plan = flow.reference
        name = TODAY if plan.is_today else REPLANNED
    ends = PASSES_FILL if _ends_at_limit_on_fill(flow.outlook, plan) else RUNS_OUT
    unpaid = f"has not paid back when {name.lower()} {ends}, in year {year}"
    if saving <= 0:
        return unpaid
    return f"saves {rough_money(saving, flow.chosen.settings)} in year 1, but {unpaid}"


def without_growth_sentence(flow: CashFlow) -> str:
    if not flow.is_cut_short:
        return ""
    steady = flow.without_growth()
    npv, years = rough_money(steady.npv, flow.chosen.settings), words.count(steady.reach, "year")
    sentence = f"Without growth, the NPV {against(steady).lower()} would be {npv} over {years}"
    if steady.investment and steady.payback is not None:
        return f"{sentence}, and the payback {years_text(steady.payback)}."
    return f"{sentence}."


def years_text(years: float) -> str:
    """Rounded up, so that the money is back by then."""
    shown = f"{words.rounded_up(years, 1) or 0.1:g}"
    return f"{shown} year{'' if shown == '1' else 's'}"


def payback_label(flow: CashFlow, discounted: bool = False) -> str:
    years = flow.discounted_payback if discounted else flow.payback
    if not flow.reach:
        return "unknown"
    if not flow.investment:
        return "no investment"
    return f"not by year {flow.reach}" if years is None else years_text(years)


def option_payback_label(flow: CashFlow) -> str:
    """Where room runs out first, the payback without growth still tells options apart."""
    steady = flow.without_growth()
    if flow.payback is None and flow.is_cut_short and flow.investment and steady.payback:
        return f"{years_text(steady.payback)} without growth"
    return payback_label(flow)


def hubs_label(case: Case) -> str:
    """Such as "Build Essen; close Kiel and Erfurt"."""
    parts = []
    for verb, hubs in (("build", case.priced.opened), ("close", case.priced.closed)):
        if names := [name for name, is_one in zip(case.hub_names, hubs) if is_one]:
            parts.append(f"{verb} {words.listing(names, 6)}")
    text = "; ".join(parts) or "keep today's hubs"
    return text[0].upper() + text[1:]


def work_sentence(case: BusinessCase) -> str:
    label = hubs_label(case.chosen)
    return f"The plan: {label[0].lower()}{label[1:]}."


def named_plans(case: BusinessCase) -> dict[str, Case]:
    references = (flow.reference for flow in shown_flows(case))
    return dict(zip((TODAY, REPLANNED), references)) | {CHOSEN: case.chosen}


def room_sentences(case: BusinessCase) -> list[tuple[int, str]]:
    """For each plan that runs out of room, with its year."""
    found = []
    for name, plan in named_plans(case).items():
        if shortage := case.outlook.shortage(plan):
            phrase = shortage_phrase(case.outlook, plan, _where(shortage.passed))
            found.append((shortage.year, f"{name} {phrase}."))
    return found


def shortage_phrase(outlook: Outlook, plan: Case, where: str = "") -> str:
    """A plan that keeps room free must not read as shorter-lived than one that keeps none."""
    shortage = outlook.shortage(plan)
    assert shortage
    if not _ends_at_limit_on_fill(outlook, plan):
        return f"{RUNS_OUT} in year {shortage.year}{where}"
    later = f"but has room for all {words.count(outlook.years, 'year')}"
    if full := outlook.shortage_at_whole_capacity(plan):
        later = f"and {RUNS_OUT} in year {full.year}"
    return f"{PASSES_FILL} in year {shortage.year}{where}, {later}"


def _ends_at_limit_on_fill(outlook: Outlook, plan: Case) -> bool:
    shortage, full = outlook.shortage(plan), outlook.shortage_at_whole_capacity(plan)
    return shortage is not None and (full is None or full.year > shortage.year)


def room_summary(case: BusinessCase) -> str:
    if sentences := [sentence for _, sentence in room_sentences(case)]:
        return joined(*sentences)
    return f"No plan runs out of room within {words.count(case.outlook.years, 'year')}."


def year_note(case: BusinessCase, year: int) -> str:
    periods = {n: case.outlook.period(p, year) for n, p in named_plans(case).items() if year}
    short = {name: period for name, period in periods.items() if period.cost is None}
    return joined(*(f"{name} has no room{_where(p.passed)}." for name, p in short.items()))


def plans_without_room(case: BusinessCase, year: int) -> str:
    """Short enough for a table's cell."""
    names = {TODAY: "today's", REPLANNED: "re-planned", CHOSEN: "chosen"}
    plans = named_plans(case)
    short = [names[name] for name, plan in plans.items() if case.outlook.cost(plan, year) is None]
    return "all plans" if len(short) == len(plans) else ", ".join(short)


def _where(passed: tuple[Limit, ...]) -> str:
    if not passed:
        return ""
    first, others = passed[0], len({limit.place for limit in passed}) - 1
    more = f" and at {words.count(others, 'other place')}" if others else ""
    return f" at {first.place} ({first.what}){more}"


def proof_sentence(case: BusinessCase) -> str:
    """How much of the saving a better plan for today's hubs could take away."""
    if case.against_replanning is None or keeps_hubs(case.chosen):
        return ""
    replanned = case.against_replanning.reference
    slack = replanned.claim.high - replanned.claim.low
    if slack <= OPTIMAL_GAP * replanned.cost:
        return ""
    most = rough_money(slack * case.outlook.periods_per_year, replanned.settings, math.ceil)
    return (
        "The saving against re-planning is not proven: a better plan for today's hubs could take "
        f"up to {most} from its first year."
    )


def terms_sentence(case: BusinessCase) -> str:
    rates = case.outlook.growth.rates(case.chosen.scenario)
    steps = {name: words.percent(rate, signed=True) for name, rate in rates.items()}
    growth = words.listing([f"{name or 'other mail'} {step}" for name, step in steps.items()], 6)
    if len(set(steps.values())) == 1:
        growth = next(iter(steps.values()))
    volumes = f"Volumes a year: {growth}." if any(rates.values()) else "Volumes do not grow."
    rate = words.percent(case.outlook.rate)
    terms = f"Every plan is held fixed. {volumes} The NPV is discounted at {rate}; payback is not."
    if (fill := case.chosen.settings.max_fill) < 1 and case.outlook.shortage(case.chosen):
        return f"{terms} A year counts only within the limit on fill, {words.percent(fill)}."
    return terms
