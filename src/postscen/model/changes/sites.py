"""Changes for choosing hubs: candidate sites, and a limit on their number."""

from dataclasses import replace
from statistics import median_high
from typing import Annotated, Any, Literal

import numpy as np
from pydantic import Field

from postscen.model import words
from postscen.model.changes.base import LATER, Amount, BaseChange, MisfitError, office_label
from postscen.model.changes.hubs import building_cost, usual_transfer_cost
from postscen.model.changes.product_rows import with_usual_rows
from postscen.model.costs.lanes import coordinates, distances
from postscen.model.costs.network import network_of
from postscen.model.scenario import Hub, Office, Scenario
from postscen.model.suggestions.spreading import with_usual_spreading

SAME_PLACE_KM = 1.0


def site_id(office: str) -> str:
    """The same in every list of changes, as it always means the same place."""
    return f"SITE-{office}"


def site_at(office: Office, **fields: Any) -> Hub:
    """An optional hub, which serves this office while it is open."""
    hub = Hub(**vars(office), **fields)
    return replace(
        hub, id=site_id(office.id), name=office.label, status="optional", home_office=office.id
    )


def offices_without_hub(scenario: Scenario) -> list[str]:
    """Their ids, the largest first."""
    km = distances(coordinates(scenario.offices), coordinates(scenario.hubs), scenario.planar)
    volume = network_of(scenario).volume
    order = np.argsort(-volume["outbound"] - volume["inbound"], kind="stable")
    ids = [scenario.offices[office].id for office in order[km[order].min(1) > SAME_PLACE_KM]]
    return [office for office in ids if site_id(office) not in scenario.hub_index]


class AddSites(BaseChange):
    kind: Literal["add_sites"] = "add_sites"
    offices: tuple[str, ...] = Field(min_length=1)
    capacity: Amount | None = None  # in each direction
    fixed_cost: Amount = 0.0
    handling_cost: Amount = 0.0
    opening_cost: Annotated[Amount, LATER] = 0.0

    def apply(self, scenario: Scenario) -> Scenario:
        for office in self.offices:
            name = office_label(scenario, office)
            if site_id(office) in scenario.hub_index:
                raise MisfitError(f"there is already a candidate site at {name}")
        capacities = dict.fromkeys(("outbound_capacity", "inbound_capacity"), self.capacity)
        costs = {"fixed_cost": self.fixed_cost, "handling_cost": self.handling_cost}
        costs["opening_cost"] = self.opening_cost
        transfers = {"transfer_cost": usual_transfer_cost(scenario)}
        costs["dwell_hours"] = median_high(hub.dwell_hours for hub in scenario.hubs)
        places = (scenario.offices[scenario.office_index[office]] for office in self.offices)
        sites = (site_at(place, **capacities, **costs, **transfers) for place in places)
        scenario = with_usual_spreading(replace(scenario, hubs=(*scenario.hubs, *sites)))
        return with_usual_rows(scenario, list(map(site_id, self.offices)), self.capacity is None)

    def describe(self, scenario: Scenario) -> str:
        settings, names = scenario.settings, [office_label(scenario, o) for o in self.offices]
        what = "Candidate site" if len(names) == 1 else "Candidate sites"
        terms = ["unlimited" if self.capacity is None else settings.volume(self.capacity)]
        terms.append(f"fixed cost {settings.money(self.fixed_cost)}")
        if self.handling_cost:
            terms.append(f"handling {settings.money(self.handling_cost)}")
        if (price := usual_transfer_cost(scenario)) is not None:
            terms.append(f"transfers at {settings.money(price)}")
        if self.opening_cost:
            terms.append(building_cost(scenario, self.opening_cost))
        return f"{what} at {words.listing(names, 3)}: {', '.join(terms)}"


class LimitHubs(BaseChange):
    kind: Literal["limit_hubs"] = "limit_hubs"
    most: int | None = Field(ge=0)

    def apply(self, scenario: Scenario) -> Scenario:
        return scenario.with_settings(max_hubs=self.most)

    def describe(self, scenario: Scenario) -> str:
        if self.most is None:
            return "No limit on hubs"
        return f"At most {words.count(self.most, 'hub')}"
