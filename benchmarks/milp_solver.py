"""Solves an MPS file with HiGHS or SCIP, and writes its figures to a JSON file."""

import argparse
import json
import time
from pathlib import Path


def with_highs(model: str, limit: float) -> tuple[float, float, float]:
    import highspy

    highs = highspy.Highs()
    highs.readModel(model)
    highs.setOptionValue("time_limit", limit)
    began = time.perf_counter()
    highs.run()
    info = highs.getInfo()
    return info.objective_function_value, info.mip_dual_bound, time.perf_counter() - began


def with_scip(model: str, limit: float) -> tuple[float, float, float]:
    import pyscipopt

    scip = pyscipopt.Model()
    scip.readProblem(model)
    scip.setParams({"limits/time": limit, "limits/gap": 1e-4})
    began = time.perf_counter()
    scip.optimize()
    return scip.getPrimalbound(), scip.getDualbound(), time.perf_counter() - began


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    for name in ("solver", "model", "limit", "--out"):
        parser.add_argument(name)
    arguments = parser.parse_args()
    solver = {"HiGHS": with_highs, "SCIP": with_scip}[arguments.solver]
    cost, bound, seconds = solver(arguments.model, float(arguments.limit))
    found = cost < 1e19
    gap = (cost - bound) / bound if found and bound > 0 else None
    result = {"cost": cost if found else None, "gap": gap, "seconds": seconds}
    Path(arguments.out).write_text(json.dumps(result))


if __name__ == "__main__":
    main()
