"""`exact` with the dashboard's time limit on everyday what-ifs.

    python benchmarks/everyday.py FOLDER

FOLDER holds a scenario for each base network and kind, named BASE-KIND.
"""

import sys
from pathlib import Path

import postscen
from measure import exact_outcome, print_row

SECONDS = 10
KINDS = (
    "new-volumes",
    "two-closed",
    "trunks-endless",
    "trunks-barred",
    "dear-trunks",
    "full-96",
    "full-99",
)


def main(folder: Path) -> None:
    bases = sorted(path.name.removesuffix(f"-{KINDS[0]}") for path in folder.glob(f"*-{KINDS[0]}"))
    print_row("Kind", *bases, heading=True)
    for kind in KINDS:
        print_row(
            kind,
            *(exact_outcome(postscen.load(folder / f"{base}-{kind}"), SECONDS) for base in bases),
        )


if __name__ == "__main__":
    main(Path(sys.argv[1]))
