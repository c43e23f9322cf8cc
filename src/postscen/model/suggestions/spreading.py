"""What one-off costs are spread over until the user says otherwise."""

from postscen.model import words
from postscen.model.scenario import Scenario

USUAL_YEARS = 10
PERIODS_A_YEAR = {"day": 250.0, "week": 52.0, "month": 12.0, "quarter": 4.0, "year": 1.0}


def usual_periods(period: str) -> float:
    """A period that is not known counts as a working day."""
    named = (count for name, count in PERIODS_A_YEAR.items() if name in period.casefold())
    return next(named, PERIODS_A_YEAR["day"])


def with_usual_spreading(scenario: Scenario) -> Scenario:
    """Fills in the two settings that one-off costs need."""
    settings = scenario.settings
    if not scenario.has_one_off_costs or settings.one_off_share:
        return scenario
    return scenario.with_settings(
        years=settings.years or USUAL_YEARS,
        periods_per_year=settings.periods_per_year or usual_periods(settings.period),
    )


def assumed_spreading(scenario: Scenario) -> str:
    """What a first one-off cost would fill in, for the end of that change's description."""
    settings = scenario.settings
    if settings.one_off_share:
        return ""
    years = words.count(int(settings.years or USUAL_YEARS), "year")
    if settings.periods_per_year:
        return f", spread over {years}"
    periods = words.count(int(usual_periods(settings.period)), settings.period or "period")
    return f", spread over {years} of {periods}"
