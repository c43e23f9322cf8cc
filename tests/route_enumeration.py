"""The optimum of a tiny scenario over all its routes too. It shares no code with the product."""

import itertools
import math
from dataclasses import replace
from functools import cache

import numpy as np

from enumeration import (
    lane_facts,
    lane_hours,
    opening_costs,
    periods_of,
    rule_costs,
    side_costs,
    tariff_price,
)


def routed_optimum(scenario):
    """Infinite when there is no plan."""
    costs = Costs(scenario)
    if not costs.offices.size:
        return math.inf
    pairs = list(itertools.product(range(len(scenario.hubs)), repeat=2))
    vias = [ways(scenario, *pair) for pair in pairs]
    offers = [list(offers_of(scenario, *pair)) for pair in pairs]
    return min(
        costs.total(dict(zip(pairs, via)), dict(zip(pairs, offer))).min()
        for via in itertools.product(*vias)
        for offer in itertools.product(*offers)
    )


def lock_on(scenario, start, end):
    ids = scenario.hubs[start].id, scenario.hubs[end].id
    return next((lock for lock in scenario.route_locks if (lock.start, lock.end) == ids), None)


def ways(scenario, start, end):
    """None is direct."""
    if lock := lock_on(scenario, start, end):
        return [scenario.hub_index.get(lock.via)]
    stops = [h for h, hub in enumerate(scenario.hubs) if hub.transfer_cost is not None]
    return [None, *(stop for stop in stops if len({start, end, stop}) == 3)]


def offers_of(scenario, start, end):
    """Each is a tariff, km, hours, and whether it may be used."""
    first, second = scenario.hubs[start], scenario.hubs[end]
    row, km, usual = lane_facts(scenario, "trunk", first, second)
    timed = scenario.settings.promise_hours is not None
    hours = lane_hours(scenario, "trunk", first, second) if timed else 0.0
    offers = {
        usual and usual.name: (
            usual,
            km,
            hours,
            row.allowed and km <= scenario.settings.max_km("trunk"),
        )
    }
    for ends in ((first.id, second.id), ("", "")) if start != end else ():
        for mode in (mode for mode in scenario.modes if (mode.start, mode.end) == ends):
            tariff = scenario.tariffs[scenario.tariff_index[mode.tariff]]
            own_km = km if mode.km is None else mode.km
            hours = own_km / tariff.speed if timed and mode.hours is None else mode.hours or 0.0
            offers.setdefault(mode.tariff, (tariff, own_km, hours, True))
    if (lock := lock_on(scenario, start, end)) and lock.tariff:
        return [offers.get(lock.tariff, (None, 0.0, 0.0, False))]
    return offers.values()


class Costs:
    """Tables are by outbound and inbound plan."""

    def __init__(self, scenario):
        self.scenario, periods = scenario, periods_of(scenario)
        (self.out, collection), (self.into, delivery) = (
            side_costs(scenario, role, periods) for role in ("outbound", "inbound")
        )
        self.days = [sum(parts.values()) for parts in periods]
        self.whole = replace(scenario, flows=sum(self.days), product_flows={})
        self.offices = collection[:, None] + delivery + rule_costs(self.whole, self.out, self.into)
        for name in ("summed", "lane", "late", "stops"):
            setattr(self, name, cache(getattr(self, name)))

    def total(self, via, offer):
        users, total = {pair: [] for pair in via}, self.offices
        for (start, end), stop in via.items():
            lanes = [(start, end)] if stop is None else [(start, stop), (stop, end)]
            hours = sum(offer[lane][2] for lane in lanes)
            hours += 0.0 if stop is None else self.scenario.hubs[stop].dwell_hours
            total = total + self.late(start, end, hours)
            for lane in lanes:
                users[lane].append((start, end))
        for lane, pairs in users.items():
            total = total + self.lane(tuple(pairs), offer[lane])
        hubs = range(len(self.scenario.hubs))
        return total + self.stops(tuple(tuple(p for p in via if via[p] == h) for h in hubs))

    def between(self, values, pairs):
        """Sums a value of each flow over those that go between these pairs of hubs."""
        sums = ((self.out == i) @ values @ (self.into == j).T for i, j in pairs)
        return sum(sums, np.zeros(self.offices.shape))

    def summed(self, pairs):
        return np.array([self.between(flows, pairs) for flows in self.days])

    def lane(self, pairs, offer):
        tariff, km, _, allowed = offer
        if not (allowed and tariff):
            return np.where(self.summed(pairs).any(0) & (not allowed), math.inf, 0.0)

        def prices(volumes):
            distinct, where = np.unique(volumes, return_inverse=True)
            each = [tariff_price(self.scenario, tariff, km, volume) for volume in distinct]
            return np.array(each)[where].reshape(np.shape(volumes)).mean(0)

        if tariff.pooled:
            return prices(self.summed(pairs))
        is_barred = np.isinf(alone := prices(np.array(self.days)))
        cost = self.between(np.where(is_barred, 0.0, alone), pairs)
        return np.where(self.between(is_barred * 1.0, pairs) > 0, math.inf, cost)

    def late(self, start, end, hours):
        scenario, settings = self.scenario, self.scenario.settings
        if settings.promise_hours is None:
            return 0.0
        first, last = scenario.hubs[start], scenario.hubs[end]
        before = [lane_hours(scenario, "collection", o, first) for o in scenario.offices]
        after = [lane_hours(scenario, "delivery", last, o) for o in scenario.offices]
        whole = np.add.outer(before, after) + first.dwell_hours + hours + last.dwell_hours
        is_late = whole > settings.promise_hours * (1 + 1e-9)
        return self.between(np.mean(self.days, 0) * is_late, [(start, end)]) * settings.late_cost

    def stops(self, pairs_by_hub):
        cost, passing = 0.0, []
        for hub, pairs in zip(self.scenario.hubs, pairs_by_hub):
            daily = self.summed(pairs)
            room = math.inf if hub.transfer_capacity is None else hub.transfer_capacity
            room *= self.scenario.settings.max_fill * (1 + 1e-9)
            if hub.status == "closed" or hub.transfer_cost is None:
                room = 0.0
            paid = daily.mean(0) * (hub.transfer_cost or 0.0)
            cost = cost + np.where(daily.max(0) > room, math.inf, paid)
            passing.append(daily.any(0))
        return cost + opening_costs(self.whole, self.out, self.into, passing)
