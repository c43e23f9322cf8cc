"""A later year's volumes as what-ifs."""

from postscen.model.changes import Change, ScaleVolume
from postscen.model.errors import refusal
from postscen.model.growth import Growth
from postscen.model.scenario import Scenario


def year_changes(scenario: Scenario, year: int) -> tuple[Change, ...]:
    growth, changes = Growth.of(scenario), list[Change]()
    factors = {product: growth.factor(product, year) for product in growth.rates(scenario)}
    is_even = len(set(factors.values())) == 1
    # Mail without a product can only be scaled along with all the rest.
    common = next(iter(factors.values())) if is_even else factors.get("", 1.0)
    if common != 1:
        changes.append(ScaleVolume(factor=common))
    for product, factor in factors.items():
        if factor == common:
            continue
        if not common or (scenario.history and not scenario.history.products):
            message = f"{product} cannot grow by itself, as some flows or days name no product."
            raise refusal("products", f"{message} Give all mail a product.")
        changes.append(ScaleVolume(factor=factor / common, product=product))
    return tuple(changes)
