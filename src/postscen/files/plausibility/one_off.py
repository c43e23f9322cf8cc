"""One-off costs that would never be paid, or that seem to be in thousands."""

from collections.abc import Iterator

from postscen.model import words
from postscen.model.scenario import Scenario


def one_off_doubts(scenario: Scenario) -> Iterator[str]:
    unstated = [hub for hub in scenario.hubs if hub.open_today is None]
    existing = [hub for hub in unstated if scenario.is_open_today(hub)]
    unbuilt = [hub for hub in unstated if not scenario.is_open_today(hub)]
    if names := [hub.label for hub in existing if hub.opening_cost and not hub.closing_cost]:
        yield (
            f"hubs, opening_cost: it is never paid for {words.listing(names)}, taken to be open "
            "today. For a site that is not built yet, enter the status optional, or no under "
            "open_today."
        )
    if names := [hub.label for hub in unbuilt if hub.closing_cost and not hub.opening_cost]:
        yield (
            f"hubs, closing_cost: it is never paid for {words.listing(names)}, taken not to be "
            "open today. For a hub that exists, enter yes under open_today."
        )
    if (scenario.settings.periods_per_year or 0) < 50:  # a month's running may well cost more
        return
    for column in ("opening_cost", "closing_cost"):
        priced = [hub for hub in scenario.hubs if getattr(hub, column)]
        if priced and all(getattr(hub, column) < hub.fixed_cost for hub in priced):
            amount, period = getattr(priced[0], column), scenario.settings.period or "period"
            yield (
                f"hubs, {column}: {words.exact(amount)} for {priced[0].label} is less than one "
                f"{period}'s fixed cost. If the column is in thousands or millions, say so in its "
                'heading, as in "(EUR m)".'
            )
