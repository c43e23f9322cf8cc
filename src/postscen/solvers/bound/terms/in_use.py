"""A relaxation with the terms that its problem needs."""

from postscen.solvers.bound.kernels.messages import Flows
from postscen.solvers.bound.relaxation import Relaxation
from postscen.solvers.bound.terms.open_hubs import OpenHubsTerm
from postscen.solvers.bound.terms.optional_hubs import OptionalHubsTerm
from postscen.solvers.bound.terms.pairs import PairsTerm
from postscen.solvers.bound.terms.pooled_lanes import PooledLanesTerm
from postscen.solvers.bound.terms.routed_arcs import RoutedArcsTerm
from postscen.solvers.bound.terms.row_weights import RowWeightsTerm
from postscen.solvers.runtime.context import Context


def relaxation_of(context: Context, flows: tuple[Flows, Flows], threads: int = 1) -> Relaxation:
    hubs = OptionalHubsTerm if context.problem.sites else OpenHubsTerm
    kinds = PairsTerm, PooledLanesTerm, RoutedArcsTerm, RowWeightsTerm
    others = [kind for kind in kinds if kind.applies_to(context.problem)]
    return Relaxation(context, flows, hubs, others, threads)
