"""Where the dashboard script and the bundled data are, in a wheel or in a checkout."""

from pathlib import Path

PACKAGE = Path(__file__).resolve().parent
ROOT = PACKAGE / "_bundle" if (PACKAGE / "_bundle").is_dir() else PACKAGE.parents[1]
APP = ROOT / "app.py"
DATA = ROOT / "data"
