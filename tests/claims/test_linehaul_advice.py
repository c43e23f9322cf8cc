"""Reports on solved what-ifs of the linehaul. Their advice is followed from today's plan."""

import re
from collections import Counter

import numpy as np
import pytest

import postscen
from linehaul_what_ifs import linehaul_change, three_hubs
from postscen.model.variants.variant import Variant
from postscen.reports.solving import solved_report
from postscen.reports.story import sections_of
from routed_plans import lanes_and_routes
from seeds import seeds


def told(work, verb, noun):
    step = re.search(rf"\b{verb} (?:(\d+) {noun}s|the {noun} from)", work, re.IGNORECASE)
    return int(step[1] or 1) if step else 0


def solve(name, scenario, start):
    return postscen.solve(scenario, "heuristic", time_limit=0.3, threads=1)


@pytest.mark.slow
def test_the_advice_counts_the_work_from_todays_lanes_and_routes():
    seen = Counter()
    for seed in seeds(12):
        random = np.random.default_rng(seed)
        base = three_hubs(flows=random.integers(1, 9, (3, 3))).with_settings(max_moves=seed % 2)
        changed = Variant(base.named("Changed"))
        for _ in range(3):
            made = (*changed.changes, linehaul_change(changed.scenario, random))
            changed = Variant(changed.base, made)
        report, _ = solved_report([Variant(base), changed], solve)
        topics = [section.topic for section in sections_of(report) if not section.in_appendix]
        assert topics.count("Linehaul") == 1
        leads = [section.lead for section in sections_of(report) if section.topic == "Linehaul"]
        assert len(leads) == 1 + any("the plan advised" in lead for lead in leads)
        work = dict(point.split(": ", 1) for point in report.advice)["Do"]
        advised = report.decision.cheapest.case
        assert advised.cost <= report.today.plan.cost
        (old, old_routes), (new, routes) = map(lanes_and_routes, (report.today.plan, advised))
        opened, closed = len(new.keys() - old.keys()), len(old.keys() - new.keys())
        rerouted = sum(via != old_routes.get(pair, "") for pair, via in routes.items())
        assert told(work, "open", "trunk lane") == opened
        assert told(work, "close", "trunk lane") == closed
        assert told(work, "change", "route") == rerouted
        seen.update(lanes=opened + closed, routes=rerouted)
    assert seen["lanes"] and seen["routes"]
