"""The optimum of a tiny scenario by enumeration, which shares no code with the product."""

import itertools
import math
from dataclasses import replace

import numpy as np

from postscen.model.scenario import Assignment, Lane, Lock


def lane_facts(scenario, leg, start, end):
    """Its row, its km, and its tariff, which is None where it is free."""
    row = next((r for r in scenario.lanes if r[:3] == (leg, start.id, end.id)), Lane(leg, "", ""))
    if scenario.planar:
        km = math.dist((start.x, start.y), (end.x, end.y))
    else:
        ends = [(math.radians(p.lat), math.radians(p.lon)) for p in (start, end)]
        points = [
            (math.cos(a) * math.cos(o), math.cos(a) * math.sin(o), math.sin(a)) for a, o in ends
        ]
        km = 2 * 6371.0088 * math.asin(math.dist(*points) / 2)
    km = km * scenario.settings.detour if row.km is None else row.km
    if leg == "trunk" and start is end and not row.tariff:
        return row, km, None
    return row, km, next(t for t in scenario.tariffs if t.name == (row.tariff or leg))


def lane_hours(scenario, leg, start, end):
    row, km, tariff = lane_facts(scenario, leg, start, end)
    if row.hours is not None:
        return row.hours
    return km / tariff.speed if tariff else 0.0


def lane_price(scenario, leg, start, end, volume):
    """With the price of its carbon."""
    if volume == 0:
        return 0.0
    row, km, tariff = lane_facts(scenario, leg, start, end)
    if not row.allowed or km > scenario.settings.max_km(leg):
        return math.inf
    return tariff_price(scenario, tariff, km, volume) if tariff else 0.0


def fleet_price(scenario, vehicles, km, volume):
    """Tries every count of each vehicle."""
    if volume <= 0 or not vehicles:
        return 0.0 if volume <= 0 else math.inf
    vehicle, *others = vehicles
    per_km = vehicle.per_km + vehicle.co2_per_km / 1000 * scenario.settings.carbon_price
    return min(
        count * (vehicle.fixed + per_km * km)
        + fleet_price(scenario, others, km, volume - count * vehicle.size)
        for count in range(math.ceil(volume / vehicle.size) + 1)
    )


def tariff_price(scenario, tariff, km, volume):
    if tariff.vehicles or volume == 0:
        return fleet_price(scenario, tariff.vehicles, km, volume / (1 + 1e-9))
    zone = min((b.reach for b in tariff.bands if km <= b.reach * (1 + 1e-9)), default=None)
    for band in tariff.bands:
        if band.reach == zone and volume <= band.top * (1 + 1e-9):
            trips = math.ceil(volume / band.vehicle_size / (1 + 1e-9)) if band.vehicle_size else 1
            per_unit = band.per_unit + band.per_unit_km * km
            co2 = km * (trips * band.co2_per_km + volume * band.co2_per_unit_km)
            money = trips * (band.fixed + band.per_km * km) + volume**band.exponent * per_unit
            return money + co2 / 1000 * scenario.settings.carbon_price
    return math.inf


def periods_of(scenario):
    """The flows by product, for each period that a plan has to serve."""
    history = scenario.history
    if scenario.settings.plan_for == "days":
        return [dict(zip(history.products or [""], history.by_product(d))) for d in history.days]
    return [dict(scenario.product_flows) or {"": scenario.flows}]


def enumerated_optimum(scenario):
    """Infinite when there is no plan."""
    periods = periods_of(scenario)
    sides = [side_costs(scenario, role, periods) for role in ("outbound", "inbound")]
    (outbound, collection), (inbound, delivery) = sides
    daily = [sum(parts.values()) for parts in periods]
    trunks = [trunk_costs(scenario, flows, outbound, inbound) for flows in daily]
    total = collection[:, None] + delivery + np.mean(trunks, axis=0)
    with_all_mail = replace(scenario, flows=sum(daily), product_flows={})
    total = total + rule_costs(with_all_mail, outbound, inbound)
    return (total + opening_costs(with_all_mail, outbound, inbound)).min(initial=math.inf)


def side_costs(scenario, role, periods):
    """Every plan of one side that keeps its limits, with its mean cost."""
    hubs, axis, count = scenario.hubs, int(role == "outbound"), len(scenario.offices)
    rows = [*(row for row in scenario.current if row.locked), *scenario.locks]
    plans = np.array(list(itertools.product(range(len(hubs)), repeat=count)))
    costs = np.zeros(len(plans))
    for parts in periods:
        volumes, table = sum(parts.values()).sum(axis), np.zeros((count, len(hubs)))
        for (n, office), (h, hub) in itertools.product(
            enumerate(scenario.offices), enumerate(hubs)
        ):
            ends = ("collection", office, hub) if role == "outbound" else ("delivery", hub, office)
            table[n, h] = lane_price(scenario, *ends, volumes[n])
            barred = any(r.office == office.id and r.hub(role) not in ("", hub.id) for r in rows)
            if volumes[n] and (hub.status == "closed" or barred):
                table[n, h] = math.inf
        costs += table[np.arange(count), plans].sum(1)
        for h, hub in enumerate(hubs):
            own = (r for r in scenario.hub_products if r.hub == hub.id and r.product in parts)
            for limits, mail in [(hub, volumes), *((r, parts[r.product].sum(axis)) for r in own)]:
                loads, capacity = (plans == h) @ mail, limits.capacity(role)
                is_soft = hub.overflow_cost is not None and capacity > 0
                over = loads > capacity * (1 if is_soft else scenario.settings.max_fill) * (
                    1 + 1e-9
                )
                costs += loads * limits.handling_cost
                costs[over] += (loads[over] - capacity) * hub.overflow_cost if is_soft else math.inf
    return plans[np.isfinite(costs)], costs[np.isfinite(costs)] / len(periods)


def trunk_costs(scenario, flows, outbound, inbound):
    """With lateness, by outbound and inbound plan."""
    hubs, total = scenario.hubs, np.zeros((len(outbound), len(inbound)))
    tariffs = [[lane_facts(scenario, "trunk", a, b)[2] for b in hubs] for a in hubs]
    pooled = np.array([[bool(tariff and tariff.pooled) for tariff in row] for row in tariffs])
    for (origin, destination), volume in np.ndenumerate(flows):
        prices = np.array(
            [[lane_price(scenario, "trunk", a, b, volume) for b in hubs] for a in hubs]
        )
        prices = np.where(pooled, 0.0, prices) + volume * late_costs(scenario, origin, destination)
        total = total + prices[np.ix_(outbound[:, origin], inbound[:, destination])]
    for i, j in np.argwhere(pooled) if total.size else ():
        volumes, where = np.unique((outbound == i) @ flows @ (inbound == j).T, return_inverse=True)
        prices = np.array([lane_price(scenario, "trunk", hubs[i], hubs[j], v) for v in volumes])
        total = total + prices[where].reshape(total.shape)
    return total


def enumerated_cost(scenario, plan):
    """Of one plan. Infinite if it breaks a rule."""
    locks = [
        Lock(office, plan.outbound.get(office, ""), plan.inbound.get(office, ""))
        for office in scenario.office_index
    ]
    return enumerated_optimum(replace(scenario, locks=(*scenario.locks, *locks)))


def late_costs(scenario, origin, destination):
    """Of a unit, by outbound and inbound hub."""
    settings, hubs, offices = scenario.settings, scenario.hubs, scenario.offices
    if settings.promise_hours is None:
        return 0.0
    first = [lane_hours(scenario, "collection", offices[origin], h) + h.dwell_hours for h in hubs]
    last = [lane_hours(scenario, "delivery", h, offices[destination]) + h.dwell_hours for h in hubs]
    trunk = [[lane_hours(scenario, "trunk", a, b) for b in hubs] for a in hubs]
    hours = np.array(first)[:, None] + trunk + last
    return settings.late_cost * (hours > settings.promise_hours * (1 + 1e-9))


def opening_costs(scenario, outbound, inbound, passing=None):
    """Of the open hubs, and infinite where there are too many or a home office is elsewhere."""
    mail = scenario.flows.any(1), scenario.flows.any(0)
    cost, count, built, shut, once = np.zeros((5, len(outbound), len(inbound)))
    used_today = {hub for row in scenario.current for hub in (row.outbound_hub, row.inbound_hub)}
    used_today |= {route.via for route in scenario.current_routes}
    for h, hub in enumerate(scenario.hubs):
        sends, delivers = ((p == h)[:, m].any(1) for p, m in zip((outbound, inbound), mail))
        is_used = sends[:, None] | delivers | (passing[h] if passing else False)
        is_open = is_used & (hub.status == "optional") | (hub.status == "open")
        cost, count = cost + hub.fixed_cost * is_open, count + is_open
        by_default = hub.id in used_today or hub.status == "open"
        if by_default if hub.open_today is None else hub.open_today:
            shut, once = shut + ~is_open, once + hub.closing_cost * ~is_open
        else:
            built, once = built + is_open, once + hub.opening_cost * is_open
        if hub.home_office:
            n = scenario.office_index[hub.home_office]
            away = (outbound[:, n] != h)[:, None] & bool(mail[0][n] and hub.capacity("outbound"))
            away = away | (inbound[:, n] != h) & bool(mail[1][n] and hub.capacity("inbound"))
            cost[is_open & away] = math.inf
    settings = scenario.settings
    if once.any():
        years, rate = settings.years, settings.discount_rate
        yearly = once * rate / (1 - (1 + rate) ** -years) if rate else once / years
        cost = cost + yearly / settings.periods_per_year
    limits = settings.max_hubs, settings.max_opened, settings.max_closed
    for number, most in zip((count, built, shut), limits):
        cost = cost if most is None else np.where(number > most, math.inf, cost)
    return cost


def rule_costs(scenario, outbound, inbound):
    """Of moves and of one hub for both directions, by outbound and inbound plan."""
    settings, ids = scenario.settings, np.array([hub.id for hub in scenario.hubs])
    today = {row.office: row for row in scenario.current}
    moves, split = np.zeros((2, len(outbound), len(inbound)))
    for n, office in enumerate(scenario.offices):
        sends, receives = scenario.flows[n].any(), scenario.flows[:, n].any()
        row = today.get(office.id, Assignment(office.id))
        first, second = ids[outbound[:, n]][:, None], ids[inbound[:, n]][None, :]
        leaves = (first != row.outbound_hub) & bool(sends and row.outbound_hub)
        moves += leaves | (second != row.inbound_hub) & bool(receives and row.inbound_hub)
        split += (first != second) & bool(settings.same_hub and sends and receives)
    limit = math.inf if settings.max_moves is None else settings.max_moves
    return np.where((split > 0) | (moves > limit), math.inf, moves * settings.move_cost)
