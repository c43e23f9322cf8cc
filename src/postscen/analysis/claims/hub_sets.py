"""Other sets of hubs beside the chosen one. No bound covers the sets that were not tried."""

from postscen.analysis.case import Case
from postscen.analysis.claims.claim import Claim, Statement
from postscen.analysis.claims.labels import TOO_CLOSE
from postscen.model import words

_COLUMNS = (
    "Cost is for one period, with its share of the investment. "
    "Lower bound: no plan that uses all those hubs costs less."
)


def hub_sets_statement(count: int) -> Statement:
    """`count` leaves out the chosen set and today's."""
    if not count:
        return Statement("No other set of hubs has been solved", _COLUMNS)
    title = f"{words.count(count, 'other set')} of hubs that the search tried"
    return Statement(title, f"A set that is not listed may beat them. {_COLUMNS}")


def standing(other: Claim, chosen: Claim) -> str:
    """Of a set that has a plan, against the chosen plan."""
    extra = other.minus(chosen)
    if (extra.figure or 0.0) < 0:
        return "Cheaper, but the scenario rules it out"
    if extra.low > 0:
        return "Proven dearer"
    return "Costs the same" if other.is_exact and not extra.figure else TOO_CLOSE


def idle_note(option: Case) -> str:
    """With its hubs fixed, a plan may keep one that it has no use for."""
    is_idle = option.priced.open & (option.through == 0)
    names = [name for name, idle in zip(option.hub_names, is_idle) if idle]
    return f"; leaves {words.listing(names)} open but empty" if names else ""
