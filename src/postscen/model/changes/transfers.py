"""Changes to the hubs that pass mail on between two others."""

from typing import Any, Literal

from postscen.model.changes.base import Amount, MisfitError, price_per_unit
from postscen.model.changes.hubs import HubChange
from postscen.model.scenario import Hub, Scenario


class SetTransferCost(HubChange):
    """A price allows transfers, and None ends them."""

    kind: Literal["set_transfer_cost"] = "set_transfer_cost"
    amount: Amount | None

    def edit(self, hub: Hub) -> dict[str, Any]:
        return {"transfer_cost": self.amount}

    def describe(self, scenario: Scenario) -> str:
        if self.amount is None:
            return f"{self.who(scenario)}: no transfers"
        return f"{self.who(scenario)}: transfers at {price_per_unit(scenario, self.amount)}"


class LimitTransfers(HubChange):
    kind: Literal["limit_transfers"] = "limit_transfers"
    capacity: Amount | None

    def apply(self, scenario: Scenario) -> Scenario:
        if all(hub.transfer_cost is None for hub in self.chosen(scenario)):
            where = self.who(scenario) if self.hubs else "any hub"
            raise MisfitError(f"transfers are not allowed at {where}. Give them a price first")
        return super().apply(scenario)

    def edit(self, hub: Hub) -> dict[str, Any]:
        return {"transfer_capacity": self.capacity}

    def describe(self, scenario: Scenario) -> str:
        if self.capacity is None:
            return f"{self.who(scenario)}: no limit on transfers"
        volume = scenario.settings.volume(self.capacity)
        return f"{self.who(scenario)}: transfers of at most {volume}"
