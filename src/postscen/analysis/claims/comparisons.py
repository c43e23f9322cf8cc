"""How cases compare: with a baseline, with today, and with each other."""

from collections.abc import Sequence

from postscen.analysis.case import TODAYS_PLAN, Case, todays_case
from postscen.analysis.claims.claim import Ranking, Statement, joined
from postscen.analysis.claims.differences import (
    WIDE_GAP,
    certainty_sentence,
    cost_phrase,
    difference_proof,
    difference_title,
    differing_phrase,
    hubs_phrase,
    is_about_hubs,
    mismatch_sentence,
    moves_phrase,
    spread_sentence,
)
from postscen.analysis.claims.labels import SAME_INPUTS
from postscen.analysis.claims.linehaul import changes_sentence
from postscen.analysis.claims.one_off import plan_cost_phrase
from postscen.analysis.claims.real_days import fitting_sentence, overload_sentence, with_overloads
from postscen.analysis.claims.runs import proof_sentence
from postscen.analysis.claims.split import split_statement
from postscen.analysis.comparison import Difference, cheapest
from postscen.analysis.running_lanes import has_linehaul
from postscen.analysis.today import Today
from postscen.model import words


def _hubs_sentence(difference: Difference) -> str:
    """Where the title does not name the hubs that the solver chose."""
    action = hubs_phrase(difference)
    if action and not is_about_hubs(difference):
        return f"The plan would {action}."
    if difference.baseline.is_today and difference.case.scenario.chooses_hubs and not action:
        if difference.linehaul.are_counted:  # whose gaps are too wide for that conclusion
            return "It keeps today's hubs."
        return "It keeps today's hubs, so the choice of hubs adds nothing to re-planning."
    return ""


def _chosen_hubs(case: Case) -> str:
    """For a plan that is compared with nothing."""
    if not case.scenario.chooses_hubs:
        return ""
    names = list(case.open_hubs.values())
    return f"It has {words.count(len(names), 'hub')}: {words.listing(names, 6)}." if names else ""


def comparison_statement(baseline: Case, differences: Sequence[Difference]) -> Statement:
    """The finding about the cheapest alternative, or about the baseline if there is none."""
    leading = cheapest(differences)
    if leading is None:
        proof = proof_sentence(baseline.result) if baseline.result else "This is today's plan."
        return Statement(joined(_cost_sentence(baseline), _chosen_hubs(baseline)), proof)
    if leading.mismatch:
        return Statement(_cost_sentence(leading.case), mismatch_sentence(leading))
    peers = [d for d in differences if not d.mismatch and d.is_choice == leading.is_choice]
    standing = _standing(
        [d.case for d in peers], len(peers) < len(differences) and leading.is_choice
    )
    if leading.is_split:
        title, lead = split_statement(leading)
    else:
        title = f"{difference_title(leading)}. {moves_phrase(leading)}."
        against = "today" if baseline.is_today else f"“{baseline.name}”"
        lead = joined(f"Against {against}.", difference_proof(leading), _hubs_sentence(leading))
    is_unnamed = len(differences) > 1 and f"“{leading.case.name}”" not in title
    naming = f"This is “{leading.case.name}”." if is_unnamed else ""
    return Statement(title, joined(naming, standing, lead, changes_sentence(leading)))


def inputs_title(differences: Sequence[Difference]) -> str:
    """For differences from one baseline."""
    if len(differences) == 1 and (only := differences[0]).inputs:
        ways = "one way" if len(only.inputs) == 1 else f"{len(only.inputs):,} ways"
        return f"The inputs differ from “{only.baseline.name}” in {ways}. {moves_phrase(only)}"
    if any(difference.inputs for difference in differences):
        return f"How the inputs differ from “{differences[0].baseline.name}”"
    if any(difference.work.moved or difference.work.linehaul for difference in differences):
        return f"{SAME_INPUTS}; only the plan changes"
    return f"{SAME_INPUTS}, and so is the plan"


def uncertain_sentence(differences: Sequence[Difference]) -> str:
    """Empty when the sign of every change is proven."""
    steps = [difference.like_for_like for difference in differences if not difference.mismatch]
    if not (names := [step.case.name for step in steps if not step.claim.sign_is_certain]):
        return ""
    are_split = any(each.like_for_like is not each for each in differences)
    than = " than re-planning alone" if are_split else ""
    return f"Not yet certain whether it is dearer or cheaper{than}: {', '.join(names)}."


def against_today(case: Case, today: Today | None) -> Statement:
    title, lead = with_overloads(_against_today(case, today), case)
    return Statement(title, joined(lead, fitting_sentence(case)))


def _against_today(case: Case, today: Today | None) -> Statement:
    assert case.result is not None
    proof = proof_sentence(case.result)
    if today is None:
        cost = plan_cost_phrase(case)
        return Statement(joined(f"This plan costs {cost}.", _chosen_hubs(case)), proof)
    difference, breaches = Difference(today.plan, case, today), today.plan.priced.breaches
    broken = f"Today's plan breaks a rule: {breaches[0]}" if breaches else ""
    if difference.is_split:
        title, lead = split_statement(difference, "The change")
        return Statement(title, joined(lead, changes_sentence(difference), proof, broken))
    proof = joined(spread_sentence(difference), proof)
    title = f"Against today, this plan {cost_phrase(difference)}. {moves_phrase(difference)}."
    if certainty := certainty_sentence(difference):
        proof = joined(proof, certainty)
    elif case.priced.network.pools and (case.result.gap or 0.0) > WIDE_GAP:
        proof = joined(proof, "Pooled trunks leave wide gaps, so a cheaper plan may exist.")
    return Statement(
        title, joined(changes_sentence(difference), proof, _hubs_sentence(difference), broken)
    )


def against_parent(case: Case, parent: Case | None, still_solving: bool = False) -> Statement:
    """Both plans are solved, so the difference is that of the changes alone."""
    assert case.result is not None
    title = joined(f"This plan costs {plan_cost_phrase(case)}.", _chosen_hubs(case))
    lead = proof_sentence(case.result)
    if parent and not (difference := Difference(parent, case)).mismatch:
        title = f"{difference_title(difference, 'This')}. {differing_phrase(difference)}."
        against, work = f"Against “{parent.name}”.", ""
        if (moved := case.priced.offices_moved) is not None:
            against = f"Against “{parent.name}”, re-planned."
            work = f"From today's plan it makes {words.count(moved, 'move')}."
            work = _work_with_linehaul(case) or work
        lead = joined(against, difference_proof(difference), _hubs_sentence(difference), work)
    title = joined(title, overload_sentence(case))
    if still_solving:
        return Statement(f"So far: {title[0].lower()}{title[1:]}", f"Still solving. {lead}")
    return Statement(title, lead)


def _work_with_linehaul(case: Case) -> str:
    """From today's plan. Empty without a linehaul."""
    if not has_linehaul(case.scenario) or not (today := todays_case(TODAYS_PLAN, case.variant)):
        return ""
    if (work := Difference(today, case)).mismatch:
        return ""
    against = f"Against today's plan, it {cost_phrase(work)}."
    return joined(against, f"{moves_phrase(work)}.", changes_sentence(work))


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
    if before and before.running_cost and not (difference := Difference(before, repriced)).mismatch:
        against = "today" if before.is_today else f"“{before.name}”"
        if difference.inputs:
            fraction = difference.running_amount / before.running_cost
            change = f" ({words.percent(fraction, signed=True)} against {against})"
    cost = plan_cost_phrase(repriced, change)
    keeps = f"It keeps every rule, at {repriced.settings.money(repriced.running_cost)}."
    verb = "costs" if repriced.is_today else "would cost"
    return Statement(f"{repriced.name} {verb} {cost}.", f"{keeps} {advice}")


def two_plans_sentence(difference: Difference) -> str:
    if not (difference.moved or difference.linehaul):
        return "Both methods found this same plan."
    return f"The second plan {cost_phrase(difference)}. {differing_phrase(difference)}."


def _cost_sentence(case: Case) -> str:
    return f"“{case.name}” costs {plan_cost_phrase(case)}."


def _standing(alternatives: Sequence[Case], are_the_choices: bool) -> str:
    if len(alternatives) == 1:
        return ""
    ranking = Ranking.of([case.claim.times(-1) for case in alternatives])
    field = f"{len(alternatives)} alternatives{' that can be chosen' if are_the_choices else ''}"
    if any(case.investment for case in alternatives):
        field += ", one-off costs included"
    if ranking.rivals:
        rivals = _quoted(ranking.rivals + ranking.ties)
        return f"Among {field}, it is too close to call against {rivals}."
    if ranking.ties:
        return f"It ties with {_quoted(ranking.ties)} as the cheapest of {field}."
    return f"It is the cheapest of {field}."


def _quoted(names: Sequence[str]) -> str:
    return words.listing([f"“{name}”" for name in names])
