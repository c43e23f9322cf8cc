"""What a director can do with a comparison: the decision, the work and the risk."""

from postscen.analysis.case import Case
from postscen.analysis.choices import Choice, Decision, Effort
from postscen.analysis.claims.amounts import at_least, recurring
from postscen.analysis.claims.chosen_hubs import saves_without_changes
from postscen.analysis.claims.claim import joined
from postscen.analysis.claims.differences import capitalised, change_name
from postscen.analysis.claims.linehaul import linehaul_steps
from postscen.analysis.claims.one_off import after_share_sentence
from postscen.analysis.claims.risk import risk_sentence
from postscen.analysis.comparison import Difference
from postscen.analysis.inputs import only_sites_differ
from postscen.analysis.running_lanes import has_linehaul
from postscen.model import words

MOST_NAMED = 3


def advice(decision: Decision, leading: Case) -> list[str]:
    """The risk is that of the plan advised, or without one that of `leading`."""
    winner, subject = decision.winner, f"“{leading.name}”" if decision.differences else "this plan"
    risky, subject = (winner.case, "the plan advised") if winner else (leading, subject)
    if bet := _best_bet(decision):
        risky, subject = bet.case, "that plan"
    points = {
        "Not a choice": events_sentence(decision),
        "Decide": decision_sentence(decision),
        "Do": work_sentence(decision),
        "Risk": risk_sentence(risky, subject),
    }
    return [f"{heading}: {sentence}" for heading, sentence in points.items() if sentence]


def events_sentence(decision: Decision) -> str:
    if not (names := [f"“{case.name}”" for case in decision.events]):
        return ""
    verb = "changes" if len(names) == 1 else "change"
    return f"{words.listing(names)} {verb} volumes, prices or times, which happen to an operator."


def decision_sentence(decision: Decision) -> str:
    """Amounts are the near end of the proven range, so they hold for the best plans too."""
    if decision.awaits_replanning:
        return "Nothing yet. Today's network has to be re-planned first, to compare with."
    today, winner = decision.today, decision.winner
    if decision.cheapest is None or (today is None and len(decision.choices) < 2):
        return ""
    scope = ""
    if today and not decision.is_for_today:
        scope = f"This is at the volumes and prices of “{decision.baseline.name}”."
    elif today and decision.events:
        scope = "This is at today's volumes and prices."
    broken = ""
    if today and decision.is_for_today and today.plan.breaks_rules:
        broken = "Today's plan breaks a rule, so it cannot be kept."
    if winner is None:
        verdict = _unsettled(decision)
    else:
        verdict = joined(_recommendation(decision, winner), _price_of_next(decision, winner))
    cases = [choice.case for choice in decision.choices]
    one_offs = after_share_sentence(cases, "The costs compared")
    return joined(verdict, one_offs, _credit(decision), broken, scope)


def _credit(decision: Decision) -> str:
    """Adopting a scenario must not read as advice for a change that adds nothing to its hubs."""
    choice = advised(decision)
    if choice is None or choice.effort != Effort.CHANGE:
        return ""
    if not (step := _own_step(decision, choice)).mixes_in_hub_choice:
        return ""
    if saves_without_changes(step):
        return f"The saving of “{choice.case.name}” needs only its plan, and none of its changes."
    return f"The saving of “{choice.case.name}” includes that of the solver's choice of hubs."


def _own_step(decision: Decision, choice: Choice) -> Difference:
    return Difference(decision.baseline, choice.case, decision.today).like_for_like


def advised(decision: Decision) -> Choice | None:
    """The plan whose work the advice lists."""
    return decision.winner or _best_bet(decision)


def work_sentence(decision: Decision) -> str:
    """From today's plan to the plan advised, or to the best bet."""
    if bet := _best_bet(decision):
        steps = _steps(decision, bet)
        return f"For {_title(bet)}, {steps[0].lower()}{steps[1:]}"
    winner = decision.winner
    if winner is None or (decision.today is None and winner.effort == Effort.BASELINE):
        return ""
    return _steps(decision, winner)


def _best_bet(decision: Decision) -> Choice | None:
    """The cheapest plan found, where it surely beats today's and no proof picks a winner. A
    linehaul's gaps seldom close, so waiting for one would mean no advice at all."""
    best = decision.cheapest
    if best is None or decision.winner or decision.awaits_replanning:
        return None
    kept = decision.choices[0]
    beats_today = decision.is_for_today and kept.effort == Effort.KEEP and best is not kept
    return best if beats_today and has_linehaul(best.case.scenario) else None


def _steps(decision: Decision, winner: Choice) -> str:
    start = decision.today.plan if decision.today else decision.baseline
    work = Difference(start, winner.case)
    steps = [
        f"{verb} {words.listing(names, MOST_NAMED + 1)}"
        for verb, names in (("open", work.opened), ("close", work.closed))
        if names
    ]
    circumstances = start if decision.is_for_today else decision.baseline
    if not only_sites_differ(circumstances.scenario, winner.case.scenario):
        verb = "optionally set" if saves_without_changes(_own_step(decision, winner)) else "set"
        steps.append(f"{verb} the capacities and rules of “{winner.case.name}”")
    if decision.today is None:
        what = "the offices and the linehaul" if work.linehaul else "the offices"
        steps.append(f"route {what} as in “{winner.case.name}”")
    elif moved := len(work.moved):
        largest = words.listing(list(work.moved_table()["Office"][:MOST_NAMED]))
        many = f"{moved:,} offices, the largest being " if moved > MOST_NAMED else ""
        steps.append(f"re-route {many}{largest}")
    if decision.today and (in_linehaul := linehaul_steps(work.linehaul)):
        steps += [in_linehaul] if work.moved else ["move no office", in_linehaul]
    if not steps:
        return "Nothing. Every office keeps its hubs."
    return f"{capitalised('; '.join(steps))}."


def _recommendation(decision: Decision, winner: Choice) -> str:
    case = winner.case
    if winner.effort == Effort.KEEP:
        return "Keep today's plan: no cheaper choice has been found."
    action = "Re-plan today's network" if winner.effort == Effort.REPLAN else f"Adopt “{case.name}”"
    easier = [choice for choice in decision.choices if choice.effort < winner.effort]
    if not easier:
        action = action if decision.today else f"Stay with “{case.name}”"
        return f"{action}: no cheaper choice has been found."
    best = min(easier, key=lambda choice: (choice.case.claim.low, -choice.effort))
    saving = at_least(best.case.claim.low - case.cost, case.settings)
    if case.investment:
        rest = "if the other costs of switching are less than it saves"
        return f"{action} {rest} against {_title(best)}: at least {saving}."
    if best.effort == Effort.KEEP:
        return f"{action} if switching costs less than the saving: at least {saving}."
    return f"{action} if that costs less than it saves against {_title(best)}: at least {saving}."


def _price_of_next(decision: Decision, winner: Choice) -> str:
    """What the cheapest change would have to bring in, where no change wins."""
    changes = [choice.case for choice in decision.choices if choice.effort == Effort.CHANGE]
    if winner.effort == Effort.CHANGE or not changes:
        return ""
    case = min(changes, key=lambda change: change.cost)
    if (extra := case.claim.low - winner.case.cost) <= case.claim.noise:
        return ""
    amount = at_least(extra, case.settings)
    name = f"“{case.name}”"
    if len(changes) == 1:
        name = capitalised(change_name(Difference(winner.case, case, decision.today)))
    return f"{name} pays only if it brings in at least {amount}, in other ways."


def _unsettled(decision: Decision) -> str:
    assert decision.cheapest is not None
    contenders = sorted([decision.cheapest, *decision.rivals], key=lambda choice: choice.effort)
    names = words.listing([_title(choice) for choice in contenders])
    caveat = f"Cost does not settle the choice between {names} yet."
    if bet := _best_bet(decision):
        margin = min(rival.case.cost for rival in decision.rivals) - bet.case.cost
        if margin > bet.case.claim.noise:
            by = f"{recurring(margin, bet.case.settings)}, which a longer search could reverse"
            caveat += f" In the plans found, {_title(bet)} is ahead by {by}."
    kept = decision.choices[0]
    saving = kept.case.cost - max(choice.case.cost for choice in contenders)
    if kept.effort != Effort.KEEP or saving <= kept.case.claim.noise:
        return caveat
    amount = at_least(saving, kept.case.settings)
    return f"{caveat} Each saves at least {amount} against today's plan."


def _title(choice: Choice) -> str:
    titles = {Effort.KEEP: "today's plan", Effort.REPLAN: "re-planning alone"}
    return titles.get(choice.effort, f"“{choice.case.name}”")


def figures_title(decision: Decision, plans: int) -> str:
    """For the table of all plans. Less mail costs less, but is no choice."""
    if decision.cheapest is None or len(decision.choices) < 2 or not decision.is_for_today:
        return f"What each of the {plans} plans costs"
    name = decision.cheapest.case.name
    title = f"Of the plans found that can be chosen, none costs less than “{name}”"
    return title if decision.winner else f"{title}, but its lead is not proven"
