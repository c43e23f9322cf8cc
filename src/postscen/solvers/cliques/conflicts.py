"""Which hubs cannot be used together, and the ways to settle that.

If the offices at the start of a barred trunk write to those at its end, one end is idle. Where all
offices write to each other, but not to themselves, there is one exception: the same office may be
alone at both ends. A *role* is a hub in one direction, and a set of roles is the bits of a number.
"""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from postscen.solvers.problem.problem import Problem
from postscen.solvers.problem.sides import SIDES, LaneMasks


class Roles(NamedTuple):
    """Those that the writers may use. Other offices may use any."""

    free: int
    single: int = 0  # for one writer at most
    needs: tuple[int, ...] = ()  # a plan that uses no role of one of these sets belongs elsewhere


class Conflicts:
    def __init__(
        self, problem: Problem, writers: LaneMasks, has_exceptions: bool, is_tied: bool
    ) -> None:
        """`writers` are each side's offices that all write to each other. With `is_tied`, a hub's
        two roles count as one."""
        self.problem, self.writers, self.is_tied = problem, writers, is_tied
        self.has_exceptions = has_exceptions and not is_tied
        usable = np.array([s.allowed[own].any(0) for s, own in zip(problem.sides, writers)])
        barred = problem.barred_trunks & np.outer(usable[0], usable[1])
        if is_tied:
            table, roles = barred | barred.T, usable[0] | usable[1]
            np.fill_diagonal(table, False)  # one office alone needs no trunk to its own hub
        else:
            none = np.zeros_like(barred)
            table, roles = np.block([[none, barred], [barred.T, none]]), usable.ravel()
        self._rivals = [_number(row) for row in table]
        self.all = Roles(_number(roles))

    @classmethod
    def for_proof(cls, problem: Problem) -> "Conflicts | None":
        """Every plan is in one of its cliques. None if too few offices write to each other."""
        if not can_take_floors(problem):
            return None
        writers = _all_writing(problem)
        shares = (side.mail @ own / side.mail.sum() for side, own in zip(problem.sides, writers))
        if min(shares) < problem.params.cliques.least_writing:
            return None
        flows = problem.trunks[0].volume[:, : len(writers[1])][np.ix_(*writers)]
        first, second = (side.offices[own] for side, own in zip(problem.sides, writers))
        pairing = problem.pairing
        is_tied = bool(pairing and pairing.tied.any()) and set(first) == set(second)
        return cls(problem, writers, has_exceptions=not flows.all(), is_tied=is_tied)

    @classmethod
    def for_search(cls, problem: Problem, is_tied: bool) -> "Conflicts":
        """As if all offices wrote to each other and to themselves."""
        first, second = (np.ones(len(side.mail), bool) for side in problem.sides)
        return cls(problem, (first, second), has_exceptions=False, is_tied=is_tied)

    def hubs(self, roles: int) -> np.ndarray:
        """[side, hub]"""
        count = self.problem.hub_count
        bits = np.frombuffer(roles.to_bytes(count // 4 + 1, "little"), np.uint8)
        flags = np.unpackbits(bits, count=2 * count, bitorder="little").view(bool).reshape(2, count)
        return flags[[0, 0]] if self.is_tied else flags

    def lanes(self, roles: int) -> LaneMasks:
        hubs, sides = self.hubs(roles), self.problem.sides
        first, second = (sides[s].allowed & (hubs[s] | ~self.writers[s][:, None]) for s in SIDES)
        return first, second

    def branches(self, roles: Roles) -> list[Roles] | None:
        """Between them they hold all its plans. None for a clique, which has no conflict left."""
        free, single, needs = roles
        counts = [((self._rivals[role] & free).bit_count(), role) for role in _members(free)]
        if not counts or not max(counts)[0]:
            return None
        role = max(counts)[1]
        rivals, others = self._rivals[role] & free, free & ~(1 << role)
        found = [Roles(others, single, (*needs, rivals)), Roles(free & ~rivals, single, needs)]
        for rival in _members(rivals if self.has_exceptions else 0):
            both = 1 << role | 1 << rival
            found.append(Roles(others & ~rivals & ~self._rivals[rival], single | both, needs))
        return [one for one in found if all(need & (one.free | one.single) for need in one.needs)]


def can_take_floors(problem: Problem) -> bool:
    work = len(problem.sides[1].mail) * problem.hub_count**2
    return work <= problem.params.cliques.most_floor_work


def _all_writing(problem: Problem) -> LaneMasks:
    """Drops the office that lacks most flows for its volume, until none lacks any but its own."""
    sides = problem.sides
    lacking = problem.trunks[0].volume[:, : len(sides[1].mail)] == 0
    lacking &= sides[0].offices[:, None] != sides[1].offices
    kept = np.ones(len(sides[0].mail), bool), np.ones(len(sides[1].mail), bool)
    counts = [lacking.sum(1), lacking.sum(0)]
    while counts[0][kept[0]].any():
        worst = [counts[s] * kept[s] / sides[s].mail for s in SIDES]
        side = int(worst[1].max() > worst[0].max())
        office = int(worst[side].argmax())
        kept[side][office] = False
        counts[1 - side] -= lacking[:, office] if side else lacking[office]
    return kept


def _number(flags: np.ndarray) -> int:
    return int.from_bytes(np.packbits(flags, bitorder="little").tobytes(), "little")


def _members(roles: int) -> Iterator[int]:
    while roles:
        lowest = roles & -roles
        yield lowest.bit_length() - 1
        roles ^= lowest
