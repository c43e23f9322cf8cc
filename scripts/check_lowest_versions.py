"""Builds the wheel and runs the tests with every dependency at its lower bound in pyproject.toml.

python scripts/check_lowest_versions.py [PYTEST OPTIONS]
"""

import os
import subprocess
import sys
import tempfile
import tomllib
import venv
from pathlib import Path

ROOT = Path(__file__).resolve().parents[1]
TEST_TOOLS = ["openpyxl", "playwright", "pytest", "pytest-xdist"]


def lowest_versions() -> list[str]:
    settings = tomllib.loads((ROOT / "pyproject.toml").read_text("utf-8"))
    requirements = [
        *settings["build-system"]["requires"],
        *settings["project"]["dependencies"],
        *settings["project"]["optional-dependencies"]["cluster"],
    ]
    return [requirement.split(",")[0].replace(">=", "==") for requirement in requirements]


def main(test_options: list[str]) -> int:
    with tempfile.TemporaryDirectory() as folder:
        venv.create(folder, with_pip=True)
        python = Path(folder, "Scripts/python.exe" if os.name == "nt" else "bin/python")
        for step in (
            ["pip", "install", "--quiet", "--prefer-binary", *lowest_versions(), *TEST_TOOLS],
            ["hatchling", "build", "--target", "wheel", "--directory", folder],
            ["pytest", "--numprocesses", "auto", *test_options],
        ):
            if status := subprocess.call([python, "-m", *step], cwd=ROOT):
                return status
    return 0


if __name__ == "__main__":
    sys.exit(main(sys.argv[1:]))
