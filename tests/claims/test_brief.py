"""The short form of a statement says nothing new, and keeps every caveat in sight."""

import re
from dataclasses import replace
from itertools import count

import numpy as np
import pytest

import postscen
from builders import line_scenario, with_random_sites
from one_off_plans import line_with_a_site, solved_in_steps, with_one_offs
from postscen.analysis.case import todays_case
from postscen.analysis.claims.brief import briefly, plan_brief
from postscen.analysis.claims.claim import Statement
from postscen.analysis.claims.comparisons import against_today
from postscen.model.variants.variant import Variant
from seeds import seeds
from what_ifs import tiny_network

LONG = "This plan costs 35,300 EUR less a day, 8.82 million a year to run, with a one-off cost of"
LONG += " 7.7 million EUR, which is a long way to say it."


def unproven(scenario):
    result = postscen.solve(scenario, "exact", gap=0)
    return (
        replace(result, status="feasible", lower_bound=0.3 * result.cost) if result.cost else result
    )


def in_sight(brief):
    return " ".join([brief.title, *brief.lines])


def test_a_short_statement_is_left_as_it_is():
    brief = briefly(Statement("It saves 5. No office moves.", "It is exact."), [], "A note.")
    assert (brief.title, brief.lines, brief.notes) == (
        "It saves 5. No office moves.",
        ["It is exact. A note."],
        (),
    )


def test_an_open_choice_of_hubs_leads_with_the_saving_against_today():
    """Today costs 102,450 a day, and Bern in place of West 41,800."""
    report = solved_in_steps(Variant(line_with_a_site()), unproven)
    brief = plan_brief(report.leading_case, report.today)
    assert brief.title == (
        "Against today, this plan costs 60,700 EUR less a day, 15.2 million a year (−59.2%) "
        "to run, with a one-off cost of 25 million EUR."
    )
    done, sure = brief.lines
    assert done.startswith("It would open Bern and close West.") and "re-planning alone" in done
    assert sure.startswith("Proven within") and "against re-planning is not proven" in sure
    for sentence in str(against_today(report.leading_case, report.today)).split(". "):
        assert sentence in " ".join([in_sight(brief), *brief.notes])


def test_a_payback_is_one_sentence_and_its_npv_a_note():
    report = solved_in_steps(Variant(line_with_a_site()))
    brief = briefly(report.statement, report.plans)
    assert brief.title.endswith("pays back in 1.7 years.")
    assert brief.lines[0].startswith("No saving was found by re-planning alone.")
    assert "NPV" not in in_sight(brief) and any("NPV" in note for note in brief.notes)


@pytest.mark.parametrize(
    "bad_news",
    [
        "The NPV over 10 years is 5 million EUR against today, and −2 million against re-planning.",
        "With one-off costs spread over 10 years, it costs 900 EUR more a day (+0.2%).",
        "Against today, the two together cost 900 EUR more a day (+0.2%).",
        "Mail on time falls from 99% to 91%.",
        "Something that no one has thought of yet.",
    ],
)
def test_bad_news_is_never_folded_away(bad_news):
    assert briefly(Statement(LONG, bad_news), []).lines == [bad_news]


def test_a_spread_one_off_cost_that_changes_no_sign_is_a_note():
    spread = "With one-off costs spread over 10 years, it costs 900 EUR less a day (−0.2%)."
    brief = briefly(Statement(LONG, f"{spread} It is exact."), [])
    assert (brief.lines, brief.notes) == (["It is exact."], [spread])


def test_days_that_do_not_fit_stay_in_the_title():
    unfit = "It overloads a hub on 10 of 22 days."
    brief = briefly(Statement(f"{LONG} 3 offices move. {unfit}"), [])
    assert (brief.title, brief.lines) == (f"{LONG} {unfit}", ["3 offices move."])


def test_a_full_stop_in_a_name_ends_no_sentence():
    west, east = line_scenario().hubs
    case = todays_case("", Variant(line_scenario(hubs=[replace(west, name="St. Gallen"), east])))
    title = f"Closing St. Gallen, in “No. 2”: {LONG}"
    assert briefly(Statement(f"{title} 3 offices move."), [case]).title == title


def comparable(seed):
    """A tiny network whose plan for today can be priced, and that has a best plan."""
    for attempt in count(100 * seed):
        network = tiny_network(attempt, np.random.default_rng(attempt))
        scenario = with_one_offs(with_random_sites(network, attempt), attempt)
        if todays_case("", Variant(scenario)) and postscen.solve(scenario, "exact").cost:
            return scenario


@pytest.mark.parametrize("seed", seeds(12))
def test_no_figure_is_made_up_and_no_doubt_or_one_off_cost_is_hidden(seed):
    scenario = comparable(seed)
    report = solved_in_steps(Variant(scenario), unproven)
    case = report.cases[-1]
    for whole, brief in (
        (str(report.statement), briefly(report.statement, report.plans)),
        (str(against_today(case, report.today)), plan_brief(case, report.today)),
    ):
        shown = in_sight(brief)
        assert len(brief.lines) <= 2
        assert set(re.findall(r"[\d,.]*\d", shown)) <= set(re.findall(r"[\d,.]*\d", whole))
        assert brief.admits_doubt == bool(re.search("is not proven|is not yet certain", whole))
        for phrase in ("one-off cost of", "Proven within", "breaks a rule", "does not pay back"):
            assert (phrase in shown) == (phrase in whole), phrase
