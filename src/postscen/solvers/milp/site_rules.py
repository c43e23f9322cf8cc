"""Optional hubs as columns and rows of a MILP."""

import numpy as np

from postscen.solvers.milp.sparse_model import NO_COLUMN, SparseModel
from postscen.solvers.pairing import ABSENT
from postscen.solvers.sites import Sites


def add_site_rules(
    model: SparseModel, sites: Sites, opened: np.ndarray, lanes: list[np.ndarray]
) -> None:
    """`opened` has the optional hubs' columns, and `lanes` each side's by office and hub."""
    for columns, home in zip(lanes, sites.home):
        office, hub = np.nonzero((columns != NO_COLUMN) & sites.optional)
        rows = model.add_rows(len(hub), -np.inf, 0.0)
        model.enter(rows, columns[office, hub], 1.0)
        model.enter(rows, opened[hub], -1.0)
        hosts = np.flatnonzero(home != ABSENT)
        rows = model.add_rows(len(hosts), 0.0, np.inf)
        model.enter(rows, columns[home[hosts], hosts], 1.0)
        model.enter(rows, opened[hosts], -1.0)
    model.enter(model.add_rows(1, -np.inf, sites.most), opened, 1.0)
