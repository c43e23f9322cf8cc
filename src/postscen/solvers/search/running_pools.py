"""A plan's pooled lanes, as the paired search's kernel keeps them."""

import numpy as np

from postscen.solvers.kernels.pooled_lanes import CARBON, EXPONENT, TRIP, UNIT
from postscen.solvers.problem.arrays import aligned, padded
from postscen.solvers.problem.sides import PlanArrays
from postscen.solvers.runtime.clock import Clock
from postscen.solvers.search.kernels.pools import Pools
from postscen.solvers.terms.pairing import Pairing
from postscen.solvers.terms.pooling import Pooling

MOST_EXACT_DAYS = 40  # more are priced by their mean volume, as no plan can be fitted to them all
FEW_DAYS = 4  # so few are never worth that short cut
MOST_EXACT_FLOWS = 20_000_000
FLOWS_AT_ONCE = 20_000  # few, as each may be the first to touch a page of memory


def pools_of(
    pooling: Pooling, pairing: Pairing, start: PlanArrays, is_rough: bool, clock: Clock
) -> Pools:
    days = pooling.day_count
    is_exact = days <= (FEW_DAYS if is_rough else MOST_EXACT_DAYS)
    if days == 1 or (is_exact and days * pooling.flows.size <= MOST_EXACT_FLOWS):
        daily, bands = pooling.daily_flows, pooling.bands.copy()
    else:
        daily, bands, days = pooling.flows[None], pooling.smooth_bands.copy(), 1
    bands[:, :, [TRIP, UNIT, CARBON]] /= days
    hubs, offices = len(bands), len(pairing.tied)
    flows = np.zeros((2, offices, offices, days))
    to_hubs, volume = np.zeros((2, offices, days, hubs)), np.zeros((2, hubs, days, hubs))
    hub, least = pairing.hubs(start), np.inf
    for part in pooling.carried.parts(FLOWS_AT_ONCE):
        clock.check()
        ends = pairing.office_at[0][part.origins], pairing.office_at[1][part.destinations]
        for day, of_day in enumerate(daily):
            mail = of_day[part.pairs]
            least = min(least, mail.min(initial=np.inf, where=mail > 0))
            for side, (own, other) in enumerate((ends, ends[::-1])):
                flows[side, own, other, day] = mail
                np.add.at(to_hubs[side, :, day], (own, hub[1 - side, other]), mail)
    for side, own in enumerate(pairing.office_at):
        np.add.at(volume[side], hub[side, own], to_hubs[side, own])
    linear = padded(np.tile([pooling.linear, pooling.linear.T], days) / days)
    return Pools(
        bands=padded(np.tile([bands, bands.transpose(3, 1, 2, 0)], days)),
        linear=linear,
        flows=flows,
        to_hubs=padded(to_hubs.reshape(2, offices, -1)),
        volume=padded(volume.reshape(2, hubs, -1)),
        excess=np.full((2, hubs), np.nan),
        row=aligned(linear.shape[2:]),
        nothing=max(least / 2, 2e-11 * pooling.flows.sum()),
        barred=pooling.barred,
        powers=bool((bands[:, :, EXPONENT] != 1).any()),
    )
