"""One thread's anneal of offices and routes together, on their true cost."""

from typing import NamedTuple

import numpy as np

from postscen.model.costs.linehaul import DIRECT, Routing
from postscen.solvers.linehaul.kernels import state
from postscen.solvers.linehaul.kernels.office_moves import move_offices
from postscen.solvers.linehaul.kernels.route_moves import (
    rebuild_routes,
    reroute_pairs,
    steer_idle_pairs,
    switch_modes,
)
from postscen.solvers.linehaul.kernels.state import Walker
from postscen.solvers.linehaul.kernels.walking import choose_arcs, reprice, take_up
from postscen.solvers.linehaul.tables import RoutedProblem
from postscen.solvers.problem.arrays import counted_lists
from postscen.solvers.problem.sides import LaneMasks, PlanArrays
from postscen.solvers.runtime.clock import Clock


class Routed(NamedTuple):
    cost: float  # infinite for a plan that breaks a rule
    plan: PlanArrays
    routing: Routing


class RoutedAnneal:
    def __init__(
        self, routed: RoutedProblem, start: Routed, lanes: LaneMasks, generator: np.random.Generator
    ) -> None:
        self.routed, self.params = routed, routed.problem.params.linehaul
        self.walker = _walker(routed, start, lanes, generator)
        self._hard = 2 * routed.problem.ceiling
        self._highest = routed.problem.ceiling - routed.problem.constant  # of a feasible plan
        self.walker.sums[[state.BARRED, state.BEST]] = self._hard, self._highest
        if routed.problem.is_large:
            routed.problem.clock.check()
        take_up(routed.tables, self.walker)
        reprice(routed.prices, routed.tables, self.walker)
        self._pieces = max(1, routed.tables.hubs**3 // self.params.ways_per_piece)
        prices, hubs = routed.prices, routed.tables.hubs
        has_choice = np.diff(prices.first_arc[: hubs**2 + 1].astype(int)) > 1
        self._switchable = np.flatnonzero(has_choice & bool(routed.tables.late_cost))

    def cool(
        self, hot: float, cold: float, rounds: int, clock: Clock, seconds: float, soft: bool = False
    ) -> None:
        """Skips rounds so as to end cold within `seconds`. If `soft`, what is barred starts cheap,
        so that a group of offices can leave a hub one at a time."""
        walker, params, scale = self.walker, self.params, self.routed.scale
        usual_volume = np.median(self.routed.problem.sides[0].volume)
        walker.penalty[:] = np.minimum(
            3 * hot * scale / usual_volume, self.routed.tables.overflow_price
        )
        walker.sums[state.MOVE_PENALTY] = 3 * hot * scale
        began, done, best = clock.seconds, 0.0, walker.sums[state.BEST]
        pace, stride = np.inf, 1 / rounds
        while done < 1 and not clock.should_stop():
            if soft:
                hardness = min(done / params.soft_until, 1.0)
                soft = hardness < 1
                walker.sums[state.BARRED] = scale * hot * 100**hardness if soft else self._hard
                walker.sums[state.BEST] = -np.inf if soft else best
            before = clock.seconds
            step = max(params.penalty_step, params.penalty_range**stride)
            self._round(scale * hot * (cold / hot) ** done, step, clock, began + seconds)
            pace = min(clock.seconds - before, 2 * pace)  # one slow round is only a busy machine
            left = began + seconds - clock.seconds
            stride = min(max(1 / rounds, (1 - done) * pace / max(left, 1e-9)), 1.0)
            done += stride
        if soft:
            walker.sums[[state.BARRED, state.BEST]] = self._hard, best
            reprice(self.routed.prices, self.routed.tables, walker)
        self._settle(scale * cold, clock, seconds)

    def _settle(self, temperature: float, clock: Clock, seconds: float) -> None:
        """Presses out what overloads remain, and then takes only moves that save."""
        tables, walker, params = self.routed.tables, self.walker, self.params
        for _ in range(params.repairs):
            is_over = (walker.excess > 0) & np.isinf(tables.overflow_price)
            if not (is_over.any() or walker.sums[state.MOVES] > tables.max_moves):
                break
            moves = int(params.office_moves * len(walker.movable) / self._pieces)
            for _ in range(self._pieces):
                step = 2.0 ** (1 / self._pieces)
                move_offices(self.routed.prices, tables, walker, moves, temperature, step)
                if clock.should_stop():
                    return
        walker.penalty[:] = np.minimum(1e6 * walker.penalty.max(), tables.overflow_price)
        walker.sums[state.MOVE_PENALTY] *= 1e6
        for _ in range(0 if clock.should_stop() else 2):
            self._round(0.0, 1.0, clock, clock.seconds + seconds)

    def _round(self, temperature: float, penalty_step: float, clock: Clock, until: float) -> None:
        """A large network's round is in pieces, and ends early once the clock is at `until`."""
        params, tables, walker, pieces = self.params, self.routed.tables, self.walker, self._pieces
        common = self.routed.prices, tables, walker
        steer_idle_pairs(tables, walker)
        reprice(*common)  # as the running cost drifts beside a barred lane's price
        moves = int(params.office_moves * len(walker.movable) / pieces)
        for piece in range(pieces):
            if piece and (clock.seconds > until or clock.should_stop()):
                return
            move_offices(*common, moves, temperature, penalty_step ** (1 / pieces))
            reroute_pairs(*common, params.route_moves / pieces, temperature)
            rebuild_routes(*common, params.rebuilds / pieces, temperature, params.rebuilt_lanes)
        switch_modes(*common, self._switchable, temperature)

    def outcome(self) -> Routed:
        """The best feasible plan met, or else the last one. It ends the anneal."""
        routed, walker, cost = self.routed, self.walker, np.inf
        hubs = routed.tables.hubs
        if walker.sums[state.BEST] < self._highest:
            cost = float(walker.sums[state.BEST]) + routed.problem.constant
            walker.hub[:], walker.via[:] = walker.best_hub, walker.best_via
            walker.lane_hours[: hubs**2] = walker.best_hours
            take_up(routed.tables, walker)
        arcs = np.full(hubs**2, len(routed.offer))
        choose_arcs(routed.prices, walker, arcs)
        offer = np.r_[routed.offer, 0][arcs].reshape(hubs, hubs)
        first, second = map(np.take, walker.hub, routed.pairing.office_at)
        via = np.maximum(walker.via, DIRECT).reshape(hubs, hubs)
        return Routed(cost, (first, second), Routing(via, offer))


def _walker(
    routed: RoutedProblem, start: Routed, lanes: LaneMasks, generator: np.random.Generator
) -> Walker:
    tables, pairing, arcs = routed.tables, routed.pairing, routed.ways.arcs
    hubs, (_, offices, _, channels) = tables.hubs, tables.flow.shape
    hub, lane_count = pairing.hubs(start.plan), hubs**2 + hubs + 1
    hub[1, pairing.tied] = hub[0, pairing.tied]
    allowed = pairing.by_office(lanes) | (hub[..., None] == np.arange(hubs))
    allowed[:, pairing.tied] = allowed[:, pairing.tied].any(0)
    options = counted_lists(allowed.reshape(-1, hubs)).astype(int).reshape(2, offices, -1)
    via, offer = routed.ways.fitted(start.routing)
    via = np.where(routed.ways.allowed.any(2), via, state.NO_WAY)
    hours = np.take_along_axis(arcs.hours, offer[None], 0).ravel()
    most_lifted = 4 * hubs
    return Walker(
        allowed=allowed,
        options=options,
        movable=np.ascontiguousarray(np.argwhere(allowed.sum(2) > 1)),
        hub=hub,
        via=via.ravel().copy(),
        lane_hours=np.r_[hours, np.zeros(hubs + 1)],
        members=np.zeros((2, hubs, offices + 2), int),
        slot=np.zeros((2, offices), int),
        load=np.zeros(tables.threshold.shape),
        excess=np.zeros((2, hubs)),
        penalty=np.zeros((2, hubs)),
        towards=np.zeros((2, offices, hubs, channels)),
        pair=np.zeros((hubs**2, channels)),
        late=np.zeros(hubs**2),
        lane=np.zeros((lane_count, channels)),
        price=np.zeros(lane_count),
        sums=np.zeros(state.SUMS),
        random=generator.integers(2**63, size=1, dtype=np.uint64),
        best_hub=hub.copy(),
        best_via=via.ravel().copy(),
        best_hours=hours,
        added=np.zeros((lane_count, channels)),
        new_price=np.zeros(lane_count),
        is_touched=np.zeros(lane_count, bool),
        spare=np.zeros(hubs),
        touched=np.zeros(lane_count + 1, int),
        steps=np.zeros((state.MOST_STEPS, 4), int),
        busy=np.zeros((hubs**2, 2), int),
        lifted=np.zeros((most_lifted, 2), int),
        lifted_late=np.zeros(most_lifted),
    )
