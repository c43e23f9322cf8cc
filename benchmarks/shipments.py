"""Time and memory to read a large export of shipments between German postcodes.

python benchmarks/shipments.py [ROWS]
"""

import sys
import tempfile
from pathlib import Path

import numpy as np
import pandas as pd

from measure import measure, print_row
from postscen.geo.postal_data import columns_of

READ = """
import json, sys
from postscen.files.choices import Choices
from postscen.files.reader import read_path
from pathlib import Path
reading = read_path(Path(sys.argv[1]), Choices(answers=json.loads(sys.argv[2])))
Path(sys.argv[-1]).write_text(json.dumps({"offices": len(reading.checked().scenario.offices)}))
"""


def write_export(path: Path, rows: int) -> None:
    rng, codes = np.random.default_rng(0), columns_of("DE", "postcodes")[0][0]
    days = pd.bdate_range("2026-03-02", periods=24).strftime("%d.%m.%Y").to_numpy()
    posted = np.sort(rng.integers(0, 22, rows))
    columns = {
        "Consignment No": 340_000_000 + np.arange(rows),
        "Ship Date": days[posted],
        "Delivery Date": days[posted + rng.integers(1, 3, rows)],
        "Origin Postcode": rng.choice(codes, rows),
        "Destination Postcode": rng.choice(codes, rows),
        "Product": rng.choice(["Letter", "Parcel"], rows),
        "Pieces": rng.integers(1, 200, rows),
        "Weight (kg)": rng.lognormal(4, 1, rows).round(2),
    }
    pd.DataFrame(columns).to_csv(path, sep=";", decimal=",", index=False)


def main() -> None:
    rows = int(sys.argv[1]) if sys.argv[1:] else 2_000_000
    print_row("Rows", "Offices", "Seconds", "MB", heading=True)
    with tempfile.TemporaryDirectory() as folder:
        write_export(export := Path(folder, "shipments.csv"), rows)
        for answers in ('{"group": "2"}', "{}"):
            run = measure(["-c", READ, export, answers], 600)
            offices = run.result.get("offices", "failed")
            print_row(f"{rows:,}", offices, f"{run.wall_seconds:.1f}", f"{run.megabytes:,.0f}")


if __name__ == "__main__":
    main()
