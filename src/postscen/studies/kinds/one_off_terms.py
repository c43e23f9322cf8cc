"""What a study says of the one-off costs and the two limits behind its figures."""

from postscen.analysis.claims.claim import joined
from postscen.model.rules.one_off import ClosingLimit, OpeningLimit
from postscen.model.scenario import Scenario


def one_off_terms(scenario: Scenario) -> str:
    rules = (rule for rule in (OpeningLimit(), ClosingLimit()) if rule.is_used(scenario))
    return joined(share_note(scenario), *(rule.sentence(scenario) for rule in rules))


def share_note(scenario: Scenario) -> str:
    if not scenario.has_one_off_costs:
        return ""
    period = scenario.settings.period or "period"
    return f"The figures include one {period}'s share of any building and closing costs."
