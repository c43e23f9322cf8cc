"""The searches of `annealing`, for problems whose rules or pooled lanes join the two sides."""

import numpy as np

from postscen.solvers.kernels.simd import HUGE
from postscen.solvers.params.search import Annealing
from postscen.solvers.problem.arrays import aligned, counted_lists, rate_scratch, reach_of
from postscen.solvers.problem.problem import Problem
from postscen.solvers.problem.sides import SIDES, LaneMasks, PlanArrays
from postscen.solvers.runtime.clock import Clock
from postscen.solvers.search.annealing import schedule_of
from postscen.solvers.search.kernels.anneal import BEST
from postscen.solvers.search.kernels.loads import RunningLoads
from postscen.solvers.search.kernels.paired import MOST_STEPS, PENALTY, PairedWalker, anneal_pairs
from postscen.solvers.search.running_loads import load_and_capacity, running_loads
from postscen.solvers.search.running_pools import pools_of
from postscen.solvers.terms.pairing import ABSENT, Pairing


class PairedSearch:
    def __init__(
        self,
        problem: Problem,
        start: PlanArrays,
        lanes: LaneMasks,
        generator: np.random.Generator,
        is_rough: bool = False,
    ) -> None:
        """`is_rough` prices pooled lanes by their mean volume, and not day by day."""
        self.problem, self.generator = problem, generator
        self.params = problem.params.offices
        self.pairing = problem.pairing or Pairing.loose([side.offices for side in problem.sides])
        start = _tied(self.pairing, start)
        lanes = _with_lanes_in_use(problem, self.pairing, start, lanes)
        self.reaches = reach_of(lanes[0]), reach_of(lanes[1])
        self.lanes = self.pairing.by_office(lanes)
        if problem.pooling and problem.has_only_pooled_trunks:
            problem = self.problem = problem.without_linear_prices()
            self.reaches = self.reaches[0][:0], self.reaches[1][:0]  # no table ever changes
        self.loads = running_loads(problem, start)
        self.walker = _walker(problem, self.pairing, start, lanes, self.loads)
        pooling = problem.pooling
        clock = problem.clock if problem.is_large else Clock()  # a small one still gets a plan
        clock.check()
        self.pools = pools_of(pooling, self.pairing, start, is_rough, clock) if pooling else None
        origin_table = self.walker.table[0]
        cost = problem.cost(start, origin_table) - problem.overflow_cost(start)
        self.costs = np.array([cost, np.inf])
        self.random = generator.integers(2**63, size=1, dtype=np.uint64)

    @property
    def plan(self) -> PlanArrays:
        """The best feasible plan met, or else the last one."""
        first, second = map(np.take, self.walker.hub, self.pairing.office_at)
        return first, second

    def anneal(self, scale: float, settings: Annealing, clock: Clock) -> None:
        cooling = max(1.0, settings.temperature / settings.last_temperature)
        walker, hot = self._among(), scale * settings.temperature
        volume = np.median(walker.volume[walker.volume > 0])
        schedule = schedule_of(settings.rounds, cooling)
        self._run(walker, schedule, hot, volume, self.params.paired_moves_per_office, clock)

    def anneal_regions(self, scale: float, regions: int, clock: Clock) -> None:
        generator, hub, settings = self.generator, self.walker.hub, self.params.region
        usual_volume = self.walker.volume.mean()
        if self.problem.fits(self.plan):
            self._run(self._among(), np.zeros((0, 3)), 1.0, 1.0, 0, clock)
        for _ in range(regions):
            region = None
            if np.isfinite(self.costs[BEST]):
                ranks = self.problem.hub_ranks[generator.choice(hub[hub >= 0])]
                region = ranks < generator.integers(*settings.hubs, endpoint=True)
            walker = self._among(region)
            if len(walker.movable):
                volume = walker.volume[walker.movable[:, 1], walker.movable[:, 0]].mean()
                temperature = np.exp(generator.uniform(*np.log(settings.temperature)))
                hot = scale * temperature * np.sqrt(volume / usual_volume)
                schedule = schedule_of(settings.rounds, settings.cooling)
                self._run(walker, schedule, hot, volume, settings.moves_per_office, clock)
            if clock.should_stop():
                break

    def _among(self, region: np.ndarray | None = None) -> PairedWalker:
        """Renews the options of the offices at these hubs. No other office's are read."""
        walker, hubs = self.walker, np.arange(self.problem.hub_count)
        region = np.ones(len(hubs), bool) if region is None else region
        offices, sides = np.nonzero(region[walker.hub].T)
        options = (self.lanes[sides, offices] & region) | (walker.hub[sides, offices, None] == hubs)
        walker.options[sides, offices] = counted_lists(options)
        return walker._replace(movable=np.c_[offices, sides][options.sum(1) > 1])

    def _run(
        self,
        walker: PairedWalker,
        schedule: np.ndarray,
        hot: float,
        volume: float,
        moves: int,
        clock: Clock,
    ) -> None:
        walker.penalty[:] = np.minimum(10 * hot / volume, walker.overflow_price)
        walker.moves[PENALTY] = 10 * hot
        schedule, trunks = schedule * [hot, 1, 1], self.problem.trunks
        # Each move that is taken reprices all of its offices' flows.
        work = moves * len(walker.movable) + 4 * self.problem.flow_count
        if self.problem.is_large and moves * len(walker.movable) > self.params.longest_paired_round:
            schedule, moves = _in_single_moves(schedule, moves), 1
        step = max(1, self.params.moves_per_call // work)
        for row in range(0, len(schedule) or 1, step):
            is_last = row + step >= len(schedule) or clock.should_stop()
            rows, state = schedule[row : row + step], (self.costs, self.random, rate_scratch())
            anneal_pairs(
                trunks, self.reaches, walker, self.pools, self.loads, rows, moves, *state, is_last
            )
            if is_last:
                break


def _in_single_moves(schedule: np.ndarray, moves: int) -> np.ndarray:
    """The same anneal, with a row for each move an office, so that the clock is seen sooner."""
    rows = np.repeat(schedule[:, None], moves, axis=1)
    rows[:, :-1, 1:] = 1.0  # penalties change only as a round ends
    return rows.reshape(-1, 3)


def _tied(pairing: Pairing, plan: PlanArrays) -> PlanArrays:
    outbound, inbound = pairing.position[:, pairing.tied]
    destinations = plan[1].copy()
    destinations[inbound] = plan[0][outbound]
    return plan[0], destinations


def _with_lanes_in_use(
    problem: Problem, pairing: Pairing, plan: PlanArrays, lanes: LaneMasks
) -> LaneMasks:
    """Adds the plan's lanes and today's, and makes a tied office's the same on both sides."""
    hubs = problem.hub_count
    first, second = (
        lanes[side]
        | (plan[side][:, None] == np.arange(hubs))
        | (pairing.todays_lanes(side, hubs) & problem.sides[side].allowed)
        for side in SIDES
    )
    pairing.tie((first, second), np.logical_or)
    return first, second


def _walker(
    problem: Problem,
    pairing: Pairing,
    start: PlanArrays,
    lanes: LaneMasks,
    loads: RunningLoads | None,
) -> PairedWalker:
    sides, hub, hubs = problem.sides, pairing.hubs(start), problem.hub_count
    tables = [problem.table(side, start[1 - side], lanes[side]) for side in SIDES]
    table = aligned((2, hubs, max(side_table.shape[1] for side_table in tables)))
    table[:] = HUGE
    for side, side_table in enumerate(tables):
        table[side, :, : side_table.shape[1]] = side_table
    at_hub = hub[:, None, :] == np.arange(hubs)[:, None]
    members = counted_lists(at_hub.reshape(2 * hubs, -1)).reshape(2, hubs, -1)
    params = problem.params.offices
    has_both = (pairing.position != ABSENT).all(0)
    load, threshold = zip(*(load_and_capacity(problem, side, start, loads) for side in SIDES))
    return PairedWalker(
        position=pairing.position,
        today=pairing.today,
        tied=pairing.tied,
        volume=pairing.by_office([side.volume for side in sides]),
        own_flow=has_both & (problem.trunks[0].volume[tuple(pairing.position)] > 0),
        threshold=np.array(threshold),
        overflow_price=np.array([side.overflow_price for side in sides]),
        options=np.zeros((*hub.shape, hubs + 1), np.uint32),
        movable=np.zeros((0, 2), int),
        table=table,
        hub=hub,
        best=hub.copy(),
        load=np.array(load),
        added=np.zeros((2, hubs)),
        penalty=np.zeros((2, hubs)),
        members=members.astype(int),
        slot=(at_hub.cumsum(2) * at_hub).sum(1),
        steps=np.zeros((MOST_STEPS, 3), int),
        moves=np.array([pairing.moves(start), pairing.max_moves, pairing.move_cost, 0.0]),
        one_sided=params.one_sided if problem.pairing else params.one_sided_without_pairing,
    )
