"""Plans, and what a method found out about them."""

import json
from collections.abc import Iterable
from dataclasses import asdict, dataclass, field, fields, replace
from typing import Any, Literal

from postscen.model.errors import refusal
from postscen.model.routes import Route
from postscen.model.scenario import Role

RESULT_VERSION = 1
AVERAGE_DAY_PLAN = "average_day_plan"  # a key of `details`, where the plan is for the days
OTHER_HUB_SETS = "other_hub_sets"  # likewise: the next best sets of open hubs that were tried
OPTIMAL_GAP = 1e-4
BOUND_TOLERANCE = 1e-6  # of a cost; HiGHS's own tolerances are a tenth of it

Status = Literal["optimal", "feasible", "infeasible", "unknown"]


@dataclass(frozen=True)
class Plan:
    """Hub ids by office id. An office appears only in the directions in which it has mail.

    Without a route, mail between two hubs goes direct on the usual tariff.
    """

    outbound: dict[str, str]
    inbound: dict[str, str]
    routes: tuple[Route, ...] = ()

    def __post_init__(self) -> None:
        object.__setattr__(self, "routes", tuple(map(Route.of, self.routes)))

    def stored(self) -> dict[str, Any]:
        """As JSON has it. `Plan(**stored)` reads it back."""
        routes = [route.stored() for route in self.routes]
        return {"outbound": dict(self.outbound), "inbound": dict(self.inbound), "routes": routes}

    def hubs(self, role: Role) -> dict[str, str]:
        return self.outbound if role == "outbound" else self.inbound


@dataclass(frozen=True)
class Breakdown:
    collection: float
    trunk: float
    delivery: float
    handling: float
    fixed: float
    overflow: float = 0.0
    moves: float = 0.0
    lateness: float = 0.0
    carbon: float = 0.0
    transfers: float = 0.0
    one_off: float = 0.0  # one period's share of the opening and closing costs

    @property
    def total(self) -> float:
        transport = self.collection + self.trunk + self.delivery
        rules = self.overflow + self.moves + self.lateness + self.carbon + self.transfers
        return transport + self.handling + self.fixed + rules + self.one_off


COST_PARTS = tuple(part.name for part in fields(Breakdown))
NOT_MODELLED = "not_modelled"  # an item of the actuals: what was spent outside all these parts
# Shown only where they cost something.
RULE_PARTS = ("overflow", "moves", "lateness", "carbon", "transfers", "one_off")


@dataclass(frozen=True)
class Progress:
    """The state of a solve. `plan` is set only when it is better than the last one reported."""

    seconds: float
    cost: float | None
    lower_bound: float | None
    plan: Plan | None = None

    @property
    def gap(self) -> float | None:
        return gap_between(self.cost, self.lower_bound)


@dataclass(frozen=True)
class ExtraCapacity:
    hub: str
    role: Role
    amount: float
    product: str = ""  # if it is for one product alone


@dataclass(frozen=True)
class Fix:
    """Extra capacity for a scenario that has no plan, and the best plan found with it."""

    aim: Literal["least", "cheapest"]
    extra_capacity: tuple[ExtraCapacity, ...]
    price: float  # of a unit of capacity
    cost: float  # of the plan, without that price
    lower_bound: float | None  # for "least" on `cost`; for "cheapest" on the `total` of any fix
    plan: Plan

    @property
    def added(self) -> float:
        return sum(extra.amount for extra in self.extra_capacity)

    @property
    def total(self) -> float:
        return self.cost + self.price * self.added

    @classmethod
    def from_stored(cls, content: dict[str, Any]) -> "Fix":
        extras = tuple(ExtraCapacity(**extra) for extra in content["extra_capacity"])
        return replace(cls(**content), extra_capacity=extras, plan=Plan(**content["plan"]))


@dataclass(frozen=True)
class Result:
    method: str
    status: Status
    stop_reason: str
    cost: float | None = None
    lower_bound: float | None = None
    seconds: float = 0.0
    breakdown: Breakdown | None = None
    plan: Plan | None = None
    reasons: tuple[str, ...] = ()  # why there is no plan, or which rules a priced plan breaks
    extra_capacity: tuple[ExtraCapacity, ...] = ()  # what would make room for a plan
    details: dict[str, Any] = field(default_factory=dict)
    offices_moved: int | None = None  # from the `current` plan, if there is one
    fixes: tuple[Fix, ...] = ()  # worked out only when capacity is given a price
    open_hubs: tuple[str, ...] | None = None  # their ids, if any hub is optional
    co2_kg: float | None = None  # if any tariff has emission factors
    on_time_share: float | None = None  # of the volume, if there is a promise

    @property
    def gap(self) -> float | None:
        """The plan is at most this fraction dearer than the best possible."""
        return gap_between(self.cost, self.lower_bound)

    def to_json(self) -> str:
        content = {"format_version": RESULT_VERSION, **asdict(self), "gap": self.gap}
        for stored, fix in zip(content["fixes"], self.fixes):
            stored["plan"] = fix.plan.stored()
        del content["plan"]  # the long part goes last
        content["plan"] = self.plan and self.plan.stored()
        return json.dumps(content, ensure_ascii=False, allow_nan=False, indent=1)

    @classmethod
    def from_json(cls, text: str) -> "Result":
        try:
            content = json.loads(text)
            version = content["format_version"]
            if version <= RESULT_VERSION:
                known = {f.name: content[f.name] for f in fields(cls) if f.name in content}
                known["breakdown"] = content["breakdown"] and Breakdown(**content["breakdown"])
                known["plan"] = content["plan"] and Plan(**content["plan"])
                known["reasons"] = tuple(content.get("reasons", ()))
                extras = content.get("extra_capacity", ())
                known["extra_capacity"] = tuple(ExtraCapacity(**extra) for extra in extras)
                known["fixes"] = tuple(map(Fix.from_stored, content.get("fixes", ())))
                if known.get("open_hubs") is not None:
                    known["open_hubs"] = tuple(known["open_hubs"])
                return cls(**known)
        except (ValueError, KeyError, TypeError) as error:
            raise refusal("result", f"unreadable ({error}). Use a file from --out.") from error
        raise refusal("result", f"format {version} is from a newer postscen. Upgrade to open it.")


class ProofError(RuntimeError):
    """A lower bound is above the cost of a plan, so the solver has a fault."""


def is_sound(bound: float, cost: float) -> bool:
    return bound <= cost * (1 + BOUND_TOLERANCE) + 1e-9


def check_bound(bound: float, cost: float) -> None:
    if not is_sound(bound, cost):
        raise ProofError(
            f"Internal error: a lower bound of {bound:.10g} is above a plan that costs "
            f"{cost:.10g}. Nothing is proven. Please report this, with the scenario."
        )


def best_bound(bounds: Iterable[float | None], cost: float | None) -> float | None:
    """The highest of several runs' bounds, for a plan of this cost. One that the plan refutes is
    no proof, and is left out."""
    known = [bound for bound in bounds if bound is not None]
    if cost is not None:
        known = [min(bound, cost) for bound in known if is_sound(bound, cost)]
    return max(known, default=None)


def gap_between(cost: float | None, lower_bound: float | None) -> float | None:
    if cost is None or lower_bound is None:
        return None
    if cost <= lower_bound:
        return 0.0
    return (cost - lower_bound) / lower_bound if lower_bound > 0 else None


def status_of(cost: float | None, lower_bound: float | None) -> Status:
    """The status that a plan's cost and a bound prove, short of infeasibility."""
    if cost is None:
        return "unknown"
    gap = gap_between(cost, lower_bound)
    return "optimal" if gap is not None and gap <= OPTIMAL_GAP else "feasible"
