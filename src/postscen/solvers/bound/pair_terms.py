"""The bound's terms for one hub in both directions, and for moves.

An office's two sides are joined like a flow. It pays p(i, j) − κ[s,i] − κ'[s,j], where p is
infinite if a tied office has two hubs, and otherwise the price of a move if it makes one. κ is
added to the cost of the office's lanes. A limit on moves raises their price.
"""

import numpy as np

from postscen.model.costs.network import NO_HUB
from postscen.solvers.kernels.simd import HUGE
from postscen.solvers.pairing import ABSENT, Pairing

TIED_WEIGHT, MOVE_WEIGHT = 1.0, 0.5  # of the temperature, beside that of the office's flows
LEAST_WEIGHT = 0.2
LONGEST_PRICE_STEP = 10  # temperatures
LARGEST_LOGIT = 30.0


class PairTerms:
    def __init__(self, pairing: Pairing, flow_weights: list[np.ndarray], hubs: int) -> None:
        self.pairing, offices = pairing, pairing.office_at
        flows = np.where(
            pairing.position == ABSENT, 0.0, [*map(np.take, flow_weights, pairing.position)]
        )
        weight = np.where(pairing.tied, TIED_WEIGHT, MOVE_WEIGHT) * flows.mean(0) + LEAST_WEIGHT
        self._whole_weight = 1 + flows.sum(0) + weight
        weight[(pairing.position == ABSENT).any(0)] = 0.0
        self.weight = [weight[order] for order in offices]
        self._twin = [pairing.position[1 - side, order] for side, order in enumerate(offices)]
        self._tied = [pairing.tied[order] for order in offices]
        today = pairing.today[:, :, None]
        moves = (today != NO_HUB) & (today != np.arange(hubs))  # [side, office, hub]
        moves[:, pairing.tied] = moves[:, pairing.tied].any(0)
        self._moves = [moves[side, order] for side, order in enumerate(offices)]

    def message(
        self, side: int, other: np.ndarray, lanes: np.ndarray, price: float, temperature: float
    ) -> np.ndarray:
        """[s, i]: the soft minimum of p(i, j) − κ'[s,j] over the other side's `lanes`.

        `other` is κ'. A tied office's hub that is not among those lanes gets HUGE.
        """
        tied, twin = self._tied[side], self._twin[side]
        price += self.pairing.move_cost
        offers = np.where(lanes, -other, HUGE)[twin]
        message = offers + price * self._moves[side]
        if not tied.all():
            staying, moving, softness = self._other_side(side, offers, temperature)
            either = _soft_minimum(np.c_[staying, moving], softness)
            at_home = _soft_minimum(np.c_[staying, moving + price], softness)
            untied = np.where(self._moves[side], either[:, None] + price, at_home[:, None])
            message = np.where(tied[:, None], message, untied)
        return message

    def constant(self, price: float) -> float:
        return -price * self.pairing.max_moves

    def next_price(
        self,
        price: float,
        staying_shares: list[np.ndarray],
        outbound: np.ndarray,
        lanes: np.ndarray,
        temperature: float,
    ) -> float:
        """The price at which the expected number of moves would meet the limit.

        The inbound side has just been updated, so its shares are the pairs' too. `outbound` is the
        other side's κ, on its `lanes`.
        """
        pairing = self.pairing
        offers = np.where(lanes, -outbound, HUGE)[self._twin[1]]
        staying, moving, softness = self._other_side(1, offers, temperature)
        odds = (moving + price + pairing.move_cost - staying) / softness
        stays = np.empty(len(pairing.tied))
        stays[pairing.office_at[0]] = staying_shares[0]
        stays[pairing.office_at[1]] = staying_shares[1] * np.where(self._tied[1], 1, _sigmoid(odds))
        stays = stays.clip(1e-13, 1 - 1e-13)
        logits, sharpness = np.log(1 / stays - 1), 1 / self._whole_weight
        steps = np.linspace(-LONGEST_PRICE_STEP, LONGEST_PRICE_STEP, 21)
        expected = _sigmoid(logits - steps[:, None] * sharpness).sum(1)
        step = np.interp(-pairing.max_moves, -expected, steps)
        return max(0.0, price + float(step) * temperature)

    def staying_shares(self, side: int, shares: np.ndarray, lanes: np.ndarray) -> np.ndarray:
        """By office: the part of its `lanes`' shares, given as logarithms, that is no move."""
        shares = np.where(lanes, shares, -HUGE)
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
