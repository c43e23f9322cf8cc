"""Solving an exported model with HiGHS's own defaults."""

import math

import highspy


def optimum_of(path):
    highs = highspy.Highs()
    highs.silent()
    highs.setOptionValue("mip_rel_gap", 1e-7)
    highs.readModel(str(path))
    highs.run()
    no_lane_at_all = highs.getNumCol() == 0 and highs.getNumRow() > 0
    if no_lane_at_all or highs.getModelStatus() == highspy.HighsModelStatus.kInfeasible:
        return math.inf
    assert highs.getModelStatus() == highspy.HighsModelStatus.kOptimal
    return highs.getInfo().objective_function_value
