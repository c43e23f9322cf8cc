"""A Windows build of Python with the project's requirements, run on Linux under Wine."""

import os
import shutil
import subprocess
import sys
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

COMPILER = "x86_64-w64-mingw32-gcc"
PROGRAMS = {
    "wine": "Debian's wine and wine64",
    COMPILER: "Debian's gcc-mingw-w64-x86-64-win32",
    "micromamba": "micromamba",
}
PYTHON_VERSION = "3.11"
# pip reads markers for the system that it runs on, so it would leave colorama out.
TEST_TOOLS = [
    "colorama",
    "distributed",
    "numpy-financial",
    "openpyxl",
    "playwright",
    "pytest-xdist",
]
# Wheels written in Rust import this function, which Wine 8 lacks.
PROCESS_PRNG = """
#include <windows.h>
BOOLEAN NTAPI SystemFunction036(PVOID, ULONG);
__declspec(dllexport) BOOL WINAPI ProcessPrng(PBYTE data, SIZE_T size) {
    return SystemFunction036(data, (ULONG)size);
}
"""


class Wine:
    def __init__(self, folder: Path) -> None:
        self.python = folder / "python" / "python.exe"
        self.drive = folder / "prefix" / "drive_c"
        self.environment = os.environ | {
            "WINEPREFIX": str(folder / "prefix"),
            "WINEDEBUG": "-all",
            # numpy needs functions that only Microsoft's own C library has.
            "WINEDLLOVERRIDES": "ucrtbase=n,b;mscoree,mshtml,winemenubuilder.exe=",
            "WINEPATH": self.path(self.python.parent),
            "LC_ALL": "C.UTF-8",
        }

    def path(self, path: Path) -> str:
        """As Windows programs see it."""
        inside = path.is_relative_to(self.drive)
        text = f"C:/{path.relative_to(self.drive)}" if inside else f"Z:{path}"
        return text.replace("/", "\\")

    def install(self, project: Path) -> None:
        """Does only what an earlier call has not."""
        if missing := [name for program, name in PROGRAMS.items() if not shutil.which(program)]:
            sys.exit(f"Install {', '.join(missing)}, then run this again.")
        home = self.python.parent
        if not self.python.exists():
            create = ["micromamba", "create", "--yes", "--quiet", "--prefix", str(home)]
            source = ["--platform", "win-64", "--override-channels", "--channel", "conda-forge"]
            subprocess.run([*create, *source, f"python={PYTHON_VERSION}"], check=True)
        self._install_requirements(project)
        if not (library := home / "bcryptprimitives.dll").exists():
            build = [COMPILER, "-shared", "-x", "c", "-", "-o", str(library), "-ladvapi32"]
            subprocess.run(build, input=PROCESS_PRNG, text=True, check=True)
        if not self.drive.exists():
            subprocess.run(["wine", "winecfg", "-v", "win10"], env=self.environment, check=True)

    def _install_requirements(self, project: Path) -> None:
        pins, tools = project / "requirements.txt", project / "requirements-dev.txt"
        stamp, wanted = self.python.with_name("installed"), pins.read_bytes() + tools.read_bytes()
        if stamp.exists() and stamp.read_bytes() == wanted:
            return
        packages = self.python.parent / "Lib" / "site-packages"
        shutil.rmtree(packages, ignore_errors=True)
        install = [sys.executable, "-m", "pip", "install", "--quiet", "--target", str(packages)]
        wheels = ["--platform=win_amd64", f"--python-version={PYTHON_VERSION}"]
        names = ["--only-binary=:all:", "-r", str(pins), "-c", str(tools), *TEST_TOOLS]
        subprocess.run([*install, *wheels, *names], check=True)
        stamp.write_bytes(wanted)

    @contextmanager
    def running(
        self, arguments: list[str], folder: Path, **variables: str
    ) -> Iterator[subprocess.Popen[bytes]]:
        """Python, whose output is shown. Under Wine its streams have to be pipes, not files."""
        process = subprocess.Popen(
            ["wine", self.path(self.python), *arguments],
            cwd=folder,
            env=self.environment | variables,
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
            stderr=subprocess.STDOUT,
        )
        with process, subprocess.Popen(["cat"], stdin=process.stdout):
            try:
                yield process
            finally:  # ends what it has started too, and only in this prefix
                subprocess.run(["wineserver", "--kill"], env=self.environment, check=False)
                subprocess.run(["wineserver", "--wait"], env=self.environment, check=False)
