"""Tiny networks with one-off costs, and plans for them that are given instead of solved."""

from dataclasses import replace

import numpy as np

import postscen
from builders import line_scenario
from postscen.analysis.case import solved_case, todays_case
from postscen.analysis.today import REPLANNED, Today
from postscen.model.scenario import Hub
from postscen.reports.report import Report


def with_one_offs(scenario, seed):
    """Random costs of opening and closing, over random years, and sometimes limits."""
    random = np.random.default_rng([seed, 77])
    hubs = [
        replace(
            hub,
            opening_cost=float(random.choice([0, 3e4, 4e5])),
            closing_cost=float(random.choice([0, 2e4, 3e5])),
        )
        for hub in scenario.hubs
    ]
    return replace(scenario, hubs=hubs).with_settings(
        years=int(random.choice([3, 10])),
        periods_per_year=250.0,
        discount_rate=float(random.choice([0, 0.08])),
        max_opened=random.choice([None, None, 0, 1]),
        max_closed=random.choice([None, None, 0, 1]),
    )


def line_with_a_site(**settings):
    """West costs 50,000 a day and 5 million to close. A site at Bern costs 20 million to build.

    Today costs 102,450 a day. With Bern in place of West, running costs 41,800.
    """
    hubs = [
        Hub("W", "West", x=0, y=0, fixed_cost=50_000, status="optional", closing_cost=5e6),
        Hub("E", "East", x=300, y=0, status="optional"),
        Hub("S", "Bern", x=100, y=0, fixed_cost=100, status="optional", opening_cost=2e7),
    ]
    terms = {"years": 10, "periods_per_year": 250.0} | settings
    return line_scenario(hubs=hubs).with_settings(**terms)


def solved_in_steps(variant, run=lambda scenario: postscen.solve(scenario, "exact", gap=0)):
    """The report of today against the variant."""
    today = Today(todays_case("Today's plan", variant))
    middle = solved_case(REPLANNED, today.network, run(today.network.scenario))
    case = solved_case("New", variant, run(variant.scenario))
    return Report([today.plan, case], today=replace(today, replanned=middle))
