"""Each office's hubs in a plan, beside those that it has today."""

from dataclasses import dataclass
from functools import cached_property

import pandas as pd

from postscen.analysis.case import Case, names_by_id
from postscen.analysis.far_offices import far_offices
from postscen.model.costs.network import NO_HUB
from postscen.model.scenario import ROLES, Role

Hubs = dict[Role, str]  # one office's, by id; a direction without mail is left out


@dataclass(frozen=True, eq=False)
class OfficeHubs:
    """Each list is by the case's offices. `today` may be on a network with other places."""

    case: Case
    today: Case | None

    @cached_property
    def hub_names(self) -> dict[str, str]:
        earlier = {hub.id: hub for hub in self.today.scenario.hubs} if self.today else {}
        return names_by_id([*(earlier | {hub.id: hub for hub in self.case.scenario.hubs}).values()])

    @cached_property
    def new(self) -> list[Hubs]:
        ids, hubs = list(self.case.scenario.hub_index), self.case.priced.hub
        return [
            {role: ids[hubs[role][office]] for role in ROLES if hubs[role][office] != NO_HUB}
            for office in range(len(self.case.scenario.offices))
        ]

    @cached_property
    def old(self) -> list[Hubs]:
        plans = {role: self.today.priced.plan.hubs(role) if self.today else {} for role in ROLES}
        return [
            {role: plan[office] for role, plan in plans.items() if office in plan}
            for office in self.case.scenario.office_index
        ]

    @cached_property
    def moves(self) -> list[bool]:
        return [
            any(old.get(role, hub) != hub for role, hub in new.items())
            for old, new in zip(self.old, self.new)
        ]

    def in_words(self, hubs: Hubs) -> str:
        if len(set(hubs.values())) > 1:
            return ", ".join(f"{self.hub_names[hub]} ({role})" for role, hub in hubs.items())
        return next((self.hub_names[hub] for hub in hubs.values()), "")

    def table(self) -> pd.DataFrame:
        """The offices that move come first."""
        case, volume = self.case, self.case.priced.network.volume
        table = pd.DataFrame(
            {"Office": case.office_names, "Office id": list(case.scenario.office_index)}
            | self._hub_columns()
        )
        if self.today:
            table["Moves"] = ["yes" if moves else "" for moves in self.moves]
        table["Sent"], table["Received"] = volume["outbound"], volume["inbound"]
        nearer: list[Hubs] = [{} for _ in self.new]
        for far in far_offices(case):
            nearer[far.office] |= dict.fromkeys(far.roles, case.scenario.hubs[far.nearer].id)
        if any(nearer):
            table["Goes far past"] = list(map(self.in_words, nearer))
        order = sorted(table.index, key=lambda office: not self.moves[office])
        return table.loc[order].reset_index(drop=True)

    def _hub_columns(self) -> dict[str, list[str]]:
        if self.case.settings.same_hub:
            plans = {"Today's hub": self.old, "New hub": self.new} if self.today else {}
            return {
                title: list(map(self.in_words, plan))
                for title, plan in (plans or {"Hub": self.new}).items()
            }
        whens = {"today": self.old, "new": self.new} if self.today else {"hub": self.new}
        return {
            f"{role.capitalize()} {when}": [self.hub_names.get(h.get(role, ""), "") for h in plan]
            for role in ROLES
            for when, plan in whens.items()
        }
