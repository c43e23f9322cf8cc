"""A plan's pooled lanes, as the paired search's kernel keeps them."""

import numpy as np

from postscen.solvers.kernels.pooled_lanes import CARBON, EXPONENT, TRIP, UNIT
from postscen.solvers.problem.arrays import aligned, padded
from postscen.solvers.problem.sides import PlanArrays
from postscen.solvers.search.kernels.pools import Pools
from postscen.solvers.terms.pairing import Pairing
from postscen.solvers.terms.pooling import Pooling

MOST_EXACT_DAYS = 40  # more are priced by their mean volume, as no plan can be fitted to them all
FEW_DAYS = 4  # so few are never worth that short cut
MOST_EXACT_FLOWS = 20_000_000


def pools_of(pooling: Pooling, pairing: Pairing, start: PlanArrays, is_rough: bool) -> Pools:
    days = pooling.day_count
    is_exact = days <= (FEW_DAYS if is_rough else MOST_EXACT_DAYS)
    if days == 1 or (is_exact and days * pooling.flows.size <= MOST_EXACT_FLOWS):
        daily, bands = pooling.daily_flows, pooling.bands.copy()
    else:
        daily, bands, days = pooling.flows[None], pooling.smooth_bands.copy(), 1
    bands[:, :, [TRIP, UNIT, CARBON]] /= days
    hubs, offices = len(bands), len(pairing.tied)
    flows = np.zeros((2, offices, offices, days))
    flows[0][np.ix_(*pairing.office_at)] = daily.transpose(1, 2, 0)
    flows[1] = flows[0].swapaxes(0, 1)
    at_hub = 1.0 * (pairing.hubs(start)[:, :, None] == np.arange(hubs))
    to_hubs = (flows.swapaxes(2, 3) @ at_hub[::-1, None]).reshape(2, offices, -1)
    linear = padded(np.tile([pooling.linear, pooling.linear.T], days) / days)
    return Pools(
        bands=padded(np.tile([bands, bands.transpose(3, 1, 2, 0)], days)),
        linear=linear,
        flows=flows,
        to_hubs=padded(to_hubs),
        volume=padded(at_hub.swapaxes(1, 2) @ to_hubs),
        excess=np.full((2, hubs), np.nan),
        row=aligned(linear.shape[2:]),
        nothing=max(daily[daily > 0].min() / 2, 2e-11 * pooling.flows.sum()),
        barred=pooling.barred,
        powers=bool((bands[:, :, EXPONENT] != 1).any()),
    )
