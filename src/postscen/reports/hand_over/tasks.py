"""What one hub has to do differently from today, as instructions."""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence

from postscen.analysis.linehaul_changes import LinehaulChanges, Pair
from postscen.analysis.running_lanes import USUAL_MODE, mode_name
from postscen.model import words
from postscen.reports.hand_over.depots import Depot


def depot_tasks(depots: Sequence[Depot], names: Sequence[str]) -> Iterator[str]:
    def named(kind: str) -> Iterator[tuple[str, str]]:
        return _grouped((d.other, names[d.office] + d.part) for d in depots if d.kind == kind)

    for other, which in named("joins"):
        yield f"Take over {which} from the {other} hub." if other else f"Start serving {which}."
    for other, which in named("leaves"):
        yield f"Hand {which} over to the {other} hub."


def linehaul_tasks(changes: LinehaulChanges) -> dict[str, list[str]]:
    """By the hub's id."""
    tasks = defaultdict[str, list[tuple[str, str]]](list)
    for hub, sentence, name in _linehaul_steps(changes):
        tasks[hub].append((sentence, name))
    return {
        hub: [sentence.replace("{}", which, 1) for sentence, which in _grouped(steps)]
        for hub, steps in tasks.items()
    }


def _linehaul_steps(changes: LinehaulChanges) -> Iterator[tuple[str, str, str]]:
    """The hub, a sentence whose first {} is for a list, and one member of that list."""
    names, (_, lanes), (old, new) = changes.hub_names, changes.lanes, changes.routes

    def by_mode(lane: Pair) -> str:
        mode = mode_name(lanes[lane].way, changes.after.scenario)
        return "" if mode == USUAL_MODE else f" by {mode}"

    for start, end in changes.opened:
        yield start, f"Start running to {{}}{by_mode((start, end))}.", names[end]
    for start, end in changes.closed:
        yield start, "Stop running to {}.", names[end]
    for start, end in changes.switched:
        mode = by_mode((start, end)) or " by the usual mode"
        yield start, f"Change mode: run to {{}}{mode}.", names[end]
    for start, end in changes.rerouted:
        via = new[start, end].way
        way = f"through {names[via]}" if via else "direct, with no transfer"
        yield start, f"Send the mail for {{}} {way}.", names[end]
    for start, end in changes.opened:
        yield end, "Expect new arrivals from {}.", names[start]
    for start, end in changes.closed:
        yield end, "Expect no more arrivals from {}.", names[start]
    for verb, routes, others in (("Start", new, old), ("Stop", old, new)):
        for (start, end), (via, _) in routes.items():
            if via and ((start, end) not in others or others[start, end].way != via):
                yield via, f"{verb} passing on mail: {{}}.", f"{names[start]} → {names[end]}"


def _grouped(pairs: Iterable[tuple[str, str]]) -> Iterator[tuple[str, str]]:
    """Each key, with all its values as a list in words."""
    groups = defaultdict[str, list[str]](list)
    for key, value in pairs:
        groups[key].append(value)
    return ((key, words.listing(sorted(values), len(values))) for key, values in groups.items())
