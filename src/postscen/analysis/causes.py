"""Why each office has another hub in one plan than in the other, as a chain of links."""

from dataclasses import dataclass
from typing import Literal, get_args
from weakref import WeakKeyDictionary

import numpy as np

from postscen.analysis.alternatives import Alternatives, movable_roles
from postscen.analysis.comparison import Difference
from postscen.analysis.tables import office_volumes
from postscen.model.scenario import Role

Forced = Literal[
    "closed",
    "role",
    "lock",
    "home",
    "lane",
    "same_hub",
    "max_moves",
    "route",
    "transfers",
    "max_closed",
]
Drawn = Literal["opened", "room", "cheaper"]
Cause = Literal[Forced, "dropped", "full", "closing_cost", Drawn, "none"]
CAUSES: tuple[Cause, ...] = get_args(Cause)
FORCED, DRAWN = get_args(Forced), get_args(Drawn)
MOST_EXPLAINED = 200  # offices, the largest first


@dataclass(frozen=True)
class Move:
    """Offices and hubs are given by id. The cause is found by taking this one move back."""

    office: str
    role: Role
    old: str
    new: str
    volume: float
    cause: Cause
    cost_of_going_back: float  # NaN where it cannot be priced

    @property
    def hub(self) -> str:
        """The hub that the cause is about, if any."""
        if self.cause in (*DRAWN, "closing_cost", "max_closed"):
            return self.new
        return self.old if self.cause in ("closed", "dropped", "role", "full") else ""


@dataclass(frozen=True)
class ChainLink:
    cause: Cause
    hub: str
    moves: list[Move]
    arrivals: list[Move]  # at a full hub, in the directions in which it lacks room


_explained = WeakKeyDictionary[Difference, list[Move]]()


def explained_moves(difference: Difference) -> list[Move]:
    if difference not in _explained:
        _explained[difference] = _largest_moves(difference)
    return _explained[difference]


def _largest_moves(difference: Difference) -> list[Move]:
    case = difference.case
    if not case.priced.priceable:
        return []
    volumes = office_volumes(case)
    offices = sorted(case.scenario.office_index[office] for office in difference.moved)
    offices.sort(key=lambda office: -volumes[office])
    return [move for office in offices[:MOST_EXPLAINED] for move in _moves_of(difference, office)]


def chain_of(difference: Difference) -> list[ChainLink]:
    """Forced moves come first. After them, a link follows the one that brings it about."""
    moves, groups = explained_moves(difference), dict[tuple[Cause, str], list[Move]]()
    for move in moves:
        groups.setdefault((move.cause, move.hub), []).append(move)
    waiting, chain = [], list[ChainLink]()
    for (cause, hub), members in groups.items():
        roles = {move.role for move in members if cause == "full"}
        arrivals = [move for move in moves if move.new == hub and move.role in roles]
        waiting.append(ChainLink(cause, hub, members, arrivals))
    entered, left = set[str](), set[str]()

    def turn(link: ChainLink) -> tuple[bool, bool, bool, float]:
        starts = link.cause in (*FORCED, "dropped", "opened") or (
            link.cause == "full" and not link.arrivals
        )
        follows = link.hub in {"full": entered, "room": left}.get(link.cause, ())
        return starts, follows, link.cause != "none", sum(move.volume for move in link.moves)

    while waiting:
        chain.append(link := max(waiting, key=turn))
        waiting.remove(link)
        entered |= {move.new for move in link.moves}
        left |= {move.old for move in link.moves}
    return chain


def _moves_of(difference: Difference, office: int) -> list[Move]:
    case, before = difference.case, difference.baseline.priced.plan
    key, moves = case.scenario.offices[office].id, []
    for roles in movable_roles(case, office):
        for role in roles:
            new = case.priced.plan.hubs(role)[key]
            if (old := before.hubs(role).get(key, new)) == new:
                continue
            was_split = len({before.hubs(direction).get(key, old) for direction in roles}) > 1
            cause, cost = _cause(difference, office, roles, (old, new), was_split)
            volume = float(case.priced.network.volume[role][office])
            moves.append(Move(key, role, old, new, volume, cause, cost))
    return moves


def _cause(
    difference: Difference,
    office: int,
    roles: tuple[Role, ...],
    hubs: tuple[str, str],
    was_split: bool,
) -> tuple[Cause, float]:
    case, (old, new) = difference.case, hubs
    if old not in case.open_hubs:
        hubs_now = (hub for hub in case.scenario.hubs if hub.id == old)
        is_by_choice = any(hub.status == "optional" for hub in hubs_now)
        return "dropped" if is_by_choice else "closed", np.nan
    if was_split:
        return "same_hub", np.nan
    back = Alternatives(case, office, roles).at(case.scenario.hub_index[old])
    cost = back.extra_cost if np.isfinite(back.extra_cost) else np.nan
    for rule in ("role", "lock", "home", "lane"):
        if rule in back.obstacles:
            return rule, cost
    if cost > difference.claim.noise >= cost - back.one_off:
        return "closing_cost", cost
    if cost > difference.claim.noise:
        return _attraction(difference, office, roles, new), cost
    for limit in ("full", "max_moves", "route", "transfers", "max_closed"):
        if limit in back.obstacles:
            return limit, cost
    return "none", cost


def _attraction(difference: Difference, office: int, roles: tuple[Role, ...], hub: str) -> Drawn:
    baseline = difference.baseline
    if hub not in baseline.open_hubs:
        return "opened"
    priced, at = baseline.priced, baseline.scenario.hub_index[hub]
    office = baseline.scenario.office_index[difference.case.scenario.offices[office].id]
    for role in roles:
        loads = priced.network.loads[role]
        joined = priced.daily_loads[role] + loads.volume[:, :, office, None]
        if loads.is_over(joined)[:, :, at].any():
            return "room"
    return "cheaper"
