"""Sets up a private environment beside this file, then runs postscen in it.

python run.py             opens the dashboard
python run.py test        runs the tests
python run.py solve ...   or any other postscen command
"""

import os
import subprocess
import sys
import venv
from pathlib import Path

ROOT = Path(__file__).resolve().parent
ENVIRONMENT = ROOT / ".venv"
PYTHON = ENVIRONMENT / ("Scripts/python.exe" if os.name == "nt" else "bin/python")
PYTEST = ["pytest", "--numprocesses", "auto", "--maxprocesses", "8"]


def install(requirements: Path) -> None:
    """Does nothing once these very requirements are in."""
    stamp = ENVIRONMENT / f"installed-{requirements.name}"
    wanted = requirements.read_bytes()
    if stamp.exists() and stamp.read_bytes() == wanted:
        return
    print(f"Installing {requirements.name}. This takes a minute or two, once.", file=sys.stderr)
    command = [str(PYTHON), "-m", "pip", "install", "--quiet", "-r", str(requirements)]
    if subprocess.call(command, stdout=sys.stderr):
        sys.exit(
            "The installation failed. Check the network connection and the systems listed in "
            "docs/limits.md, then run this again."
        )
    stamp.write_bytes(wanted)


def main(arguments: list[str]) -> int:
    if sys.version_info < (3, 11):  # noqa: UP036
        sys.exit("postscen needs Python 3.11 or newer.")
    testing = arguments[:1] == ["test"]
    try:
        if not PYTHON.exists() or not any(ENVIRONMENT.glob("installed-*")):
            venv.create(ENVIRONMENT, with_pip=True, symlinks=os.name != "nt")
        install(ROOT / "requirements.txt")
        if testing:
            install(ROOT / "requirements-dev.txt")
    except OSError as error:
        sys.exit(f"{ENVIRONMENT}: {error.strerror}. Copy the project to a folder of your own.")
    module = [*PYTEST, *arguments[1:]] if testing else ["postscen", *arguments]
    command = [str(PYTHON), "-m", *module]
    os.environ["PYTHONPATH"] = str(ROOT / "src")
    if testing:
        os.chdir(ROOT)
    if os.name != "nt":
        os.execv(PYTHON, command)  # signals then reach postscen itself
    process = subprocess.Popen(command)
    while True:
        try:
            return process.wait()
        except KeyboardInterrupt:  # the child has had it too, and is finishing
            continue


if __name__ == "__main__":
    sys.exit(main(sys.argv[1:]))
