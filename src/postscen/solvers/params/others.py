"""The paper's methods, free routing, and the search for extra capacity."""

from dataclasses import dataclass


@dataclass(frozen=True)
class Paper:
    longest_subproblem: float = 15.0  # seconds
    alone_time_fraction: float = 0.45  # of the time left, for Problems 1 and 2
    given_time_fraction: float = 0.9  # for Problems 3 and 4
    most_nodes: int = 4_000_000  # over all threads; 44 bytes each
    most_dive_nodes: int = 500_000
    open_nodes_per_thread: int = 32  # before the tree is divided among the threads
    work_per_call: int = 3_000_000


@dataclass(frozen=True)
class FreeRouting:
    # As fractions of the cost of a unit.
    temperatures: tuple[float, ...] = (0.1, 0.05, 0.025, 0.012, 0.006, 0.003, 0.001, 0.0003)
    listed_routes: int = 10  # for a flow
    few_routes: int = 200_000  # in all, up to which every route is listed
    first_routes: int = 1500  # that HiGHS may choose among; each further try has four times as many
    one_hub_fraction: float = 0.25  # of the time limit
    newton_steps: int = 8
    settled: float = 1e-3  # of a temperature for each unit of volume; a smaller gain is the last
    longest_step: float = 12.0  # temperatures
    decided: float = 18.0  # temperatures by which a flow's best route leads, to leave no doubt


@dataclass(frozen=True)
class Remedies:
    seconds: tuple[float, float] = (0.4, 6.0)  # the least and the most
    search_fraction: float = 0.9  # of that time; the rest is for the check
    most_entries: int = 400_000  # HiGHS gets nowhere with more in seconds, and is slow to stop
