"""How volumes grow from year to year. Year 1 has those that the scenario gives."""

from dataclasses import dataclass

from postscen.model.scenario import Scenario


@dataclass(frozen=True)
class Growth:
    """Fractions a year."""

    usual: float  # of mail whose product has no rate of its own
    own: tuple[tuple[str, float], ...] = ()  # by product

    @classmethod
    def of(cls, scenario: Scenario) -> "Growth":
        own = ((row.id, row.growth) for row in scenario.products if row.growth is not None)
        return cls(scenario.settings.growth, tuple(sorted(own)))

    def rate(self, product: str) -> float:
        return dict(self.own).get(product, self.usual)

    def rates(self, scenario: Scenario) -> dict[str, float]:
        """By product, for the mail that a plan carries. A blank name is mail without one."""
        return {product: self.rate(product) for product in scenario.planned_products or ("",)}

    def factor(self, product: str, year: int) -> float:
        return (1 + self.rate(product)) ** (year - 1)

    def shifted(self, step: float) -> "Growth":
        """With the step added to every rate."""
        own = tuple((product, max(rate + step, -1.0)) for product, rate in self.own)
        return Growth(max(self.usual + step, -1.0), own)
