"""How cases compare: with a baseline, with today, and with each other."""

import math
from collections.abc import Sequence

from postscen.analysis.case import Case
from postscen.analysis.claims.amounts import recurring, rough_money
from postscen.analysis.claims.claim import Claim, Ranking, Statement, joined
from postscen.analysis.claims.labels import SAME_INPUTS, UNPROVEN_WITH_POOLING
from postscen.analysis.claims.runs import proof_sentence
from postscen.analysis.comparison import Difference, cheapest
from postscen.analysis.inputs import only_sites_differ
from postscen.model import words
from postscen.model.scenario import Settings

WIDE_GAP = 0.02


def change_phrase(amount: float, baseline_cost: float, settings: Settings) -> str:
    if amount == 0:
        return "costs the same"
    share = f" ({words.percent(amount / baseline_cost, signed=True)})" if baseline_cost else ""
    return f"costs {recurring(abs(amount), settings, 'more' if amount > 0 else 'less')}{share}"


def cost_phrase(difference: Difference) -> str:
    return change_phrase(difference.amount, difference.baseline.cost, difference.case.settings)


def moves_phrase(difference: Difference) -> str:
    moved = len(difference.moved)
    if not moved:
        return "No office moves"
    return "1 office moves" if moved == 1 else f"{moved:,} offices move"


def hubs_phrase(difference: Difference) -> str:
    """Such as "open Leipzig and close Kassel and Erfurt"; empty unless the solver chose hubs."""
    if not difference.case.scenario.chooses_hubs:
        return ""
    opened, closed = (words.listing(names) for names in (difference.opened, difference.closed))
    if not (opened and closed):
        return f"open {opened}" if opened else closed and f"close {closed}"
    return f"open {opened}{',' if len(difference.opened) > 1 else ''} and close {closed}"


def _led_by_hubs(difference: Difference, title: str, lead: str) -> Statement:
    """The choice of hubs is the headline, unless other inputs or gaps could explain the cost."""
    if not (action := hubs_phrase(difference)):
        return Statement(title, lead)
    case, baseline = difference.case, difference.baseline
    if not (difference.amount and difference.claim.sign_is_certain) or not only_sites_differ(
        baseline.scenario, case.scenario
    ):
        return Statement(title, joined(f"The plan would {action}.", lead))
    effect = cost_phrase(difference).removeprefix("costs ")
    title = f"{action[0].upper()}{action[1:]}: {effect}."
    return Statement(title, joined(lead, f"{moves_phrase(difference)}."))


def _chosen_hubs(case: Case) -> str:
    """For a plan that is compared with nothing."""
    if not case.scenario.chooses_hubs:
        return ""
    names = list(case.open_hubs.values())
    return f"It has {words.count(len(names), 'hub')}: {words.listing(names, 6)}." if names else ""


def _counted_moves(difference: Difference) -> str:
    """The rules count moves from today's plan, which the baseline's need not be."""
    moved = difference.case.priced.offices_moved
    if not difference.case.scenario.counts_moves or moved in (None, len(difference.moved)):
        return ""
    return f"Against today's plan it makes {words.count(moved or 0, 'move')}."


def range_sentence(claim: Claim, settings: Settings) -> str:
    """For a difference in cost. The ends are rounded outwards."""
    if claim.is_exact:
        amount = abs(claim.high)
        if words.rough(amount) == words.number(amount):
            return "This difference is exact."
        return f"The exact difference is {settings.money(amount)}."
    if not claim.sign_is_certain:
        less, more = (rough_money(end, settings, math.ceil) for end in (-claim.low, claim.high))
        return (
            "The difference is not yet certain: with the best possible plans it lies between "
            f"{less} less and {more} more."
        )
    kind, size = "extra cost" if claim.high > 0 else "saving", claim.size()
    least = words.rough(size.low, rounding=math.floor)
    most = rough_money(size.high, settings, math.ceil)
    return f"The {kind} is proven to lie between {least} and {most}."


def difference_proof(difference: Difference) -> str:
    if difference.mismatch:
        return mismatch_sentence(difference)
    proof = range_sentence(difference.claim, difference.case.settings)
    pools = any(case.priced.network.pools for case in (difference.case, difference.baseline))
    if pools and not difference.claim.sign_is_certain:
        return joined(UNPROVEN_WITH_POOLING, proof)
    return proof


def mismatch_sentence(difference: Difference) -> str:
    """Why two costs are not subtracted; empty if they are."""
    if not (setting := difference.mismatch):
        return ""
    case, baseline = difference.case, difference.baseline
    ours, theirs = (getattr(c.settings, setting) or "(none)" for c in (case, baseline))
    return (
        f"“{case.name}” has the {setting} {ours} and “{baseline.name}” has {theirs}, "
        "so they are not subtracted."
    )


def difference_title(difference: Difference) -> str:
    """Names the plan in place of the scenario while a better plan could reverse the sign."""
    subject = f"“{difference.case.name}”"
    if not difference.claim.sign_is_certain:
        subject = f"The plan found for {subject}"
    elif closed := _named_closures(difference):
        subject = f"Closing {closed}"
    return f"{subject} {cost_phrase(difference)}"


def totals_sentence(difference: Difference) -> str:
    before, after = difference.baseline, difference.case
    cost = after.settings.money_per_period(after.cost)
    if not difference.amount:
        return f"The total stays at {cost}."
    return f"The total goes from {words.number(before.cost)} to {cost}."


def _named_closures(difference: Difference) -> str:
    """The hubs, where closing them is all that differs and all that the scenario's name says."""
    names = words.listing(difference.closed)
    is_all = difference.inputs == [difference.case.name] == [f"{names} closed"]
    return names if is_all and not difference.baseline.is_today else ""


def comparison_statement(baseline: Case, differences: Sequence[Difference]) -> Statement:
    """The finding about the cheapest alternative, or about the baseline if there is none."""
    leading = cheapest(differences)
    if leading is None:
        proof = proof_sentence(baseline.result) if baseline.result else "This is today's plan."
        return Statement(joined(_cost_sentence(baseline), _chosen_hubs(baseline)), proof)
    if leading.mismatch:
        return Statement(_cost_sentence(leading.case), mismatch_sentence(leading))
    title = f"{difference_title(leading)}. {moves_phrase(leading)}."
    alternatives = [difference.case for difference in differences if not difference.mismatch]
    standing = _standing(baseline, alternatives)
    lead = joined(standing, difference_proof(leading), _counted_moves(leading))
    statement = _led_by_hubs(leading, title, lead)
    if statement.title != title and len(alternatives) > 1:
        return statement._replace(lead=f"This is “{leading.case.name}”. {statement.lead}")
    return statement


def inputs_title(differences: Sequence[Difference]) -> str:
    """For differences from one baseline."""
    if len(differences) == 1 and (only := differences[0]).inputs:
        ways = "one way" if len(only.inputs) == 1 else f"{len(only.inputs):,} ways"
        return f"The inputs differ from “{only.baseline.name}” in {ways}. {moves_phrase(only)}"
    if any(difference.inputs for difference in differences):
        return f"How the inputs differ from “{differences[0].baseline.name}”"
    if any(difference.moved for difference in differences):
        return f"{SAME_INPUTS}; only the plan changes"
    return f"{SAME_INPUTS}, and so is the plan"


def uncertain_sentence(differences: Sequence[Difference]) -> str:
    """Empty when the sign of every difference is proven."""
    names = [d.case.name for d in differences if not d.mismatch and not d.claim.sign_is_certain]
    if not names:
        return ""
    return f"Not yet certain whether it is dearer or cheaper: {', '.join(names)}."


def against_today(case: Case, today: Case | None) -> Statement:
    assert case.result is not None
    proof = proof_sentence(case.result)
    if today is None:
        cost = recurring(case.cost, case.settings)
        return Statement(joined(f"This plan costs {cost}.", _chosen_hubs(case)), proof)
    difference = Difference(today, case)
    title = f"Against today, this plan {cost_phrase(difference)}. {moves_phrase(difference)}."
    if case.priced.network.pools and (case.result.gap or 0.0) > WIDE_GAP:
        proof = joined(proof, "Pooled trunks leave wide gaps, so a cheaper plan may exist.")
    broken = f"Today's plan breaks a rule: {today.priced.breaches[0]}" if today.breaks_rules else ""
    statement = _led_by_hubs(
        difference, title, joined(proof, old_plan_sentence(difference), broken)
    )
    if statement.title != title:
        return statement._replace(lead=f"Against today. {statement.lead}")
    return statement


def old_plan_sentence(difference: Difference) -> str:
    """Empty unless inputs and plan both differ, and the baseline's plan still works."""
    if not difference.inputs or difference.keeps_plan or difference.mismatch:
        return ""
    if difference.old_plan_cost is None:
        return ""
    cost = difference.case.settings.money_per_period(difference.old_plan_cost)
    return f"{difference.old_plan_name} would cost {cost}."


def against_parent(case: Case, parent: Case | None, still_solving: bool = False) -> Statement:
    assert case.result is not None
    title = joined(f"This plan costs {recurring(case.cost, case.settings)}.", _chosen_hubs(case))
    lead = proof_sentence(case.result)
    if parent and not (difference := Difference(parent, case)).mismatch:
        subject = "This" if difference.claim.sign_is_certain else "The plan found"
        title = f"{subject} {cost_phrase(difference)}. {moves_phrase(difference)}."
        lead = joined(
            f"Against “{parent.name}”.", difference_proof(difference), _counted_moves(difference)
        )
        title, lead = _led_by_hubs(difference, title, lead)
    if still_solving:
        return Statement(f"So far: {title[0].lower()}{title[1:]}", f"Still solving. {lead}")
    return Statement(title, lead)


def repricing_statement(repriced: Case, before: Case | None) -> Statement:
    """An earlier plan at the present inputs. One that breaks a rule gets no cost: it would use a
    closed hub, or capacity that is not there, without paying for it."""
    advice = "Re-solve to find the best plan."
    if breaches := repriced.priced.breaches:
        broken = joined(*breaches[:3])
        if len(breaches) > 3:
            broken = f"{words.and_more(f'{broken} And', breaches[3:])}."
        verdict = "breaks a rule" if repriced.is_today else "no longer works"
        return Statement(f"{repriced.name} {verdict}.", joined(broken, advice))
    change = ""
    if before and before.cost and not (difference := Difference(before, repriced)).mismatch:
        against = "today" if before.is_today else f"“{before.name}”"
        if difference.inputs:
            change = f" ({words.percent(difference.fraction, signed=True)} against {against})"
    cost = recurring(repriced.cost, repriced.settings)
    keeps = f"It keeps every rule, at {repriced.settings.money(repriced.cost)}."
    verb = "costs" if repriced.is_today else "would cost"
    return Statement(f"{repriced.name} {verb} {cost}{change}.", f"{keeps} {advice}")


def two_plans_sentence(difference: Difference) -> str:
    if not difference.moved:
        return "Both methods found this same plan."
    return f"The second plan {cost_phrase(difference)}. {moves_phrase(difference)}."


def _cost_sentence(case: Case) -> str:
    return f"“{case.name}” costs {recurring(case.cost, case.settings)}."


def _standing(baseline: Case, alternatives: Sequence[Case]) -> str:
    if len(alternatives) == 1:
        return f"Against “{baseline.name}”."
    ranking = Ranking.of([case.claim.times(-1) for case in alternatives])
    field = f"{len(alternatives)} alternatives to “{baseline.name}”"
    if ranking.rivals:
        rivals = _quoted(ranking.rivals + ranking.ties)
        return f"Among {field}, it is too close to call against {rivals}."
    if ranking.ties:
        return f"It ties with {_quoted(ranking.ties)} as the cheapest of {field}."
    return f"It is the cheapest of {field}."


def _quoted(names: Sequence[str]) -> str:
    return words.listing([f"“{name}”" for name in names])
