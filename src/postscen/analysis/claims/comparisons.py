"""How cases compare: with a baseline, with today, and with each other."""

from collections.abc import Sequence

from postscen.analysis.case import Case
from postscen.analysis.claims.claim import Claim, Ranking, Statement, joined
from postscen.analysis.claims.labels import SAME_INPUTS
from postscen.analysis.claims.runs import proof_sentence
from postscen.analysis.comparison import Difference, cheapest
from postscen.model import words
from postscen.model.scenario import Settings


def change_phrase(amount: float, baseline_cost: float, settings: Settings) -> str:
    if amount == 0:
        return "costs the same"
    period = f" per {settings.period}" if settings.period else ""
    share = f" ({words.percent(amount / baseline_cost, signed=True)})" if baseline_cost else ""
    return f"costs {settings.money(abs(amount))} {'more' if amount > 0 else 'less'}{period}{share}"


def cost_phrase(difference: Difference) -> str:
    return change_phrase(difference.amount, difference.baseline.cost, difference.case.settings)


def moves_phrase(difference: Difference) -> str:
    moved = len(difference.moved)
    if not moved:
        return "No office moves"
    return "1 office moves" if moved == 1 else f"{moved:,} offices move"


def _counted_moves(difference: Difference) -> str:
    """The rules count moves from today's plan, which the baseline's need not be."""
    moved = difference.case.priced.offices_moved
    if not difference.case.scenario.counts_moves or moved in (None, len(difference.moved)):
        return ""
    return f"Against today's plan it makes {words.count(moved or 0, 'move')}."


def range_sentence(claim: Claim, settings: Settings) -> str:
    """For a difference in cost. The ends are rounded outwards."""
    if claim.is_exact:
        return "This difference is exact."
    if not claim.sign_is_certain:
        less, more = (settings.money(words.rounded_up(end)) for end in (-claim.low, claim.high))
        return (
            "The difference is not yet certain: with the best possible plans it lies between "
            f"{less} less and {more} more."
        )
    kind, size = "extra cost" if claim.high > 0 else "saving", claim.size()
    least = words.number(words.rounded_down(size.low))
    most = settings.money(words.rounded_up(size.high))
    return f"The {kind} is proven to lie between {least} and {most}."


def difference_proof(difference: Difference) -> str:
    return mismatch_sentence(difference) or range_sentence(
        difference.claim, difference.case.settings
    )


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
    return f"{subject} {cost_phrase(difference)}"


def comparison_statement(baseline: Case, differences: Sequence[Difference]) -> Statement:
    """The finding about the cheapest alternative, or about the baseline if there is none."""
    leading = cheapest(differences)
    if leading is None:
        proof = proof_sentence(baseline.result) if baseline.result else "This is today's plan."
        return Statement(_cost_sentence(baseline), proof)
    if leading.mismatch:
        return Statement(_cost_sentence(leading.case), mismatch_sentence(leading))
    title = f"{difference_title(leading)}. {moves_phrase(leading)}."
    alternatives = [difference.case for difference in differences if not difference.mismatch]
    return Statement(
        title,
        joined(
            _standing(baseline, alternatives), difference_proof(leading), _counted_moves(leading)
        ),
    )


def inputs_title(differences: Sequence[Difference]) -> str:
    """For differences from one baseline."""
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
        return Statement(f"This plan costs {case.settings.money_per_period(case.cost)}.", proof)
    difference = Difference(today, case)
    title = f"Against today, this plan {cost_phrase(difference)}. {moves_phrase(difference)}."
    broken = f"Today's plan breaks a rule: {today.priced.breaches[0]}" if today.breaks_rules else ""
    return Statement(title, joined(proof, old_plan_sentence(difference), broken))


def old_plan_sentence(difference: Difference) -> str:
    """Empty unless the inputs differ and the baseline's plan still works."""
    if not difference.inputs or difference.mismatch or difference.old_plan_cost is None:
        return ""
    cost = difference.case.settings.money_per_period(difference.old_plan_cost)
    return f"{difference.old_plan_name} would cost {cost}."


def against_parent(case: Case, parent: Case | None, still_solving: bool = False) -> Statement:
    assert case.result is not None
    title = f"This plan costs {case.settings.money_per_period(case.cost)}."
    lead = proof_sentence(case.result)
    if parent and not (difference := Difference(parent, case)).mismatch:
        subject = "This" if difference.claim.sign_is_certain else "The plan found"
        title = f"{subject} {cost_phrase(difference)}. {moves_phrase(difference)}."
        lead = joined(
            f"Against “{parent.name}”.", difference_proof(difference), _counted_moves(difference)
        )
    if still_solving:
        return Statement(f"So far: {title[0].lower()}{title[1:]}", f"Still solving. {lead}")
    return Statement(title, lead)


def repricing_statement(repriced: Case, before: Case | None) -> Statement:
    """An earlier plan at the present inputs. One that breaks a rule gets no cost: it would use a
    closed hub, or capacity that is not there, without paying for it."""
    advice = "Re-solve to find the best plan."
    if breaches := repriced.priced.breaches:
        more = f"And {len(breaches) - 3} more." if len(breaches) > 3 else ""
        verdict = "breaks a rule" if repriced.is_today else "no longer works"
        return Statement(f"{repriced.name} {verdict}.", joined(*breaches[:3], more, advice))
    change = ""
    if before and before.cost and not (difference := Difference(before, repriced)).mismatch:
        against = "today" if before.is_today else f"“{before.name}”"
        if difference.inputs:
            change = f" ({words.percent(difference.fraction, signed=True)} against {against})"
    cost = repriced.settings.money_per_period(repriced.cost)
    verb = "costs" if repriced.is_today else "would cost"
    return Statement(f"{repriced.name} {verb} {cost}{change}.", f"It keeps every rule. {advice}")


def two_plans_sentence(difference: Difference) -> str:
    return f"The second plan {cost_phrase(difference)}. {moves_phrase(difference)}."


def _cost_sentence(case: Case) -> str:
    return f"“{case.name}” costs {case.settings.money_per_period(case.cost)}."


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
