"""The slides on days and linehaul that follow the advice are about the plan advised."""

import re
from dataclasses import replace

import numpy as np
import pytest

import postscen
from linehaul_what_ifs import three_hubs
from postscen.model.changes import ScaleVolume, SetHubStatus
from postscen.model.history import History
from postscen.model.scenario import Assignment
from postscen.model.variants.variant import Variant
from postscen.reports.solving import solved_report
from postscen.reports.story import sections_of

pytestmark = pytest.mark.slow

CLOSURE = SetHubStatus(hubs=("M",), status="closed")


def report_on(change, mid_costs=0):
    """Today every office uses West, so re-planning saves money."""
    network = three_hubs(current=[Assignment(office, "W", "W") for office in "ABC"])
    days = {"Monday": network.flows * 1.2, "Tuesday": network.flows * 0.8}
    hubs = [
        replace(hub, outbound_capacity=1000, fixed_cost=mid_costs if hub.id == "M" else 0)
        for hub in network.hubs
    ]
    network = replace(network, hubs=hubs, history=History.of(days)).with_settings(plan_for="days")
    variants = Variant(network), Variant(network.named("Other"), (change,))
    return solved_report(variants, lambda _, scenario, __: postscen.solve(scenario, "exact"))[0]


def on(topic, report):
    return [section for section in sections_of(report) if section.topic == topic]


def test_a_closure_that_is_advised_against_has_its_days_and_linehaul_in_the_appendix():
    report = report_on(CLOSURE)
    advised, closure = report.today.replanned, report.cases[-1]
    assert advised.cost < closure.cost and "Decide: Re-plan" in report.advice[0]
    for topic in ("The real days", "Linehaul"):
        first, second = on(topic, report)
        assert not first.in_appendix and second.in_appendix
        assert first.lead.startswith("For “Line, re-planned”, the plan advised.")
        assert second.lead.startswith("For “Other”, which is not the plan advised.")
    for section, case in zip(on("The real days", report), (advised, closure), strict=True):
        stated = re.search(r"fits both days, at a mean cost of ([\d,]+) EUR", section.title)[1]
        assert float(stated.replace(",", "")) == pytest.approx(case.cost, rel=0.005)


@pytest.mark.parametrize("topic", ["The real days", "Linehaul"])
def test_a_report_on_more_mail_leads_with_that_mail(topic):
    first, second = on(topic, report_on(ScaleVolume(factor=2)))
    assert first.lead.startswith("For “Other”.") and not first.in_appendix
    assert "the plan advised" in second.lead and second.in_appendix


@pytest.mark.parametrize("topic", ["The real days", "Linehaul"])
def test_a_closure_that_is_advised_is_described_once(topic):
    report = report_on(CLOSURE, mid_costs=1e6)
    assert np.argmin([case.cost for case in report.plans]) == len(report.plans) - 1
    assert [section.lead[:12] for section in on(topic, report)] == ["For “Other”."]
