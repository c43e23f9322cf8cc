"""What a study's what-ifs show together, however many of them have an answer.

`extras` are the what-ifs' costs less the scenario's own. A what-if has an answer once it has a plan
or a proof that none exists.
"""

from collections.abc import Mapping, Sequence
from dataclasses import replace

from postscen.analysis.claims.amounts import at_most, recurring
from postscen.analysis.claims.claim import Claim, Ranking, Statement, joined
from postscen.analysis.claims.differences import range_sentence
from postscen.analysis.claims.runs import extra_capacity_suffices
from postscen.model import words
from postscen.model.result import Result
from postscen.model.scenario import Scenario, Settings

NO_ANSWER = "No what-if has an answer yet."
NO_PLAN_FOUND = "No plan was found in the time allowed. One may still exist."


def outage_statement(
    extras: Sequence[Claim], settings: Settings, rules: Mapping[str, Sequence[str]]
) -> Statement:
    """`rules` are those in the way, by each hub without which there is no plan."""
    lost_by_rules: dict[str, list[str]] = {}
    for hub in _impossible(extras):
        given = f", given {words.listing(rules[hub], 5)}" if rules[hub] else ""
        lost_by_rules.setdefault(given, []).append(hub)
    opening = joined(
        *(
            f"No plan exists without {words.listing(lost, last='or')}{given}."
            for given, lost in lost_by_rules.items()
        )
    )
    priced = _priced(extras)
    if not priced:
        return _finish(opening or NO_ANSWER, extras)
    scope = _scope(extras, "hubs")
    if all(extra.low <= 0 for extra in priced):
        most = max(extra.high for extra in priced)
        effect = f"at most {at_most(most, settings)}" if most > 0 else "no cost"
        return _finish(
            joined(opening, _scoped(scope, f"losing any one hub adds {effect}.")), extras
        )
    ranking = Ranking.of(priced)
    top = priced[ranking.position]
    amount = recurring(top.figure or 0.0, settings)
    finding = _scoped(scope, f"losing {top.subject} costs most{_hedge(ranking)}: {amount}.")
    return _finish(joined(opening, finding), extras, ranking, range_sentence(top, settings))


def outage_map_title(extras: Sequence[Claim]) -> str:
    harmful = sum(extra.low > 0 for extra in extras)
    effect = "add cost or leave no plan" if _impossible(extras) else "add cost"
    return f"At {harmful} of {words.count(len(extras), 'hub')}, an outage is proven to {effect}"


def capacity_statement(
    extras: Sequence[Claim], added: Sequence[float], step: float, settings: Settings
) -> Statement:
    """`extras` has a claim for every hub whose limit could matter, and `added` its enlargement."""
    if not extras:
        title = "More capacity would save nothing."
        return Statement(title, "Every open hub could already take all the mail.")
    priced = _priced(extras)
    if not priced:
        return _finish(NO_ANSWER, extras)
    scope = _scope(extras, "hubs")
    if all(extra.high >= 0 for extra in priced):
        most = max(-extra.low for extra in priced)
        effect = f"at most {at_most(most, settings)}" if most > 0 else "nothing"
        finding = f"enlarging any one hub by {words.percent(step)} saves {effect}."
        return _finish(_scoped(scope, finding), extras)
    ranking = Ranking.of([extra.times(-1 / amount) for extra, amount in zip(extras, added)])
    top, room = extras[ranking.position], settings.volume(added[ranking.position])
    saving = f"{room} more saves {recurring(-(top.figure or 0.0), settings)}"
    finding = f"capacity pays most at {top.subject}{_hedge(ranking)}: {saving}."
    basis = f"Hubs are ranked by the saving per {settings.unit or 'unit'} added."
    return _finish(
        _scoped(scope, finding), extras, ranking, joined(range_sentence(top, settings), basis)
    )


def sensitivity_statement(extras: Sequence[Claim], settings: Settings) -> Statement:
    lost = _impossible(extras)
    opening = f"No plan exists at {words.listing(lost, last='or')}." if lost else ""
    priced = _priced(extras)
    if not priced:
        return _finish(opening or NO_ANSWER, extras)
    scope, sizes = _scope(extras, "what-ifs"), [extra.size() for extra in priced]
    if all(size.low == 0 for size in sizes):
        most = max(size.high for size in sizes)
        effect = f" by more than {at_most(most, settings)}" if most > 0 else ""
        finding = f"no what-if changes the cost{effect}."
        return _finish(joined(opening, _scoped(scope, finding)), extras)
    ranking = Ranking.of(sizes)
    top = priced[ranking.position]
    amount = top.figure or 0.0
    effect = f"{'adds' if amount > 0 else 'saves'} {recurring(abs(amount), settings)}"
    finding = _scoped(scope, f"{top.subject} matters most{_hedge(ranking)}: it {effect}.")
    return _finish(joined(opening, finding), extras, ranking, range_sentence(top, settings))


def sweep_statement(costs: Sequence[Claim], settings: Settings) -> Statement:
    lost = _impossible(costs)
    closing = f"No plan exists at {len(lost)} of {len(costs)} points." if lost else ""
    priced = _priced(costs)
    if not priced:
        return _finish(closing or NO_ANSWER, costs)
    figures = [cost.figure or 0.0 for cost in priced]
    least = words.rough(min(figures))
    most = recurring(max(figures), replace(settings, periods_per_year=None))
    span = f"is {most}" if least == words.rough(max(figures)) else f"runs from {least} to {most}"
    scope = ""
    if any(cost.is_unsettled for cost in costs):
        scope = f"At the {words.count(len(priced), 'point')} with a plan"
    proof = "Each cost is exact."
    if not all(cost.is_exact for cost in priced):
        widest = words.rounded_up(max(cost.high - cost.low for cost in priced))
        proof = f"Each cost is proven to be at most {settings.money(widest)} above the best."
    return _finish(joined(_scoped(scope, f"cost {span}."), closing), costs, proof=proof)


def no_baseline_statement(baseline: Claim, costs: Sequence[Claim]) -> Statement:
    title = "No plan has been found for the scenario itself, so there is nothing to compare with."
    if baseline.is_impossible:
        title = "No plan exists for the scenario itself, so there is nothing to compare with."
    possible = [cost.subject for cost in _priced(costs)]
    return Statement(title, f"A plan exists for {words.listing(possible)}." if possible else "")


def rank_notes(ranked: Sequence[Claim]) -> list[str]:
    """For claims in order, highest first: where each is not proven to be above the later ones."""
    notes = []
    for position, claim in enumerate(ranked):
        if claim.figure is None:
            notes.append("")
        else:
            notes.append(_rivalry(Ranking.of(ranked[position:])))
    return notes


def missing_figure_label(scenario: Scenario, result: Result | None) -> str:
    """What a chart shows for a what-if that ended without a plan."""
    if result is None:
        return "failed"
    if result.status != "infeasible":
        return "no plan found in time"
    if not result.extra_capacity or not extra_capacity_suffices(scenario, result):
        return "no plan exists"
    missing = words.rounded_up(sum(extra.amount for extra in result.extra_capacity))
    limit = "" if result.details.get("extra_capacity_is_least") else "at most "
    return f"no plan exists: {limit}{scenario.settings.volume(missing)} short"


def _priced(claims: Sequence[Claim]) -> list[Claim]:
    return [claim for claim in claims if claim.figure is not None]


def _impossible(claims: Sequence[Claim]) -> list[str]:
    return [claim.subject for claim in claims if claim.is_impossible]


def _scope(claims: Sequence[Claim], noun: str) -> str:
    """Limits a finding to the what-ifs that have a plan, unless all have."""
    if any(claim.is_unsettled for claim in claims):
        return f"Of the {noun} with a figure so far"
    return "Of the rest" if _impossible(claims) else ""


def _scoped(scope: str, finding: str) -> str:
    return f"{scope}, {finding}" if scope else finding[0].upper() + finding[1:]


def _hedge(ranking: Ranking) -> str:
    return " in the plans found" if ranking.rivals else ""


def _rivalry(ranking: Ranking) -> str:
    ties, rivals = (words.listing(names, 3) for names in (ranking.ties, ranking.rivals))
    return joined(
        f"It ties with {ties}." if ties else "",
        f"Too close to call against {rivals}." if rivals else "",
    )


def _finish(
    title: str, claims: Sequence[Claim], ranking: Ranking | None = None, proof: str = ""
) -> Statement:
    waiting = [claim.subject for claim in claims if claim.is_unsettled]
    unsettled = f"No answer yet for {words.listing(waiting, 3)}." if waiting else ""
    return Statement(title, joined(_rivalry(ranking) if ranking else "", unsettled, proof))


def range_label(low: float, high: float) -> str:
    ends = words.rounded_down(low), words.rounded_up(high)
    return f"proven: {' to '.join(map(words.number, ends))}"
