"""Reads sentences as a person would, and holds each against figures found by enumeration.

A checker is a pattern and a function of its groups. A sentence that no checker knows is a failure.
"""

import math
import re
from collections import Counter

import numpy as np
import pytest

from enumeration import lane_price

NUMBER = r"([+−]?[\d,]*\.?\d+(?: [mb]illion)?)"
MONEY = rf"{NUMBER} EUR"
DAILY = rf"{MONEY} (?:a|per) day"

SEEN = Counter()  # by checker, so that a test can tell which sentences it has met


def number(text):
    digits, _, word = text.replace(",", "").replace("−", "-").partition(" ")
    return float(digits) * {"": 1, "million": 1e6, "billion": 1e9}[word]


def assert_shows(text, value):
    """Equal to the digits that are shown: whole from 100 up, and three below."""
    assert abs(number(text) - value) <= min(0.5, 0.005 * abs(value)) + 1e-6, (text, value)


def assert_roughly(text, value):
    """As a headline has it: to three digits."""
    assert number(text) == pytest.approx(value, abs=1e-6) or abs(number(text) - value) <= (
        0.50001 * 10 ** (math.floor(math.log10(abs(value))) - 2)
    ), (text, value)


def assert_percent(text, fraction):
    assert abs(number(text) / 100 - fraction) <= 0.00051, (text, fraction)


def assert_between(low, value, high):
    assert low - 2e-3 <= value <= high + 2e-3, (low, value, high)


def names_in(text):
    """The names in "A, B and C"; "and 3 more" is left out."""
    names = re.split(r", | and | or ", text)
    return [name.strip("“”") for name in names if not re.fullmatch(r"\d+ more", name)]


def check_text(text, checkers):
    while text:
        for pattern, check in checkers.items():
            if found := re.match(rf"{pattern}(?:\.(?: |$)|$)", text):
                check(*found.groups())
                SEEN[check.__name__] += 1
                text = text[found.end() :]
                break
        else:
            raise AssertionError(f"nothing checks: {text}")


def range_checkers(truth):
    """`truth()` is the difference between the best possible plans."""

    def exact():
        assert math.isfinite(truth())

    def exact_figure(amount):
        assert_shows(amount, abs(truth()))

    def uncertain(less, more):
        assert_between(-number(less), truth(), number(more))

    def proven_range(kind, least, most):
        assert_between(number(least), truth() * (1 if kind == "extra cost" else -1), number(most))

    return {
        "This difference is exact": exact,
        f"The exact difference is {MONEY}": exact_figure,
        "The difference is not yet certain: with the best possible plans it lies between "
        f"{MONEY} less and {MONEY} more": uncertain,
        "The (extra cost|saving|fall in cost) is proven to lie "
        f"between {NUMBER} and {MONEY}": proven_range,
    }


def proof_checkers(cost, optimum):
    def optimal():
        assert cost <= optimum * 1.0001 + 1e-9

    def within(percent):
        assert cost <= optimum * (1 + number(percent) / 100) + 1e-9

    def no_proof():
        assert cost >= optimum - 1e-9

    return {
        r"Proven optimal: no plan is more than 0\.01% cheaper": optimal,
        f"Proven within {NUMBER}% of the best possible plan": within,
        "There is no proof yet of how close this is to the best plan": no_proof,
    }


def plan_cost(scenario, plan):
    """What the plan pays, whatever rules it breaks. Every hub that it uses is paid for."""
    hubs, cost, used = {hub.id: hub for hub in scenario.hubs}, 0.0, set()
    sent, received = scenario.flows.sum(1), scenario.flows.sum(0)
    for office, out, into in zip(scenario.offices, sent, received, strict=True):
        for role, volume in (("outbound", out), ("inbound", into)):
            if volume:
                hub = hubs[plan.hubs(role)[office.id]]
                ends = (
                    ("collection", office, hub) if role == "outbound" else ("delivery", hub, office)
                )
                cost += lane_price(scenario, *ends, volume) + volume * hub.handling_cost
                used.add(hub.id)
    for (origin, destination), volume in np.ndenumerate(scenario.flows):
        if volume:
            start = hubs[plan.outbound[scenario.offices[origin].id]]
            end = hubs[plan.inbound[scenario.offices[destination].id]]
            cost += lane_price(scenario, "trunk", start, end, volume)
    return cost + sum(h.fixed_cost for h in hubs.values() if h.status == "open" or h.id in used)


def moved(before, after):
    pairs = ((before.hubs(role), after.hubs(role)) for role in ("outbound", "inbound"))
    return {
        office for old, new in pairs for office in old.keys() & new if old[office] != new[office]
    }
