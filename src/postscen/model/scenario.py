"""A postal network as its tables describe it. Everything here is frozen; edit with `replace`."""

from dataclasses import dataclass, field, fields, replace
from functools import cached_property
from typing import Any, Literal, NamedTuple

import numpy as np

from postscen.model import words
from postscen.model.history import History
from postscen.model.products import HubProduct, Product, ProductFlows, fitted_parts
from postscen.model.routes import Mode, Route
from postscen.model.schema.fingerprint import fingerprint_of
from postscen.model.tariff import Tariff

Leg = Literal["collection", "trunk", "delivery"]
Role = Literal["outbound", "inbound"]
HubStatus = Literal["open", "closed", "optional"]
PlanFor = Literal["flows", "days"]
LEGS: tuple[Leg, ...] = ("collection", "trunk", "delivery")
ROLES: tuple[Role, ...] = ("outbound", "inbound")
ACCESS_LEG: dict[Role, Leg] = {"outbound": "collection", "inbound": "delivery"}


@dataclass(frozen=True)
class Office:
    id: str
    name: str = ""
    lat: float | None = None
    lon: float | None = None
    x: float | None = None
    y: float | None = None

    @property
    def label(self) -> str:
        return self.name or self.id


@dataclass(frozen=True)
class Hub(Office):
    """A capacity of None is unlimited, and 0 means that the hub lacks the role."""

    outbound_capacity: float | None = None
    inbound_capacity: float | None = None
    handling_cost: float = 0.0
    fixed_cost: float = 0.0
    status: HubStatus = "open"
    overflow_cost: float | None = field(default=None, kw_only=True)  # None keeps capacities hard
    home_office: str = field(default="", kw_only=True)  # uses this hub while it is open
    dwell_hours: float = field(default=0.0, kw_only=True)
    open_today: bool | None = field(default=None, kw_only=True)  # see Scenario.is_open_today
    transfer_cost: float | None = field(default=None, kw_only=True)  # None allows no transfers
    transfer_capacity: float | None = field(default=None, kw_only=True)
    opening_cost: float = field(default=0.0, kw_only=True)  # once, if it is not open today
    closing_cost: float = field(default=0.0, kw_only=True)

    @property
    def transfers(self) -> bool:
        """Whether it can pass mail on between two other hubs."""
        has_room = self.status != "closed" and self.transfer_capacity != 0
        return has_room and self.transfer_cost is not None

    def capacity(self, role: Role) -> float:
        value = self.outbound_capacity if role == "outbound" else self.inbound_capacity
        return np.inf if value is None else value


class Lane(NamedTuple):
    """An exception to a leg's default distance, tariff, availability or time."""

    leg: Leg
    start: str
    end: str
    km: float | None = None
    tariff: str = ""
    allowed: bool = True
    hours: float | None = None


@dataclass(frozen=True)
class Assignment:
    """An office's hubs in the plan run today. A blank hub leaves that direction open."""

    office: str
    outbound_hub: str = ""
    inbound_hub: str = ""
    locked: bool = False

    def hub(self, role: Role) -> str:
        return self.outbound_hub if role == "outbound" else self.inbound_hub


@dataclass(frozen=True)
class Lock:
    """The hubs that an office must use. It says nothing about today. A blank hub is free."""

    office: str
    outbound_hub: str = ""
    inbound_hub: str = ""

    def hub(self, role: Role) -> str:
        return self.outbound_hub if role == "outbound" else self.inbound_hub


@dataclass(frozen=True)
class Actual:
    """What was really spent a period on one part of the breakdown. It changes no cost."""

    item: str
    cost: float


@dataclass(frozen=True)
class Postcodes:
    """The codes that start with `postcode`, `last_postcode` or anything between. They cost nothing.

    Where rows overlap, a code belongs to the narrowest.
    """

    office: str
    postcode: str
    last_postcode: str = ""


@dataclass(frozen=True)
class Settings:
    name: str = ""
    note: str = ""
    currency: str = ""
    unit: str = ""
    period: str = ""
    detour: float = 1.0
    max_collection_km: float | None = None
    max_trunk_km: float | None = None
    max_delivery_km: float | None = None
    same_hub: bool = field(default=False, kw_only=True)
    max_moves: int | None = field(default=None, kw_only=True)
    move_cost: float = field(default=0.0, kw_only=True)
    max_hubs: int | None = field(default=None, kw_only=True)
    promise_hours: float | None = field(default=None, kw_only=True)
    late_cost: float = field(default=0.0, kw_only=True)
    carbon_price: float = field(default=0.0, kw_only=True)  # for a tonne
    periods_per_year: float | None = field(default=None, kw_only=True)
    plan_for: PlanFor = field(default="flows", kw_only=True)
    max_fill: float = field(default=1.0, kw_only=True)  # of every hard capacity
    max_opened: int | None = field(default=None, kw_only=True)
    max_closed: int | None = field(default=None, kw_only=True)
    years: int | None = field(default=None, kw_only=True)
    discount_rate: float = field(default=0.0, kw_only=True)
    growth: float = field(default=0.0, kw_only=True)  # a year; only for the business case

    @property
    def one_off_share(self) -> float:
        """The part of a one-off cost that each period bears; 0 without the years."""
        if not (self.years and self.periods_per_year):
            return 0.0
        discounted = sum((1 + self.discount_rate) ** -y for y in range(1, int(self.years) + 1))
        return 1 / discounted / self.periods_per_year

    def max_km(self, leg: Leg) -> float:
        value = getattr(self, f"max_{leg}_km")
        return np.inf if value is None else value

    @property
    def unit_name(self) -> str:
        return self.unit or "units"

    def volume(self, value: float) -> str:
        return "unlimited" if np.isinf(value) else f"{words.number(value)} {self.unit_name}"

    def money(self, value: float) -> str:
        return f"{words.number(value)} {self.currency}".strip()

    def money_per_period(self, value: float) -> str:
        return self.money(value) + (f" per {self.period}" if self.period else "")


_RECORDS = (
    *("offices", "hubs", "tariffs", "lanes", "current", "locks", "products", "hub_products"),
    *("modes", "current_routes", "route_locks", "actuals", "postcodes"),
)


@dataclass(frozen=True, eq=False)
class Scenario:
    """`flows[a, b]` is the volume from `offices[a]` to `offices[b]`."""

    offices: tuple[Office, ...]
    hubs: tuple[Hub, ...]
    flows: np.ndarray
    tariffs: tuple[Tariff, ...]
    lanes: tuple[Lane, ...] = ()
    current: tuple[Assignment, ...] = ()
    settings: Settings = field(default_factory=Settings)
    locks: tuple[Lock, ...] = ()
    history: History | None = field(default=None, kw_only=True)
    product_flows: ProductFlows = field(default_factory=dict, kw_only=True)  # the parts of `flows`
    products: tuple[Product, ...] = field(default=(), kw_only=True)
    hub_products: tuple[HubProduct, ...] = field(default=(), kw_only=True)
    modes: tuple[Mode, ...] = field(default=(), kw_only=True)
    current_routes: tuple[Route, ...] = field(default=(), kw_only=True)
    route_locks: tuple[Route, ...] = field(default=(), kw_only=True)
    actuals: tuple[Actual, ...] = field(default=(), kw_only=True)
    postcodes: tuple[Postcodes, ...] = field(default=(), kw_only=True)

    def __post_init__(self) -> None:
        flows = np.ascontiguousarray(self.flows, float)
        if flows.flags.writeable:
            flows = flows + 0.0  # a private copy, without negative zeros
            flows.flags.writeable = False
        flows, parts = fitted_parts(flows, self.product_flows)
        object.__setattr__(self, "flows", flows)
        object.__setattr__(self, "product_flows", parts)
        for table in _RECORDS:
            object.__setattr__(self, table, tuple(getattr(self, table)))
        # Files have fleets in a table of their own, so only this order survives saving.
        object.__setattr__(self, "tariffs", tuple(sorted(self.tariffs, key=lambda t: t.is_fleet)))

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Scenario) and not self.differing_tables(other)

    def __hash__(self) -> int:
        return hash(self.fingerprint)

    def differing_tables(self, other: "Scenario") -> list[str]:
        return [
            name
            for name in (table.name for table in fields(self) if table.name != "product_flows")
            if not (
                self._has_flows_of(other)
                if name == "flows"
                else getattr(self, name) == getattr(other, name)
            )
        ]

    def _has_flows_of(self, other: "Scenario") -> bool:
        own, theirs = self.product_flows, other.product_flows
        if own.keys() != theirs.keys() or not np.array_equal(self.flows, other.flows):
            return False
        return all(np.array_equal(own[name], theirs[name]) for name in own)

    @property
    def planned_days(self) -> History | None:
        """The history, if one plan is to serve each of its days."""
        return self.history if self.settings.plan_for == "days" else None

    @property
    def planned_flows(self) -> np.ndarray:
        """What a plan carries in a period: the flows, or the mean of the days that it is for."""
        return self.planned_days.mean if self.planned_days else self.flows

    @property
    def planned_products(self) -> tuple[str, ...]:
        return self.planned_days.products if self.planned_days else tuple(self.product_flows)

    @property
    def product_names(self) -> list[str]:
        """All that the flows, the history or a table name."""
        named = (*self.product_flows, *(self.history.products if self.history else ()))
        return [*dict.fromkeys((*(product.id for product in self.products), *filter(None, named)))]

    def item_volume(self, product: str) -> float | None:
        return next((row.item_volume for row in self.products if row.id == product), None)

    def on_day(self, day: str) -> "Scenario":
        """With the flows of one day of the history."""
        assert self.history
        parts = dict(zip(self.history.products, self.history.by_product(day)))
        settings = replace(self.settings, plan_for="flows")
        flows = self.history.flows(day)
        # Days that name no products keep each flow's usual mix.
        return replace(
            self, flows=flows, product_flows=parts or self.product_flows, settings=settings
        )

    @property
    def name(self) -> str:
        return self.settings.name

    def named(self, name: str, note: str | None = None) -> "Scenario":
        note = self.settings.note if note is None else note
        return self.with_settings(name=name, note=note)

    def with_settings(self, **values: Any) -> "Scenario":
        return replace(self, settings=replace(self.settings, **values))

    @property
    def planar(self) -> bool:
        return self.offices[0].lat is None

    @property
    def counts_moves(self) -> bool:
        """Whether today's plan is an input, as moves away from it are limited or priced."""
        return self.settings.max_moves is not None or self.settings.move_cost > 0

    @property
    def has_co2(self) -> bool:
        return any(tariff.emits for tariff in self.tariffs)

    @property
    def prices_lateness(self) -> bool:
        return self.settings.promise_hours is not None and self.settings.late_cost > 0

    @property
    def chooses_hubs(self) -> bool:
        return any(hub.status == "optional" for hub in self.hubs)

    @property
    def chooses_routes(self) -> bool:
        """Whether a plan says more than each office's hubs."""
        return bool(self.modes or self.route_locks) or any(hub.transfers for hub in self.hubs)

    @property
    def has_one_off_costs(self) -> bool:
        return any(hub.opening_cost or hub.closing_cost for hub in self.hubs)

    @property
    def counts_openings(self) -> bool:
        """Whether today's hubs are an input, as opening or closing one is limited or priced."""
        limits = self.settings.max_opened, self.settings.max_closed
        return self.has_one_off_costs or limits != (None, None)

    @cached_property
    def hubs_used_today(self) -> frozenset[str]:
        sorting = {row.hub(role) for row in self.current for role in ROLES}
        return frozenset(sorting | {route.via for route in self.current_routes}) - {""}

    def is_open_today(self, hub: Hub) -> bool:
        if hub.open_today is None:
            return hub.id in self.hubs_used_today or hub.status == "open"
        return hub.open_today

    @cached_property
    def office_index(self) -> dict[str, int]:
        return {office.id: index for index, office in enumerate(self.offices)}

    @cached_property
    def hub_index(self) -> dict[str, int]:
        return {hub.id: index for index, hub in enumerate(self.hubs)}

    @cached_property
    def tariff_index(self) -> dict[str, int]:
        return {tariff.name: index for index, tariff in enumerate(self.tariffs)}

    @cached_property
    def binding_locks(self) -> tuple[Lock, ...]:
        """A lock for each bound office, from `locks` and the locked rows of `current`.

        The offices are in the order of `current`, and then of `locks`.
        """
        hubs: dict[str, dict[Role, str]] = {row.office: {} for row in self.current}
        rows: list[Assignment | Lock] = [row for row in self.current if row.locked]
        for row in (*rows, *self.locks):
            named = {role: row.hub(role) for role in ROLES if row.hub(role)}
            hubs.setdefault(row.office, {}).update(named)
        return tuple(
            Lock(office, named.get("outbound", ""), named.get("inbound", ""))
            for office, named in hubs.items()
            if named
        )

    @cached_property
    def fingerprint(self) -> str:
        """Equal for scenarios in which every plan has the same cost and feasibility."""
        return fingerprint_of(self)
