"""Which of the operating rules a scenario uses, by the names that they have in its files."""

from postscen.model import words
from postscen.model.network import network_of
from postscen.model.scenario import Scenario

RULE_TITLES = {
    "same_hub": "one hub for both directions",
    "max_moves": "a limit on moves",
    "move_cost": "a cost of moves",
    "overflow_cost": "overtime",
    "optional hubs": "hubs left to the solver",
    "max_hubs": "a limit on hubs",
    "home_office": "home offices",
    "pooled tariffs": "pooled trunk lanes",
    "late_cost": "a cost of late mail",
    "carbon_price": "a price of CO2",
}
RULES = tuple(RULE_TITLES)


def rules_in_use(scenario: Scenario) -> list[str]:
    """Only those that can make a difference: without today's plan, nobody moves."""
    settings, hubs = scenario.settings, scenario.hubs
    used = {
        "same_hub": settings.same_hub,
        "max_moves": settings.max_moves is not None and bool(scenario.current),
        "move_cost": settings.move_cost > 0 and bool(scenario.current),
        "overflow_cost": any(h.overflow_cost is not None and h.status != "closed" for h in hubs),
        "optional hubs": scenario.chooses_hubs,
        "max_hubs": settings.max_hubs is not None,
        "home_office": any(hub.home_office and hub.status != "closed" for hub in hubs),
        "pooled tariffs": any(t.pooled for t in scenario.tariffs) and network_of(scenario).pools,
        "late_cost": scenario.prices_lateness,
        "carbon_price": settings.carbon_price > 0 and scenario.has_co2,
    }
    return [rule for rule in RULES if used[rule]]


def rules_in_words(scenario: Scenario) -> list[str]:
    settings, hubs = scenario.settings, scenario.hubs
    soft = [hub.label for hub in hubs if hub.overflow_cost is not None and hub.status != "closed"]
    where = "every hub" if len(soft) == len(hubs) else words.listing(soft)
    most = words.count(int(settings.max_moves or 0), "office")
    optional = sum(hub.status == "optional" for hub in hubs)
    unit = settings.unit or "unit"
    sentences = {
        "same_hub": "Each office uses one hub for both directions.",
        "max_moves": f"At most {most} may leave today's hubs.",
        "move_cost": f"A move costs {settings.money_per_period(settings.move_cost)}.",
        "overflow_cost": f"Capacity may be passed, at a price, at {where}.",
        "optional hubs": f"The solver opens or closes {words.count(optional, 'optional hub')}.",
        "max_hubs": f"At most {words.count(int(settings.max_hubs or 0), 'hub')} may be open.",
        "home_office": "An open hub serves its home office.",
        "pooled tariffs": "Flows on a pooled trunk lane share its vehicles and its price.",
        "late_cost": f"Late mail costs {settings.money(settings.late_cost)} per {unit}.",
        "carbon_price": f"A tonne of CO2e costs {settings.money(settings.carbon_price)}.",
    }
    return [sentences[rule] for rule in rules_in_use(scenario)]
