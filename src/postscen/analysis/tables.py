"""One plan as tables. The Cost column of each breakdown sums to the plan's cost."""

from dataclasses import dataclass

import numpy as np
import pandas as pd

from postscen.analysis.case import Case
from postscen.model import words
from postscen.model.costs.loads import ALL_MAIL
from postscen.model.costs.network import NO_HUB
from postscen.model.result import COST_PARTS, RULE_PARTS
from postscen.model.scenario import ACCESS_LEG, LEGS, ROLES, Leg, Role
from postscen.model.tariff import Tariff

# What the numbers in a column measure; screens and files add the unit and format from this.
MONEY = {"Cost", "Difference", "At least", "At most", "Lower bound", "First round", "Saving"}
MONEY |= {"Transport", "Standing cost", "Single hub cost", "Extra cost", "Cost of going back"}
MONEY |= {"Re-planning alone", "The change itself", "Single plan cost", "Daily gain"}
MONEY |= {"Cost over the days"}
MONEY |= {part.capitalize() for part in COST_PARTS}
VOLUME = {"Volume", "Sent", "Received", "Sent late", "Received late", "Missing capacity", "Added"}
VOLUME |= {"Off its main hub", "Load", "Capacity"}
VOLUME |= {f"{role.capitalize()} {what}" for role in ROLES for what in ("load", "capacity")}
SHARE = {"Outbound use", "Inbound use", "Fullest hub use", "Change", "Gap", "Above best"}
SHARE |= {
    "Average fill",
    "Peak fill",
    "Fill",
    "Share of volume",
    "Share of items",
    "Load factor",
    "On time",
    "Gap to best bound",
}
CO2 = "CO2e, kg"


@dataclass(frozen=True)
class KeyFigures:
    cost: float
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
    per_unit, average = (value / volume if volume else 0.0 for value in (case.cost, volume_km))
    return KeyFigures(case.cost, per_unit, volume_km, average, fullest, float(use.max()))


def hub_use(case: Case) -> np.ndarray:
    """Each hub's highest load over a capacity, on any day planned for; NaN with no limit."""
    return np.fmax(*(_use(case, role) for role in ROLES))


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


def hub_table(case: Case) -> pd.DataFrame:
    """A trunk's cost is shared equally between its two hubs. A move counts at the new hub."""
    priced, hubs = case.priced, len(case.scenario.hubs)
    table = pd.DataFrame({"Hub": case.hub_names, "Status": case.hub_states})
    for role in ROLES:
        capacity, name = priced.network.capacity[role], role.capitalize()
        table[f"{name} load"] = priced.load[role]
        table[f"{name} capacity"] = np.where(np.isfinite(capacity), capacity, np.nan)
        table[f"{name} use"] = _use(case, role)
    trunk = case.by_hub_pair(priced.trunk)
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
    return _with_costs(table, (*parts, overflow, moves, *map(np.asarray, shared)))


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
        access, trunk, _ = priced.co2
        kg = {role: access[role] + trunk.sum(1 - side) / 2 for side, role in enumerate(ROLES)}
        carbon = {role: emitted * settings.carbon_price / 1000 for role, emitted in kg.items()}
    return [late, carbon]


def office_volumes(case: Case) -> np.ndarray:
    """Sender and receiver each count half of a flow, so these sum to the network's volume."""
    volume = case.priced.network.volume
    return (volume["outbound"] + volume["inbound"]) / 2


def office_table(case: Case) -> pd.DataFrame:
    """Cost to serve: sender and receiver share a trunk equally, and a hub's offices its fixed
    cost and overflow by volume. Hubs that serve nobody get a row of their own."""
    priced, network = case.priced, case.priced.network
    through = priced.load["outbound"] + priced.load["inbound"]
    fixed_rate = priced.fixed / np.where(through > 0, through, np.inf)
    handling = handling_by_office(case, "outbound") + handling_by_office(case, "inbound")
    fixed = np.sum([fixed_rate[priced.hub[role]] * network.volume[role] for role in ROLES], axis=0)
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
    )
    volumes = {"Sent": network.volume["outbound"], "Received": network.volume["inbound"]}
    columns = {"Office": case.office_names, **volumes, "Volume": office_volumes(case)}
    table = _with_costs(pd.DataFrame(columns), parts)
    if idle := priced.fixed[through == 0].sum():
        unused = pd.DataFrame([{"Office": "Unused hubs", "Fixed": idle, "Cost": idle}])
        table = pd.concat([table, unused], ignore_index=True).fillna(0.0)
    table["Cost per unit"] = table["Cost"] / table["Volume"].where(table["Volume"] > 0)
    return table


def lane_table(case: Case) -> pd.DataFrame:
    network, hubs, offices = (
        case.priced.network,
        np.array(case.hub_names),
        np.array(case.office_names),
    )
    tariffs = np.array(
        [*(tariff.name for tariff in case.scenario.tariffs), "", "free"]
    )  # FREE is -1
    tables = []
    for leg in LEGS:
        if leg == "trunk":
            at = np.nonzero(case.trunk_volume)
            volume, cost = case.trunk_volume[at], case.by_hub_pair(case.priced.trunk)[at]
        else:
            role = ROLES[leg == "delivery"]
            at, served = case.access_lanes(role), case.served(role)
            volume, cost = network.volume[role][served], case.priced.access[role][served]
        columns = {
            "Leg": leg,
            "From": (offices if leg == "collection" else hubs)[at[0]],
            "To": (offices if leg == "delivery" else hubs)[at[1]],
            "Km": network.lanes[leg].km[at],
            "Tariff": tariffs[network.lanes[leg].tariff[at]],
        }
        columns["Volume"] = volume
        if case.settings.promise_hours is not None:
            columns["Hours"] = network.lanes[leg].hours[at]
        if case.scenario.has_co2:
            access, trunk, _ = case.priced.co2
            columns[CO2] = case.by_hub_pair(trunk)[at] if leg == "trunk" else access[role][served]
        tables.append(pd.DataFrame(columns | {"Cost": cost}))
    return _with_hub_costs(pd.concat(tables, ignore_index=True), case)


def consignments(case: Case, leg: Leg) -> tuple[np.ndarray, np.ndarray, np.ndarray, np.ndarray]:
    """The volume, tariff, km and cost of everything that a leg prices by itself.

    A plan for the days lists those of every day.
    """
    priced, lanes = case.priced, case.priced.network.lanes[leg]
    if priced.network.days:
        return _daily_consignments(case, leg)
    if leg == "trunk":
        carried, starts, ends = (
            case.scenario.planned_flows > 0,
            *(priced.hub[role] for role in ROLES),
        )
        tariff, km = (table.take(ends, 1)[starts][carried] for table in (lanes.tariff, lanes.km))
        if not priced.network.pools:
            return case.scenario.planned_flows[carried], tariff, km, priced.trunk[carried]
        alone, shared = (
            ~lanes.pooled[starts][:, ends][carried],
            lanes.pooled & (case.trunk_volume > 0),
        )
        return (
            np.r_[case.scenario.planned_flows[carried][alone], case.trunk_volume[shared]],
            np.r_[tariff[alone], lanes.tariff[shared]],
            np.r_[km[alone], lanes.km[shared]],
            np.r_[priced.trunk[carried][alone], case.by_hub_pair(priced.trunk)[shared]],
        )
    role = ROLES[leg == "delivery"]
    at, served = case.access_lanes(role), case.served(role)
    volume = priced.network.volume[role][served]
    return volume, lanes.tariff[at], lanes.km[at], priced.access[role][served]


def _daily_consignments(
    case: Case, leg: Leg
) -> tuple[np.ndarray, np.ndarray, np.ndarray, np.ndarray]:
    priced, lanes = case.priced, case.priced.network.lanes[leg]
    if leg == "trunk":
        assert case.scenario.history
        _, cell, volume = case.scenario.history.consignments
        offices = divmod(cell, len(case.scenario.offices))
        starts, ends = (priced.hub[role][at] for role, at in zip(ROLES, offices))
        alone, pooled = ~lanes.pooled[starts, ends], priced.daily_trunk_volume * lanes.pooled
        shared = np.nonzero(pooled)
        starts, ends = np.r_[starts[alone], shared[1]], np.r_[ends[alone], shared[2]]
        volume = np.r_[volume[alone], pooled[shared]]
    else:
        role = ROLES[leg == "delivery"]
        daily = priced.network.loads[role].volume[:, ALL_MAIL, case.served(role)]
        day, at = np.nonzero(daily)
        (starts, ends), volume = (part[at] for part in case.access_lanes(role)), daily[day, at]
    return (
        volume,
        lanes.tariff[starts, ends],
        lanes.km[starts, ends],
        lanes.cost(starts, ends, volume),
    )


def periods_of(case: Case) -> int:
    return case.priced.network.days.count if case.priced.network.days else 1


def band_table(case: Case) -> pd.DataFrame:
    rows = []
    for leg in LEGS:
        volume, tariffs, _, cost = consignments(case, leg)
        for index in np.unique(tariffs[tariffs >= 0]):
            tariff, on = case.scenario.tariffs[index], tariffs == index
            band = tariff.band_of(volume[on])
            sums: list[np.ndarray] = [np.bincount(band, w) for w in (None, volume[on], cost[on])]
            if periods_of(case) > 1:
                sums = [part / periods_of(case) for part in sums]
            for position, figures in enumerate(zip(*sums)):
                if figures[0]:
                    name = band_name(tariff, position, case.settings.unit_name)
                    rows.append((leg, tariff.name, name, *figures))
    columns = ["Leg", "Tariff", "Band", "Consignments", "Volume", "Cost"]
    return _with_hub_costs(pd.DataFrame(rows, columns=columns), case)


def band_name(tariff: Tariff, position: int, unit: str) -> str:
    tops = [0.0, *(band.top for band in tariff.bands), np.inf]
    low, high = tops[position : position + 2]
    if np.isinf(high):
        return f"over {words.exact(low)} {unit}" if low else "any volume"
    return f"{words.exact(low) + ' to' if low else 'up to'} {words.exact(high)} {unit}"


def route_table(case: Case, origin: int, destination: int) -> pd.DataFrame:
    """One flow's way and cost. It pays for a lane that it shares in proportion to its volume."""
    priced, network = case.priced, case.priced.network
    volume = case.scenario.planned_flows[origin, destination]
    out, into = priced.hub["outbound"][origin], priced.hub["inbound"][destination]
    stops = [case.office_names[origin], *(case.hub_names[h] for h in (out, into))]
    stops.append(case.office_names[destination])
    collection, delivery = (
        priced.access[role][office] * volume / network.volume[role][office]
        for role, office in zip(ROLES, (origin, destination))
    )
    lanes = zip(LEGS, ((origin, out), (out, into), (into, destination)))
    km = [network.lanes[leg].km[at] for leg, at in lanes]
    costs = [collection, priced.trunk[origin, destination], delivery]
    rows = list(zip(LEGS, stops, stops[1:], km, costs))
    ends = zip(ROLES, (origin, destination))
    rates = (handling_by_office(case, role)[at] / network.volume[role][at] for role, at in ends)
    if handling := volume * sum(rates):
        rows.append(("handling", "", "", np.nan, handling))  # type: ignore[arg-type]
    if late := priced.late[origin, destination] * case.settings.late_cost:
        rows.append(("lateness", "", "", np.nan, late))  # type: ignore[arg-type]
    return pd.DataFrame(rows, columns=["Leg", "From", "To", "Km", "Cost"])


def _with_costs(table: pd.DataFrame, parts: tuple[np.ndarray, ...]) -> pd.DataFrame:
    costs = {
        part.capitalize(): values
        for part, values in zip(COST_PARTS, parts)
        if part not in RULE_PARTS or values.any()
    }
    return table.assign(**costs, Cost=np.sum(parts, axis=0))


def _with_hub_costs(table: pd.DataFrame, case: Case) -> pd.DataFrame:
    breakdown = case.priced.breakdown
    texts = dict.fromkeys({"From", "To", "Tariff", "Band"} & set(table), "")
    rest = [
        texts | {"Leg": part, "Cost": cost}
        for part, cost in vars(breakdown).items()
        if cost and part not in LEGS
    ]
    return pd.concat([table, pd.DataFrame(rest)], ignore_index=True) if rest else table
