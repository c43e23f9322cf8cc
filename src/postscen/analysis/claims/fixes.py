"""What each way out of a scenario without a plan adds and costs."""

from postscen.analysis.claims.claim import Statement, joined
from postscen.analysis.claims.runs import extras_in_words, proof_phrase
from postscen.model import words
from postscen.model.result import Fix, Result, status_of
from postscen.model.scenario import Scenario, Settings


def fix_statement(scenario: Scenario, result: Result, fix: Fix) -> Statement:
    settings = scenario.settings
    price = f"{settings.money(fix.price)} per {settings.unit or 'unit'}"
    amount = settings.volume(words.rounded_up(fix.added))
    if fix.aim == "least":
        is_least = result.details.get("extra_capacity_is_least")
        title = f"{'The least capacity' if is_least else 'The least capacity found'}: {amount}"
        proof = f"The plan is {proof_phrase(fix.cost, fix.lower_bound)}."
    else:
        is_best = status_of(fix.total, fix.lower_bound) == "optimal"
        title = f"{'The cheapest' if is_best else 'The cheapest found'} at {price}: {amount}"
        proof = f"The cost with the capacity is {proof_phrase(fix.total, fix.lower_bound)}."
    largest_first = sorted(fix.extra_capacity, key=lambda extra: -extra.amount)
    return Statement(f"{title}.", joined(f"{extras_in_words(scenario, largest_first)}.", proof))


def fix_figures(fix: Fix, settings: Settings) -> dict[str, str]:
    per_period = f" per {settings.period}" if settings.period else ""
    return {
        f"The plan's cost{per_period}": settings.money(fix.cost),
        "With the capacity's price": settings.money(fix.total),
    }
