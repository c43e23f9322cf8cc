"""The rules of the model. Pricing, alternatives, risk, diagnosis and reports loop over them."""

from postscen.model.rules.capacity import Capacity, EveryDay, MaxFill, Overtime, ProductLimits
from postscen.model.rules.lanes import LastBands, Pooling
from postscen.model.rules.linehaul import (
    Fleets,
    Modes,
    RouteLocks,
    RoutesOnOffer,
    TransferCapacity,
    Transfers,
)
from postscen.model.rules.moves import MoveCost, MoveLimit
from postscen.model.rules.offices import Homes, Locks, SameHub
from postscen.model.rules.one_off import ClosingLimit, OneOffCosts, OpeningLimit
from postscen.model.rules.rule import Rule
from postscen.model.rules.service import Carbon, Lateness
from postscen.model.rules.sites import HubLimit, OptionalHubs
from postscen.model.scenario import Scenario

RULES: tuple[Rule, ...] = (
    *(Capacity(), LastBands(), Locks()),
    *(EveryDay(), MaxFill(), ProductLimits()),
    *(SameHub(), MoveLimit(), MoveCost(), Overtime()),
    *(OptionalHubs(), Homes(), HubLimit(), OneOffCosts(), OpeningLimit(), ClosingLimit()),
    *(Pooling(), Lateness(), Carbon()),
    *(Fleets(), Modes(), Transfers(), TransferCapacity(), RoutesOnOffer(), RouteLocks()),
)


def rules_in_use(scenario: Scenario) -> list[Rule]:
    return [rule for rule in RULES if rule.is_used(scenario)]
