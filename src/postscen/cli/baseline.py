"""What commands say of the actuals. Without them nothing is loaded, as pandas takes a while."""

from postscen.cli.console import say
from postscen.model.variants.variant import Variant


def warn_of_variance(variant: Variant) -> None:
    if variant.scenario.actuals:
        from postscen.analysis.claims.baseline import variance_warning

        if warning := variance_warning(variant):
            say(f"Warning: {warning}")


def tell_variance(variant: Variant) -> None:
    if variant.scenario.actuals:
        from postscen.analysis.claims.baseline import variance_assumption

        if sentences := variance_assumption(variant):
            say(sentences)
