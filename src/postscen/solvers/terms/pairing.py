"""The rules that concern both directions of an office: one hub for both, and moves."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from postscen.model.costs.network import NO_HUB, network_of
from postscen.model.scenario import ROLES, Scenario
from postscen.solvers.milp.sparse_model import SparseModel
from postscen.solvers.problem.sides import LaneMasks, PlanArrays
from postscen.solvers.terms.term import PlanColumns, Term

ABSENT = -1  # the position of an office on a side where it has no mail


@dataclass(frozen=True)
class Pairing(Term):
    """Arrays are by side, and then by each office that has any mail."""

    joins_sides = True

    position: np.ndarray  # on that side
    today: np.ndarray  # NO_HUB where no hub would be a move
    tied: np.ndarray  # by office: whether it must use one hub for both
    move_cost: float
    max_moves: int  # the number of offices if there is no limit

    @classmethod
    def of(cls, scenario: Scenario, sides: list[np.ndarray]) -> "Pairing | None":
        """`sides` has each side's offices. None for a scenario with neither rule."""
        settings, network = scenario.settings, network_of(scenario)
        position = np.full((2, len(scenario.offices)), ABSENT)
        for side, offices in enumerate(sides):
            position[side, offices] = np.arange(len(offices))
        today = np.array([network.today[role] for role in ROLES])
        if not scenario.counts_moves:
            today[:] = NO_HUB
        tied = (position != ABSENT).all(0) & settings.same_hub
        if not tied.any() and (today == NO_HUB).all():
            return None
        with_mail = np.flatnonzero((position != ABSENT).any(0))
        limit = np.inf if settings.max_moves is None else settings.max_moves
        most = int(min(limit, len(with_mail)))
        arrays = (array.take(with_mail, -1) for array in (position, today, tied))
        return cls(*arrays, float(settings.move_cost), most)  # type: ignore[call-arg, arg-type]

    @classmethod
    def loose(cls, sides: list[np.ndarray]) -> "Pairing":
        """With neither rule, for a search that moves both sides at once."""
        offices = np.union1d(*sides)
        position = np.full((2, len(offices)), ABSENT)
        for side, with_mail in enumerate(sides):
            position[side, np.searchsorted(offices, with_mail)] = np.arange(len(with_mail))
        return cls(
            position,
            np.full(position.shape, NO_HUB),
            np.zeros(len(offices), bool),
            0.0,
            len(offices),
        )

    @property
    def limits_moves(self) -> bool:
        return self.max_moves < int((self.today != NO_HUB).any(0).sum())

    @cached_property
    def office_at(self) -> tuple[np.ndarray, np.ndarray]:
        """For each side, the office at each of its positions."""
        first, second = (row.argsort()[(row == ABSENT).sum() :] for row in self.position)
        return first, second

    def hubs(self, plan: PlanArrays) -> np.ndarray:
        """By side and office; NO_HUB where it has no mail."""
        return np.where(self.position == ABSENT, NO_HUB, [*map(np.take, plan, self.position)])

    def by_office(self, sides: Sequence[np.ndarray]) -> np.ndarray:
        """Each side's values by office, with zeros where it has no mail."""
        found = np.zeros((2, len(self.tied), *sides[0].shape[1:]), sides[0].dtype)
        for side, values in enumerate(sides):
            found[side, self.office_at[side]] = values
        return found

    def moves(self, plan: PlanArrays) -> int:
        return int(((self.today != NO_HUB) & (self.hubs(plan) != self.today)).any(0).sum())

    def allows(self, plan: PlanArrays) -> bool:
        outbound, inbound = self.hubs(plan)[:, self.tied]
        return bool((outbound == inbound).all()) and self.moves(plan) <= self.max_moves

    def cost(self, plan: PlanArrays) -> float:
        return self.move_cost * self.moves(plan)

    @property
    def most_cost(self) -> float:
        return self.move_cost * self.max_moves

    def prune(self, lanes: LaneMasks) -> None:
        self.tie(lanes)

    def among(self, hubs: np.ndarray) -> "Pairing":
        """`hubs` must include today's."""
        renumbered = np.searchsorted(hubs, self.today)
        return replace(self, today=np.where(self.today == NO_HUB, NO_HUB, renumbered))

    def without_costs(self) -> "Pairing | None":
        return replace(self, move_cost=0.0) if self.limits_moves or self.tied.any() else None

    def tie(self, lanes: LaneMasks, combine: np.ufunc = np.logical_and) -> None:
        """Gives each tied office the same lanes on both sides."""
        outbound, inbound = self.position[:, self.tied]
        lanes[0][outbound] = lanes[1][inbound] = combine(lanes[0][outbound], lanes[1][inbound])

    def todays_lanes(self, side: int, hubs: int) -> np.ndarray:
        """[position, hub]"""
        return self.today[side, self.office_at[side], None] == np.arange(hubs)

    def must_move(self, lanes: LaneMasks) -> np.ndarray:
        """By office: whether these lanes leave it no way to stay."""
        named = self.today != NO_HUB
        kept = np.array([lanes[side][self.position[side], self.today[side]] for side in (0, 1)])
        split = self.tied & named.all(0) & (self.today[0] != self.today[1])
        return (named & ~kept).any(0) | split

    def narrow(self, lanes: LaneMasks, opened: np.ndarray | None = None) -> bool:
        self.tie(lanes)
        moving = self.must_move(lanes)
        if self.limits_moves and moving.sum() == self.max_moves:
            for side, mask in enumerate(lanes):
                staying = (~moving & (self.today[side] != NO_HUB))[self.office_at[side]]
                mask[staying] &= self.todays_lanes(side, mask.shape[1])[staying]
            self.tie(lanes)
        return bool(moving.sum() <= self.max_moves)

    def add_to(self, model: SparseModel, columns: PlanColumns) -> None:
        lanes = columns.lanes
        outbound, inbound = (lanes[side][self.position[side, self.tied]] for side in (0, 1))
        used = (outbound >= 0) | (inbound >= 0)
        rows = model.add_rows(int(used.sum()), 0.0, 0.0)
        model.enter(rows, outbound[used], 1.0)
        model.enter(rows, inbound[used], -1.0)
        named = self.today != NO_HUB
        moved = model.add_columns(np.full(len(self.tied), self.move_cost), named.any(0))
        for side, offices in enumerate(map(np.flatnonzero, named)):
            rows = model.add_rows(len(offices), 1.0, np.inf)
            model.enter(rows, moved[offices], 1.0)
            model.enter(
                rows, lanes[side][self.position[side, offices], self.today[side, offices]], 1.0
            )
        model.enter(model.add_rows(1, -np.inf, self.max_moves), moved, 1.0)
