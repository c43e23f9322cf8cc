"""Choosing a product, where a scenario has several."""

from collections.abc import Callable

from postscen.model.scenario import Scenario
from postscen.ui.widgets import fields


def product_choice(scenario: Scenario, key: str, first: str = "") -> Callable[[], str]:
    """Blank stands for all mail. A scenario without products gets no field."""
    if not (names := [name for name in scenario.planned_products if name]):
        return lambda: ""
    return fields.choice(
        "Product", {"": "All mail"} | dict(zip(names, names)), key, ["", *names].index(first)
    )
