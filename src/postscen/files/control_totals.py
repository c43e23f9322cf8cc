"""A few figures of what was read, to hold against the source."""

from collections import Counter
from collections.abc import Mapping, Sequence

import numpy as np

from postscen.files.recognition.block import parts_of
from postscen.files.recognition.table import Table
from postscen.model import words
from postscen.model.costs.loads import office_volumes
from postscen.model.costs.network import network_of
from postscen.model.products import product_label
from postscen.model.routes import Route
from postscen.model.scenario import ROLES, Scenario
from postscen.model.schema.columns import TABLES

_COUNTED = [name for name in (*TABLES, "distances", "rate_grid") if name != "settings"]


def control_totals(tables: Mapping[str, Table], scenario: Scenario) -> dict[str, str]:
    network, settings = network_of(scenario), scenario.settings
    sent, period = network.volume["outbound"], f" per {settings.period}" if settings.period else ""
    counts = {name: sum(len(part.rows) for part in parts_of(tables, name)) for name in _COUNTED}
    rows = (f"{name} {count:,}" for name, count in counts.items() if name in tables)
    pairs = words.count(int(np.count_nonzero(network.flows)), "pair")
    capacities = (f"{settings.volume(network.capacity[role].sum())} {role}" for role in ROLES)
    totals = {
        "Rows read": ", ".join(rows),
        "Volume": f"{settings.volume(sent.sum())}{period}, in {pairs} of offices",
        f"Capacity of {'all sites' if scenario.chooses_hubs else 'open hubs'}": ", ".join(
            capacities
        ),
    }
    totals |= _product_capacities(scenario)
    if scenario.chooses_hubs:
        fixed = settings.money(float(np.median(network.fixed[network.optional])))
        totals["Optional hubs"] = f"{network.optional.sum():,}, with a median fixed cost of {fixed}"
    totals |= _one_off_totals(scenario)
    if scenario.planned_products:
        parts = dict(zip(scenario.planned_products, office_volumes(scenario)[0].mean(0)))
        shares = (f"{product_label(p)} {settings.volume(part.sum())}" for p, part in parts.items())
        totals["Products"] = ", ".join(shares)
    totals |= _linehaul_totals(scenario)
    if scenario.history:
        days = scenario.history.days
        totals["History"] = f"{words.count(len(days), 'day')}, {days[0]} to {days[-1]}"
    if sent.any():
        largest = int(sent.argmax())
        share = words.percent(sent[largest] / sent.sum())
        name = scenario.offices[largest].label
        totals["Largest sender"] = f"{name}, {settings.volume(sent[largest])} ({share})"
    nearest = network.lanes["collection"].km.min(1)
    trunk = network.lanes["trunk"].km[~np.eye(len(scenario.hubs), dtype=bool)]
    typical = [
        f"{words.number(float(np.median(km[km > 0])))} km {what}"
        for km, what in ((nearest, "to the nearest hub"), (trunk, "between hubs"))
        if km.any()
    ]
    if typical:
        totals["Median distance"] = ", ".join(typical)
    if sent.any() and (price := _typical_price(scenario)):
        totals["A typical flow"] = price
    return totals


def _product_capacities(scenario: Scenario) -> dict[str, str]:
    """A hub that is unlimited for all mail may well be limited for each product."""
    usable = {hub.id for hub in scenario.hubs if hub.status != "closed"}
    limits: dict[str, list[float]] = {}
    for row in scenario.hub_products:
        if row.hub in usable and row.outbound_capacity is not None:
            limits.setdefault(row.product, []).append(row.outbound_capacity)
    sums = [
        f"{product_label(product)} {scenario.settings.volume(sum(capacities))} "
        f"at {words.count(len(capacities), 'hub')}"
        for product, capacities in limits.items()
    ]
    return {"Outbound capacity by product": ", ".join(sums)} if sums else {}


def _one_off_totals(scenario: Scenario) -> dict[str, str]:
    totals = {}
    for label, column in (("Building costs", "opening_cost"), ("Closing costs", "closing_cost")):
        if costs := [cost for hub in scenario.hubs if (cost := getattr(hub, column))]:
            money = scenario.settings.money(sum(costs))
            totals[label] = f"{money} in all, at {words.count(len(costs), 'hub')}, paid once"
    return totals


def _linehaul_totals(scenario: Scenario) -> dict[str, str]:
    volume, linehaul = scenario.settings.volume, network_of(scenario).linehaul
    vehicles = (vehicle for tariff in scenario.tariffs for vehicle in tariff.vehicles)
    zoned = (tariff for tariff in scenario.tariffs if tariff.has_zones)
    offered = Counter(name for lanes in linehaul.offers[1:] for name in lanes.names[lanes.allowed])
    listed = {
        "Vehicles": [*dict.fromkeys(f"{v.name} ({volume(v.size)})" for v in vehicles)],
        "Distance zones": [f"{len(tariff.zones):,} for {tariff.name}" for tariff in zoned],
        "Also on offer": [f"{name} on {words.count(n, 'lane')}" for name, n in offered.items()],
        "Transfers allowed at": [hub.label for hub in scenario.hubs if hub.transfers],
        "Today's routes": _routes(scenario.current_routes),
        "Fixed routes": _routes(scenario.route_locks),
    }
    return {label: words.listing(items, 6) for label, items in listed.items() if items}


def _routes(routes: Sequence[Route]) -> list[str]:
    counts = {
        "with a transfer": sum(bool(route.via) for route in routes),
        "on a named tariff": sum(bool(route.tariff) for route in routes),
        "direct": sum(not (route.via or route.tariff) for route in routes),
    }
    return [f"{count:,} {kind}" for kind, count in counts.items() if count]


def _typical_price(scenario: Scenario) -> str:
    """The median flow on the median trunk lane, which shows a rate in the wrong unit at once."""
    trunk, settings = network_of(scenario).lanes["trunk"], scenario.settings
    flows = scenario.planned_flows
    volume = float(np.median(flows[flows > 0]))
    starts, ends = np.nonzero(trunk.allowed & (trunk.km > 0) & (trunk.tariff >= 0))
    if not starts.size:
        return ""
    middle = np.argsort(trunk.km[starts, ends])[len(starts) // 2]
    lane, note = (starts[middle], ends[middle]), ""
    load = volume
    if trunk.pooled[lane]:  # it pays its share of what such a lane carries
        load = max(volume, float(flows.sum()) / _hubs_in_use(scenario) ** 2)
        note = f", as its share of a load of {settings.volume(load)}"
    cost = float(trunk.cost([lane[0]], [lane[1]], [load])[0]) * volume / load
    if not np.isfinite(cost):
        return ""
    trip = f"{settings.volume(volume)} over {words.number(float(trunk.km[lane]))} km between hubs"
    return f"{trip} would cost {settings.money(cost)}{note}"


def _hubs_in_use(scenario: Scenario) -> int:
    is_open = sum(hub.status == "open" for hub in scenario.hubs)
    return max(1, is_open or scenario.settings.max_hubs or len(scenario.hubs))
