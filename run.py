"""Sets up a private environment beside this file, then runs postscen in it.

python run.py             opens the dashboard
python run.py test        runs the tests
python run.py solve ...   or any other postscen command
"""

import os
import subprocess
import sys
import sysconfig
import venv
from pathlib import Path

ROOT = Path(__file__).resolve().parent
ENVIRONMENT = ROOT / ".venv"
ON_WINDOWS = os.name == "nt"
PYTHON = ENVIRONMENT / ("Scripts/python.exe" if ON_WINDOWS else "bin/python")
PYTEST = ["pytest", "--numprocesses", "auto", "--maxprocesses", "8"]
OLDEST, NEWEST = (3, 11), (3, 14)  # the Pythons for which every pinned requirement has a wheel
LONGEST_ROOT = 110  # leaves room for Streamlit's files within Windows' 259 characters


def check_python() -> None:
    version = sys.version_info[:2]
    if not OLDEST <= version <= NEWEST:
        oldest, newest, this = (f"{major}.{minor}" for major, minor in (OLDEST, NEWEST, version))
        sys.exit(
            f"postscen needs Python {oldest} to {newest}, and this is {this}. "
            "Install one of those beside it, and run this again with that one."
        )
    if sysconfig.get_platform() == "win32":
        sys.exit("postscen needs a 64-bit Python, and this one is 32-bit. Install the 64-bit one.")


def installation_remedy() -> str:
    length = len(str(ROOT))
    if ON_WINDOWS and length > LONGEST_ROOT:
        return (
            f"This folder's path has {length} characters, and over {LONGEST_ROOT} can be too many "
            "for Windows. Move the folder to a shorter path"
        )
    return "Check the network connection and the systems listed in docs/limits.md"


def install(requirements: Path) -> None:
    """Does nothing once these very requirements are in."""
    stamp = ENVIRONMENT / f"installed-{requirements.name}"
    wanted = requirements.read_bytes()
    if stamp.exists() and stamp.read_bytes() == wanted:
        return
    print(f"Installing {requirements.name}. This takes a minute or two, once.", file=sys.stderr)
    command = [str(PYTHON), "-m", "pip", "install", "--quiet", "-r", str(requirements)]
    if subprocess.call(command, stdout=sys.stderr):
        sys.exit(f"The installation failed. {installation_remedy()}, then run this again.")
    stamp.write_bytes(wanted)


def main(arguments: list[str]) -> int:
    testing = arguments[:1] == ["test"]
    try:
        if not PYTHON.exists() or not any(ENVIRONMENT.glob("installed-*")):
            check_python()
            venv.create(ENVIRONMENT, with_pip=True, symlinks=not ON_WINDOWS)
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
    if not ON_WINDOWS:
        os.execv(PYTHON, command)  # signals then reach postscen itself
    process = subprocess.Popen(command)
    while True:
        try:
            return process.wait()
        except KeyboardInterrupt:  # the child has had it too, and is finishing
            continue


if __name__ == "__main__":
    sys.exit(main(sys.argv[1:]))
