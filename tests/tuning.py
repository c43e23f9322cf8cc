"""Solving with other parameters than the usual."""

from postscen.solvers.methods import Options
from postscen.solvers.params import USUAL
from postscen.solvers.run import run_method

ONE_ROUND = USUAL.changed(later={"most_stalled": 0})  # the heuristic then stops on work done
SHORT_CUTS = USUAL.changed(ascent={"most_priced_lanes": 0}, lists={"longest": 2})


def solve_with(params, scenario, method="heuristic", **options):
    return run_method(scenario, Options(method, **options), params=params)
