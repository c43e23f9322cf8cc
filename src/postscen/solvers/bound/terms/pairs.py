"""The bound's terms for one hub in both directions, and for moves.

An office's two sides are joined like a flow. It pays p(i, j) − κ[s,i] − κ'[s,j], where p is
infinite if a tied office has two hubs, and otherwise the price of a move if it makes one. κ is
added to the cost of the office's lanes. A limit on moves raises their price.
"""

from typing import NamedTuple

import numpy as np

from postscen.model.costs.network import NO_HUB
from postscen.solvers.bound.relaxation import Relaxation
from postscen.solvers.bound.state import SideState
from postscen.solvers.bound.term import OfficeTerm
from postscen.solvers.kernels.simd import HUGE
from postscen.solvers.problem.problem import Problem
from postscen.solvers.problem.sides import SIDES
from postscen.solvers.terms.pairing import ABSENT

LARGEST_LOGIT = 30.0


class _Pairs(NamedTuple):
    pair: np.ndarray  # κ
    move_price: np.ndarray  # one number, for a limit on moves; only the inbound side's is used


class PairsTerm(OfficeTerm[_Pairs]):
    @staticmethod
    def applies_to(problem: Problem) -> bool:
        return problem.pairing is not None

    def __init__(self, relaxation: Relaxation) -> None:
        assert relaxation.problem.pairing
        pairing, hubs = relaxation.problem.pairing, relaxation.problem.hub_count
        params, flow_weights = (
            relaxation.params.pair_prices,
            [f.weight_sum for f in relaxation.flows],
        )
        self.relaxation, self.pairing, offices = relaxation, pairing, pairing.office_at
        flows = np.where(
            pairing.position == ABSENT, 0.0, [*map(np.take, flow_weights, pairing.position)]
        )
        factor = np.where(pairing.tied, params.tied_weight, params.move_weight)
        weight = factor * flows.mean(0) + params.least_weight
        self._whole_weight = 1 + flows.sum(0) + weight
        weight[(pairing.position == ABSENT).any(0)] = 0.0
        self.weight = [weight[order] for order in offices]
        self._twin = [pairing.position[1 - side, order] for side, order in enumerate(offices)]
        self._tied = [pairing.tied[order] for order in offices]
        today = pairing.today[:, :, None]
        moves = (today != NO_HUB) & (today != np.arange(hubs))  # [side, office, hub]
        moves[:, pairing.tied] = moves[:, pairing.tied].any(0)
        self._moves = [moves[side, order] for side, order in enumerate(offices)]

    def begin(self, side: int, value: np.ndarray) -> _Pairs:
        return _Pairs(np.zeros(value.shape), np.zeros(1))

    def message(self, side: int, states: list[SideState], temperature: float) -> np.ndarray:
        """What each lane is worth to the office's other direction."""
        lanes = self.relaxation.hubs.balanced(1 - side)
        message = self._least_offers(side, states, lanes, temperature)
        # A lane that the other direction has not listed gets the message of the top lane.
        known = message < HUGE / 2
        top = np.where(known, states[side].share, -np.inf).argmax(1)[:, None]
        return np.where(known, message, np.take_along_axis(message, top, 1))

    def absorb(self, side: int, state: SideState, message: np.ndarray, chosen: np.ndarray) -> None:
        shifts = np.where(chosen, state.multipliers.shift[:, : len(message)].T, 0.0)
        self.of(state).pair[:] = message + self.weight[side][:, None] * shifts

    def proof_costs(self, side: int, states: list[SideState]) -> tuple[np.ndarray, np.ndarray]:
        """The least over all of this side's live lanes leaves no pair paying less than 0."""
        other = self._least_offers(1 - side, states, self.relaxation.live[side], 0.0)
        return self.of(states[side]).pair, other

    def proof_parts(self, states: list[SideState]) -> np.ndarray:
        return -self.of(states[1]).move_price * self.pairing.max_moves

    def _least_offers(
        self, side: int, states: list[SideState], lanes: np.ndarray, temperature: float
    ) -> np.ndarray:
        """[s, i]: the soft minimum of p(i, j) − κ'[s,j] over the other side's `lanes`.

        A tied office's hub that is not among those lanes gets HUGE.
        """
        tied, twin = self._tied[side], self._twin[side]
        price = self.of(states[1]).move_price[0] + self.pairing.move_cost
        offers = np.where(lanes, -self.of(states[1 - side]).pair, HUGE)[twin]
        message = offers + price * self._moves[side]
        if not tied.all():
            staying, moving, softness = self._other_side(side, offers, temperature)
            either = _soft_minimum(np.c_[staying, moving], softness)
            unmoved = _soft_minimum(np.c_[staying, moving + price], softness)
            untied = np.where(self._moves[side], either[:, None] + price, unmoved[:, None])
            message = np.where(tied[:, None], message, untied)
        return message

    def step(self, temperature: float) -> None:
        """Moves the price towards that at which the expected number of moves meets the limit.

        The inbound side has just been updated, so its shares are the pairs' too.
        """
        pairing, relaxation = self.pairing, self.relaxation
        if not pairing.limits_moves:
            return
        outbound, inbound = map(self.of, relaxation.state)
        price, staying_shares = inbound.move_price[0], [self._staying_shares(s) for s in SIDES]
        offers = np.where(relaxation.hubs.balanced(0), -outbound.pair, HUGE)[self._twin[1]]
        staying, moving, softness = self._other_side(1, offers, temperature)
        odds = (moving + price + pairing.move_cost - staying) / softness
        stays = np.empty(len(pairing.tied))
        stays[pairing.office_at[0]] = staying_shares[0]
        stays[pairing.office_at[1]] = staying_shares[1] * np.where(self._tied[1], 1, _sigmoid(odds))
        stays = stays.clip(1e-13, 1 - 1e-13)
        logits, sharpness = np.log(1 / stays - 1), 1 / self._whole_weight
        steps = np.linspace(-1, 1, 21) * relaxation.params.pair_prices.longest_step
        expected = _sigmoid(logits - steps[:, None] * sharpness).sum(1)
        step = np.interp(-pairing.max_moves, -expected, steps)
        inbound.move_price[0] = max(0.0, price + float(step) * temperature)

    def _staying_shares(self, side: int) -> np.ndarray:
        """By office: the part of its listed lanes' shares that is no move."""
        shares = np.where(self.relaxation.listed[side], self.relaxation.state[side].share, -HUGE)
        odds = np.exp(shares - shares.max(1, keepdims=True))
        return odds.sum(1, where=~self._moves[side]) / odds.sum(1)

    def _other_side(
        self, side: int, offers: np.ndarray, temperature: float
    ) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
        """The best offers of the other side's lanes that are no move, and that are one."""
        twin = self._twin[side]
        moves, alone = self._moves[1 - side][twin], twin == ABSENT
        softness = self.weight[side] * temperature + 1 / HUGE
        staying = _soft_minimum(np.where(moves, HUGE, offers), softness)
        moving = _soft_minimum(np.where(moves, offers, HUGE), softness)
        return np.where(alone, 0.0, staying), np.where(alone, HUGE, moving), softness


def _soft_minimum(values: np.ndarray, softness: np.ndarray) -> np.ndarray:
    least = values.min(1)
    distance = np.minimum((values - least[:, None]) / softness[:, None], LARGEST_LOGIT)
    return least - softness * np.log(np.exp(-distance).sum(1))


def _sigmoid(logits: np.ndarray) -> np.ndarray:
    return 1 / (1 + np.exp(-logits.clip(-LARGEST_LOGIT, LARGEST_LOGIT)))
