"""The depots that each hub keeps, gains and loses."""

from collections import defaultdict
from dataclasses import dataclass
from typing import Literal

from postscen.analysis.office_hubs import OfficeHubs
from postscen.model.scenario import ROLES, Role

Kind = Literal["joins", "stays", "leaves"]
_ONLY: dict[Role, str] = {"outbound": "the mail that it sends", "inbound": "the mail for it"}


@dataclass(frozen=True)
class Depot:
    """One depot as one hub sees it. Its two directions are apart only where they fare apart."""

    office: int
    kind: Kind
    other: str  # the name of the hub that it comes from or goes to; blank for a new depot
    roles: tuple[Role, ...]
    is_whole: bool  # whether those are all its directions

    @property
    def part(self) -> str:
        return "" if self.is_whole else f" (only {_ONLY[self.roles[0]]})"

    @property
    def change(self) -> str:
        joins = f"Joins from {self.other}" if self.other else "New"
        return {"joins": joins, "stays": "Stays", "leaves": f"Goes to {self.other}"}[self.kind]


def depots_by_hub(hubs: OfficeHubs) -> dict[str, list[Depot]]:
    """By the hub's id. Those that join come first. Without a plan for today, all stay."""
    found = defaultdict[str, list[Depot]](list)
    for office, (old, new) in enumerate(zip(hubs.old, hubs.new)):
        fates = defaultdict[tuple[str, Kind, str], list[Role]](list)
        for role in (role for role in ROLES if role in new):
            before, after = old.get(role, "") if hubs.today else new[role], new[role]
            if before == after:
                fates[after, "stays", ""].append(role)
                continue
            fates[after, "joins", hubs.hub_names.get(before, "")].append(role)
            if before:
                fates[before, "leaves", hubs.hub_names[after]].append(role)
        for (hub, kind, other), roles in fates.items():
            found[hub].append(Depot(office, kind, other, tuple(roles), len(roles) == len(new)))
    names = hubs.case.office_names
    for depots in found.values():
        depots.sort(key=lambda depot: (depot.kind != "joins", names[depot.office]))
    return found


def depot_count(depots: list[Depot], *kinds: Kind) -> int:
    return len({depot.office for depot in depots if depot.kind in kinds})
