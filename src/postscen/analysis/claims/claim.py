"""A figure with the range that is proven for it, and rankings of such figures."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import NamedTuple

from postscen.model.result import Result

ROUNDING = 1e-9  # of a cost: smaller differences come from the solver's margin for rounding


class Statement(NamedTuple):
    """A finding, and what qualifies it. The title has to be true when read alone."""

    title: str
    lead: str = ""

    def __str__(self) -> str:
        return joined(*self)


@dataclass(frozen=True)
class Claim:
    """`figure` is what the plans found give. With the best possible plans it would lie between
    `low` and `high`. There is no figure without a plan, and `low` is infinite if none exists."""

    subject: str
    figure: float | None = None
    low: float = 0.0
    high: float = math.inf
    noise: float = 0.0  # differences up to this size count as none

    @classmethod
    def of_cost(cls, subject: str, cost: float, lower_bound: float | None) -> "Claim":
        return cls(subject, cost, min(lower_bound or 0.0, cost), cost, ROUNDING * cost)

    @classmethod
    def of_run(cls, subject: str, result: Result | None) -> "Claim":
        """`result` is None for a run that failed or has not been made."""
        if result is None:
            return cls(subject)
        if result.status == "infeasible":
            return cls(subject, low=math.inf)
        if result.cost is None:
            return cls(subject, low=result.lower_bound or 0.0)
        return cls.of_cost(subject, result.cost, result.lower_bound)

    @property
    def is_impossible(self) -> bool:
        return self.figure is None and math.isinf(self.low) and self.low == self.high

    @property
    def is_unsettled(self) -> bool:
        """Whether there is neither a plan nor a proof that none exists."""
        return self.figure is None and not self.is_impossible

    @property
    def is_exact(self) -> bool:
        return self.high - self.low <= self.noise

    @property
    def sign_is_certain(self) -> bool:
        return not self.low < 0 < self.high

    def minus(self, baseline: "Claim") -> "Claim":
        """The baseline must have a plan."""
        assert baseline.figure is not None
        noise = max(self.noise, baseline.noise)

        def cleaned(value: float) -> float:
            return value if abs(value) > noise else 0.0

        figure = None if self.figure is None else cleaned(self.figure - baseline.figure)
        low, high = cleaned(self.low - baseline.high), cleaned(self.high - baseline.low)
        return Claim(self.subject, figure, low, high, noise)

    def without(self, amount: float) -> "Claim":
        """With a part taken out that is known exactly."""
        return self.minus(Claim("", amount, amount, amount)) if amount else self

    def times(self, factor: float) -> "Claim":
        figure = None if self.figure is None else self.figure * factor + 0.0
        low, high = sorted((self.low * factor + 0.0, self.high * factor + 0.0))
        return Claim(self.subject, figure, low, high, self.noise * abs(factor))

    def size(self) -> "Claim":
        """The figure without its sign."""
        figure = None if self.figure is None else abs(self.figure)
        least, most = sorted((abs(self.low), abs(self.high)))
        return replace(self, figure=figure, low=least if self.sign_is_certain else 0.0, high=most)


@dataclass(frozen=True)
class Ranking:
    """Which of the claims that have a figure has the highest, and how sure that is."""

    position: int  # of the leader among the claims
    ties: list[str]  # proven to be equal to it
    rivals: list[str]  # not proven to be equal or lower

    @classmethod
    def of(cls, claims: Sequence[Claim]) -> "Ranking":
        """At least one claim must have a figure."""
        figures = {n: claim.figure for n, claim in enumerate(claims) if claim.figure is not None}
        position = max(figures, key=figures.__getitem__)
        leader, ties, rivals = claims[position], [], []
        for other in (claims[n] for n in figures if n != position):
            if other.high < leader.low - max(leader.noise, other.noise):
                continue
            if leader.is_exact and other.is_exact:
                ties.append(other.subject)
            else:
                rivals.append(other.subject)
        return cls(position, ties, rivals)


def joined(*sentences: str) -> str:
    return " ".join(filter(None, sentences))
