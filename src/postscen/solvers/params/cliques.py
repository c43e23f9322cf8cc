"""Where trunk lanes are barred. A floor is the quick bound of a set of hubs."""

from dataclasses import dataclass


@dataclass(frozen=True)
class Cliques:
    most_floor_work: int = 50_000_000  # offices × hubs², past which there are no floors

    # The search.
    first_floors: int = 600  # that are worked out to find cliques to start from
    patience: int = 30  # times as many, while none has been found
    listing_time_fraction: float = 0.15  # of the time left
    starts: int = 4
    most_starts: int = 40  # while there is no plan
    starts_until: float = 0.3  # of the time limit

    # The proof.
    least_writing: float = 0.9  # of the mail must be at offices that all write to each other
    decisive_rise: float = 0.15  # of the floor, past which a bound on all hubs at once is useless
    part_of_gap: float = 0.5  # that the floor must rise by, for cliques to take over later
    any_plan_until: float = 0.6  # of the time limit
    floors_per_dive: int = 3000
    most_paused: int = 12  # runs on cliques
