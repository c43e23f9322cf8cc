"""The price of room that all hubs of a side share, where they can hardly hold the mail.

The same price on volume in every v changes the bound only by the room that is left over. Where
that is a hundredth of the mail, it is lost in the roughness of a sweep, which leaves the price
about where it began. So other prices are tried, and judged by their proofs.
"""

from collections.abc import Iterator
from itertools import product
from typing import NamedTuple

import numpy as np

from postscen.solvers.bound.proof import Certificate, certify
from postscen.solvers.bound.relaxation import Relaxation
from postscen.solvers.bound.state import SideState
from postscen.solvers.problem.sides import SIDES


class _Trial(NamedTuple):
    certificate: Certificate
    state: list[SideState]


def try_room_prices(relaxation: Relaxation, gap: float, scale: float) -> Iterator[Certificate]:
    """After each step, leaves the multipliers at the better price and yields their proof.

    `gap` is in money, and `scale` is the cost per office.
    """
    params = relaxation.params.tight_packing
    temperatures = scale * np.geomspace(*params.temperatures, params.sweeps)

    def trial(start: list[SideState], side: int, change: float) -> _Trial:
        relaxation.state = [state.copy() for state in start]
        choices = relaxation.choices[side]
        relaxation.state[side].value[:] -= change * choices.knapsacks.volume * choices.free
        for temperature in temperatures:
            relaxation.sweep(temperature)
        return _Trial(certify(relaxation, temperatures[-1], [side]), relaxation.state)

    clock = relaxation.context.clock.portion(params.time_fraction)
    for step, side in product(params.steps, SIDES):
        offices, start = relaxation.problem.sides[side], relaxation.state
        if clock.should_stop() or offices.spare_room > params.most_spare:
            continue
        change = step * gap / (max(offices.spare_room, params.least_spare) * offices.volume.sum())
        trials = [trial(start, side, 0.0), trial(start, side, change)]
        if trials[1].certificate.bound <= trials[0].certificate.bound:
            trials.append(trial(start, side, -change))
        certificate, relaxation.state = max(trials, key=lambda one: one.certificate.bound)
        yield certificate
