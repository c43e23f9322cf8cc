"""What `heuristic` and `exact` do in each round. A step with no anneals or tries is left out.

A `…_until` is the fraction of the time limit after which the first bound comes first.
"""

from dataclasses import dataclass

from postscen.solvers.params.bound import Cooling
from postscen.solvers.params.search import Annealing


@dataclass(frozen=True)
class FirstRound:
    quick: tuple[Annealing, ...] = (Annealing(20, 0.005),)
    quick_regions: int = 10
    proves_paper_bound: bool = True
    second: tuple[Annealing, ...] = (Annealing(200, 0.02), Annealing(200, 0.08))
    second_regions: int = 40
    second_until: float = 0.15
    # One end of a barred trunk must be idle, and only further anneals try the other end.
    vacating: Annealing = Annealing(40, 0.02)
    vacating_tries: int = 12
    vacating_until: float = 0.25
    repackings: int = 4  # while the anneals have found no plan
    fruitless_descents: int = 16  # through sets of optional hubs, in a row
    descents_until: float = 0.35
    long_efforts: tuple[int, ...] = ()  # of long anneals
    long_until: float = 0.3
    cooling: Cooling = Cooling(hot=0.05, cold=0.0012, sweeps=120, proofs=4, time_fraction=0.9)
    proofs_when_large: int = 3
    proofs_when_full: int = 8  # each renews the short lists

    # `exact` leaves more to its tree.
    fruitless_descents_for_exact: int = 3
    long_anneals_for_exact: int = 2


@dataclass(frozen=True)
class LaterRounds:
    """The effort doubles each round. The searches and sweeps are for each unit of it."""

    most_effort: int = 32
    stalled: float = 0.97  # a round has stalled if this much of the gap is left
    most_stalled: int = 3  # in a row, after which `heuristic` ends
    wide: tuple[Annealing, ...] = (Annealing(300, 0.1),)
    wide_only_when_full: bool = False  # and then followed by repacking
    on_short_lists: tuple[Annealing, ...] = (Annealing(300, 0.02),)
    regions: int = 100
    long_anneals: int = 0  # a round; the effort makes them longer
    cooling: Cooling = Cooling(hot=0.01, cold=0.0004, sweeps=120, proofs=3, time_fraction=0.95)
    colder: float = 0.5  # the power of the effort that divides the last temperature


@dataclass(frozen=True)
class BeforeBranching:
    """With few lanes or a narrow gap, a tree closes the gap sooner than more rounds would."""

    most_rounds: int = 1
    few_lanes: int = 0
    narrow_gap: float = 0.0
    tries_without_crowding: bool = True
