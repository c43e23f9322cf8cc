"""One plan as tables. The Cost column of each breakdown sums to the plan's cost."""

from dataclasses import dataclass

import numpy as np
import pandas as pd

from postscen.analysis.bands import band_name as band_name
from postscen.analysis.bands import band_rows
from postscen.analysis.bands import consignments as consignments
from postscen.analysis.bands import periods_of as periods_of
from postscen.analysis.case import Case
from postscen.analysis.parts import ONE_OFF_SHARE, part_title
from postscen.analysis.running_lanes import RunningLanes, has_linehaul, mode_name
from postscen.model.costs.linehaul import DIRECT
from postscen.model.costs.network import NO_HUB
from postscen.model.costs.placement import Placement
from postscen.model.result import COST_PARTS, RULE_PARTS
from postscen.model.scenario import ACCESS_LEG, LEGS, ROLES, Leg, Role
from postscen.model.tariff import SLACK

# What the numbers in a column measure; screens and files add the unit and format from this.
MONEY = {"Cost", "Difference", "At least", "At most", "Lower bound", "First round", "Saving"}
MONEY |= {"Transport", "Standing cost", "Single hub cost", "Extra cost", "Cost of going back"}
MONEY |= {"Re-planning alone", "The change itself", "Single plan cost", "Daily gain"}
MONEY |= {"Cost over the days", "Model", "Actual", "Variance"}
MONEY |= {"Running cost", "One-off cost", "Saving so far", "One-off cost so far"}
MONEY |= {"The change and the choice of hubs"}
MONEY |= {part_title(part) for part in COST_PARTS}
VOLUME = {"Volume", "Sent", "Received", "Sent late", "Received late", "Missing capacity", "Added"}
VOLUME |= {"Off its main hub", "Load", "Capacity", "Usual load", "Busiest day's load"}
VOLUME |= {"Transfer load", "Transfer capacity"}
VOLUME |= {f"{role.capitalize()} {what}" for role in ROLES for what in ("load", "capacity")}
SHARE = {"Outbound use", "Inbound use", "Fullest hub use", "Change", "Gap", "Above best"}
SHARE |= {
    "Off by",
    "Average fill",
    "Peak fill",
    "Fill",
    "Transfer use",
    "Share of volume",
    "Share of items",
    "Load factor",
    "On time",
    "Gap to best bound",
}
CO2 = "CO2e, kg"


@dataclass(frozen=True)
class KeyFigures:
    cost: float  # of running, as is the next
    cost_per_unit: float
    volume_km: float
    average_km: float
    fullest_hub: str  # empty when no hub has a limit
    fullest_use: float


def key_figures(case: Case) -> KeyFigures:
    network, volume = case.priced.network, float(case.scenario.planned_flows.sum())
    volume_km = float((case.trunk_volume * network.lanes["trunk"].km).sum())
    for role in ROLES:
        km = network.lanes[ACCESS_LEG[role]].km[case.access_lanes(role)]
        volume_km += float(km @ network.volume[role][case.served(role)])
    use = np.nan_to_num(hub_use(case))
    fullest = case.hub_names[int(use.argmax())] if use.any() else ""
    cost = case.running_cost
    per_unit, average = (value / volume if volume else 0.0 for value in (cost, volume_km))
    return KeyFigures(cost, per_unit, volume_km, average, fullest, float(use.max()))


def hub_use(case: Case) -> np.ndarray:
    """Each hub's highest load over a capacity, on any day planned for; NaN with no limit."""
    sorting = np.fmax(*(_use(case, role) for role in ROLES))
    return np.asarray(np.fmax(sorting, transfer_fill(case.priced).max(0)))


def transfer_fill(placed: Placement) -> np.ndarray:
    """[day, hub]: what it passes on, over its capacity for that; NaN with no limit."""
    capacity = placed.network.linehaul.transfer_capacity
    is_limited = (capacity > 0) & np.isfinite(capacity) & placed.open
    return np.asarray(placed.daily_transfers / np.where(is_limited, capacity, np.nan))


def passes_on_too_much(placed: Placement) -> np.ndarray:
    """[day, hub]"""
    limit = placed.network.linehaul.transfer_limit
    return np.asarray(placed.daily_transfers > limit * (1 + SLACK))


def _use(case: Case, role: Role) -> np.ndarray:
    return np.asarray(np.fmax.reduce(case.priced.fill(role), (0, 1)))


def handling_by_office(case: Case, role: Role) -> np.ndarray:
    loads = case.priced.network.loads[role]
    return np.asarray((loads.mean * loads.handling[:, case.priced.hub[role]]).sum(0))


def plan_table(case: Case) -> pd.DataFrame:
    columns: dict[str, object] = {
        "Office": case.office_names,
        "Office id": [office.id for office in case.scenario.offices],
    }
    for role, volume in zip(ROLES, ("Sent", "Received")):
        columns[f"{role.capitalize()} hub"] = case.hub_name_by_office(role)
        columns[volume] = case.priced.network.volume[role]
    return pd.DataFrame(columns)


def hub_load_table(case: Case) -> pd.DataFrame:
    priced, linehaul = case.priced, case.priced.network.linehaul
    table = pd.DataFrame({"Hub": case.hub_names, "Status": case.hub_states})
    for role in ROLES:
        capacity, name = priced.network.capacity[role], role.capitalize()
        table[f"{name} load"] = priced.load[role]
        table[f"{name} capacity"] = np.where(np.isfinite(capacity), capacity, np.nan)
        table[f"{name} use"] = _use(case, role)
    if linehaul.transfers.any():
        table["Transfer load"] = priced.transfers
    if not np.isnan(use := transfer_fill(priced).max(0)).all():
        table["Transfer capacity"] = np.where(np.isnan(use), np.nan, linehaul.transfer_capacity)
        table["Transfer use"] = use
    return table


def hub_table(case: Case) -> pd.DataFrame:
    """A trunk lane's cost is shared equally between its two hubs. A move counts at the new hub.
    A hub that closes bears the share of its closing cost."""
    priced, hubs, trunk = case.priced, len(case.scenario.hubs), case.priced.lane_cost
    collection, delivery = (
        np.bincount(priced.hub[r].clip(0), priced.access[r], hubs) for r in ROLES
    )
    handling = priced.handling_by_hub
    parts = collection, (trunk.sum(0) + trunk.sum(1)) / 2, delivery, handling, priced.fixed
    overflow = priced.overflow_cost("outbound") + priced.overflow_cost("inbound")
    sends_anew = (priced.network.today["outbound"] != NO_HUB) & (
        priced.network.today["outbound"] != priced.hub["outbound"]
    )
    joined = np.where(sends_anew, priced.hub["outbound"], priced.hub["inbound"])[priced.moved]
    moves = np.bincount(joined, minlength=hubs) * case.settings.move_cost
    by_office = _lateness_and_carbon(case)
    shared = [
        sum(np.bincount(priced.hub[r].clip(0), amounts[r], hubs) for r in ROLES)
        for amounts in by_office
    ]
    one_off = priced.one_off * case.settings.one_off_share
    by_rules = overflow, moves, *map(np.asarray, shared), priced.transfer_cost, one_off
    return _with_costs(hub_load_table(case), (*parts, *by_rules))


def _lateness_and_carbon(case: Case) -> list[dict[Role, np.ndarray]]:
    """Their costs by direction and office. A flow's two ends bear half each."""
    priced, settings = case.priced, case.settings
    nothing = dict.fromkeys(ROLES, np.zeros(len(priced.trunk)))
    late, carbon = nothing, nothing
    if priced.breakdown.lateness:
        late = {
            r: priced.late.sum(1 - side) / 2 * settings.late_cost for side, r in enumerate(ROLES)
        }
    if priced.breakdown.carbon:
        access, trunk = priced.co2.access, priced.co2.trunk
        kg = {role: access[role] + trunk.sum(1 - side) / 2 for side, role in enumerate(ROLES)}
        carbon = {role: emitted * settings.carbon_price / 1000 for role, emitted in kg.items()}
    return [late, carbon]


def office_volumes(case: Case) -> np.ndarray:
    """Sender and receiver each count half of a flow, so these sum to the network's volume."""
    volume = case.priced.network.volume
    return (volume["outbound"] + volume["inbound"]) / 2


def office_table(case: Case) -> pd.DataFrame:
    """Cost to serve: sender and receiver share a trunk equally, and a hub's offices its fixed
    cost and overflow by volume. A transfer is shared as a trunk is, and so is the fixed cost of a
    hub that only passes mail on. Hubs that serve nobody get a row of their own, and so do
    one-off costs."""
    priced, network = case.priced, case.priced.network
    through = priced.load["outbound"] + priced.load["inbound"]
    fixed_rate = priced.fixed / np.where(through > 0, through, np.inf)
    handling = handling_by_office(case, "outbound") + handling_by_office(case, "inbound")
    fixed = np.sum([fixed_rate[priced.hub[role]] * network.volume[role] for role in ROLES], axis=0)
    fixed += _shared_by_passing_mail(case, np.where(through > 0, 0.0, priced.fixed))
    trunk = (priced.trunk.sum(0) + priced.trunk.sum(1)) / 2
    overflow = np.zeros(len(trunk))
    for role, load in priced.load.items():
        rate = priced.overflow_cost(role) / np.where(load > 0, load, np.inf)
        overflow += rate[priced.hub[role]] * network.volume[role]
    moves = priced.moved * case.settings.move_cost
    parts = (
        priced.access["outbound"],
        trunk,
        priced.access["inbound"],
        handling,
        fixed,
        overflow,
        moves,
        *(by_role["outbound"] + by_role["inbound"] for by_role in _lateness_and_carbon(case)),
        _shared_by_passing_mail(case, priced.transfer_cost),
    )
    volumes = {"Sent": network.volume["outbound"], "Received": network.volume["inbound"]}
    columns = {"Office": case.office_names, **volumes, "Volume": office_volumes(case)}
    table = _with_costs(pd.DataFrame(columns), parts)
    if idle := priced.fixed[case.through == 0].sum():
        unused = pd.DataFrame([{"Office": "Unused hubs", "Fixed": idle, "Cost": idle}])
        table = pd.concat([table, unused], ignore_index=True).fillna(0.0)
    if share := priced.breakdown.one_off:
        row = {"Office": "Opening and closing hubs", ONE_OFF_SHARE: share, "Cost": share}
        columns_in_order = [*table.columns.drop("Cost"), ONE_OFF_SHARE, "Cost"]
        table = pd.concat([table, pd.DataFrame([row])], ignore_index=True)
        table = table[columns_in_order].fillna(0.0)
    table["Cost per unit"] = table["Cost"] / table["Volume"].where(table["Volume"] > 0)
    return table


def _shared_by_passing_mail(case: Case, by_hub: np.ndarray) -> np.ndarray:
    """By office: its part of each hub's amount, by the mail that the hub passes on."""
    priced, via = case.priced, case.priced.network.routing.via
    if not priced.network.has_transfers:
        return np.zeros(len(priced.trunk))
    rate = by_hub / np.where(priced.transfers > 0, priced.transfers, np.inf)
    by_pair = np.where(via == DIRECT, 0.0, rate[via])
    paid = priced.network.flows * by_pair[priced.hub["outbound"]][:, priced.hub["inbound"]]
    return np.asarray((paid.sum(0) + paid.sum(1)) / 2)


def lane_table(case: Case) -> pd.DataFrame:
    tables, is_linehaul = [], has_linehaul(case.scenario)
    for lanes in (RunningLanes(case, leg) for leg in LEGS):
        columns = {"Leg": lanes.leg, "From": lanes.starts, "To": lanes.ends, "Km": lanes.km}
        columns["Tariff"] = np.where(lanes.tariffs == "", "free", lanes.tariffs)
        columns["Volume"] = lanes.volume
        if is_linehaul:
            vehicles = "Usual vehicles" if len(lanes.daily) > 1 else "Vehicles"
            columns[vehicles] = lanes.vehicles_on(lanes.usual_day)
            columns["Load factor"] = lanes.load_factor
        if is_linehaul or case.settings.promise_hours is not None:
            columns["Hours"] = lanes.hours
        if case.scenario.has_co2:
            columns[CO2] = lanes.co2_kg
        tables.append(pd.DataFrame(columns | {"Cost": lanes.cost}))
    return _with_hub_costs(pd.concat(tables, ignore_index=True), case)


def band_table(case: Case) -> pd.DataFrame:
    """A fleet has a row for each vehicle, whose trips count as its consignments."""
    columns = ["Leg", "Tariff", "Band", "Consignments", "Volume", "Cost"]
    return _with_hub_costs(pd.DataFrame(band_rows(case), columns=columns), case)


def route_table(case: Case, origin: int, destination: int) -> pd.DataFrame:
    """One flow's way and cost. It pays for a lane that it shares in proportion to its volume."""
    priced, network, flow = case.priced, case.priced.network, (origin, destination)
    volume, hubs, offices = network.flows[flow], case.hub_names, case.office_names
    way = case.way(priced.hub["outbound"][origin], priced.hub["inbound"][destination])
    collection, delivery = (
        priced.access[role][office] * volume / network.volume[role][office]
        for role, office in zip(ROLES, flow)
    )

    def lane(leg: Leg, start: int, end: int, cost: float) -> dict[str, object]:
        lanes, at = network.lanes[leg], (start, end)
        return {
            "Leg": leg,
            "From": (offices if leg == "collection" else hubs)[start],
            "To": (offices if leg == "delivery" else hubs)[end],
            "Mode": mode_name(lanes.names[at], case.scenario),
            "Km": lanes.km[at],
            "Hours": lanes.hours[at],
            "Cost": cost,
        }

    onward = 0.0 if priced.money.onward is None else priced.money.onward[flow]
    rows = [lane("collection", origin, way[0], collection)]
    rows.append(lane("trunk", way[0], way[1], priced.trunk[flow] - onward))
    for stop in way[1:-1]:
        cost = volume * priced.transfer_cost[stop] / priced.transfers[stop]
        transfer = {"Leg": "transfer", "From": hubs[stop], "Hours": network.dwell[stop]}
        rows += [transfer | {"Cost": cost}, lane("trunk", stop, way[-1], onward)]
    rows.append(lane("delivery", way[-1], destination, delivery))
    ends = zip(ROLES, flow)
    rates = (handling_by_office(case, role)[at] / network.volume[role][at] for role, at in ends)
    handling, dwell = volume * sum(rates), network.dwell[way[0]] + network.dwell[way[-1]]
    if handling or (dwell and has_linehaul(case.scenario)):
        rows.append({"Leg": "handling", "Hours": dwell, "Cost": handling})
    if late := priced.late[flow] * case.settings.late_cost:
        rows.append({"Leg": "lateness", "Cost": late})
    table = pd.DataFrame(rows).fillna(dict.fromkeys(("From", "To", "Mode"), ""))
    if not has_linehaul(case.scenario):
        return table.drop(columns=["Mode", "Hours"])
    return table.drop(columns="Hours") if np.isnan(priced.hours[flow]) else table


def _with_costs(table: pd.DataFrame, parts: tuple[np.ndarray, ...]) -> pd.DataFrame:
    costs = {
        part_title(part): values
        for part, values in zip(COST_PARTS, parts)
        if part not in RULE_PARTS or values.any()
    }
    return table.assign(**costs, Cost=np.sum(parts, axis=0))


def _with_hub_costs(table: pd.DataFrame, case: Case) -> pd.DataFrame:
    breakdown = case.priced.breakdown
    texts = dict.fromkeys(
        {"From", "To", "Tariff", "Band", "Vehicles", "Usual vehicles"} & set(table), ""
    )
    rest = [
        texts | {"Leg": part_title(part).lower(), "Cost": cost}
        for part, cost in vars(breakdown).items()
        if cost and part not in LEGS
    ]
    return pd.concat([table, pd.DataFrame(rest)], ignore_index=True) if rest else table
