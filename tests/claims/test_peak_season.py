"""Sentences about a peak season, held against each busier day priced by enumeration's rules."""

import math
import re
from dataclasses import replace

import numpy as np
import pytest

from enumeration import enumerated_cost
from postscen.analysis.case import solved_case, todays_case
from postscen.analysis.claims.peak_season import peak_statement, spare_sentence
from postscen.analysis.claims.risk import risk_sentence
from postscen.analysis.claims.service import more_volume_sentence
from postscen.analysis.days import day_record
from postscen.analysis.peak_season import fill_with_room_for
from postscen.generate.network import Recipe, generate
from postscen.model.changes import ScaleVolume
from postscen.model.variants.variant import Variant
from seeds import seeds
from tuning import ONE_ROUND, solve_with

DAYS = 7


def week(seed, **settings):
    scenario = generate(Recipe("DE", 6, 3, fill=0.5, days=DAYS, seed=seed, products=seed % 2 == 1))
    return scenario.with_settings(**{"plan_for": "days"} | settings)


def solved(scenario):
    result = solve_with(ONE_ROUND, scenario, "exact")
    return result.plan and solved_case("Plan", Variant(scenario), result)


def days_that_fit(case, extra):
    days = (case.scenario.on_day(day) for day in case.scenario.history.days)
    busier = (replace(day, flows=day.flows * (1 + extra)).with_settings(max_fill=1) for day in days)
    return sum(math.isfinite(enumerated_cost(day, case.priced.plan)) for day in busier)


def days_in(sentence):
    return (
        DAYS
        if "fit every day" in sentence.replace("fits", "fit")
        else int(re.search(rf"fits? (\d) of {DAYS} days", sentence)[1])
    )


@pytest.mark.parametrize("settings", [{}, {"max_fill": 0.9}, {"plan_for": "flows"}])
def test_the_days_that_fit_in_a_peak_are_counted_right(settings):
    counts = set()
    for seed in seeds(4):
        scenario = week(seed, **settings)
        case, today = solved(scenario), todays_case("Today", Variant(scenario))
        for extra in (0.05, 0.3, 1.0) if case else ():
            title, lead = peak_statement(case, extra, today)
            assert days_in(title) == days_that_fit(case, extra)
            assert days_in(lead.partition("Today's plan")[2]) == days_that_fit(today, extra)
            assert ("It overloads" in lead) == (days_in(title) < DAYS)
            counts.add(days_in(title))
    assert len(counts) > 2


def test_the_room_to_spare_holds_at_its_figure_and_not_past_it():
    cases = [case for seed in seeds(5) if (case := solved(week(seed, max_fill=0.95)))]
    assert cases
    for case in cases:
        spare = float(re.search(r"up to ([\d.]+)% more", spare_sentence(case))[1]) / 100
        assert days_that_fit(case, spare) == DAYS
        assert days_that_fit(case, spare + 0.0011) < DAYS


def test_a_plan_with_room_for_a_peak_fits_it():
    cases = [solved(week(seed, max_fill=fill_with_room_for(0.15))) for seed in seeds(5)]
    assert any(cases)
    assert all(days_that_fit(case, 0.15) == DAYS for case in cases if case)


def test_today_is_not_set_beside_a_plan_for_other_mail():
    scenario = week(0)
    today, case = (
        todays_case("Today", Variant(scenario)),
        solved(ScaleVolume(factor=0.8).apply(scenario)),
    )
    assert "Today" not in peak_statement(case, 0.2, today).lead


def test_the_room_kept_for_a_peak_is_not_called_an_overload():
    scenario = generate(Recipe("DE", 6, 3, fill=0.3, days=DAYS, trucks=True))
    roomy = solved(scenario.with_settings(plan_for="days"))
    fill = float(np.nanmax(day_record(roomy).fill)) + 0.001
    case = solved(roomy.scenario.with_settings(max_fill=fill))
    assert days_that_fit(case, 0.05) == DAYS
    assert "past the limit of" in more_volume_sentence(case)
    assert spare_sentence(case) and spare_sentence(case) in risk_sentence(case)
