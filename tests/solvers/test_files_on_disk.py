"""The model file and the cache of compiled code, on disks that fail."""

import os
import subprocess
import sys

import highspy
import pytest

import postscen
from builders import line_scenario
from dashboard import ENVIRONMENT
from postscen.generate.network import Recipe, generate
from postscen.solvers.kernels import jit
from postscen.solvers.milp.export import write_mps

DAMAGE = {
    "empty": lambda content: b"",
    "cut": lambda content: content[: len(content) // 2],
    "garbage": lambda content: b"\x80not a cache",
    "zeroed": lambda content: content[:300] + bytes(len(content[300:-300])) + content[300:][-300:],
}


def tripled(value):
    return 3 * value


@pytest.mark.parametrize("ending", ["nbi", "nbc"])
@pytest.mark.parametrize("damage", DAMAGE)
def test_a_damaged_cache_is_compiled_again_and_mended(damage, ending, tmp_path, monkeypatch):
    monkeypatch.setattr(jit, "_CACHE", tmp_path)
    assert jit.kernel(tripled)(2) == 6
    (file,) = tmp_path.rglob(f"*.{ending}")
    file.write_bytes(DAMAGE[damage](file.read_bytes()))
    assert jit.kernel(tripled)(3) == 9
    mended = jit.kernel(tripled)
    assert mended(4) == 12
    assert sum(mended.stats.cache_hits.values()) == 1


def test_a_cache_that_cannot_be_saved_stops_nothing(tmp_path, monkeypatch):
    monkeypatch.setattr(jit, "_CACHE", tmp_path)
    kernel = jit.kernel(tripled)

    def disk_full(*paths):
        raise OSError(28, "No space left on device")

    monkeypatch.setattr(os, "replace", disk_full)
    assert kernel(2) == 6


@pytest.mark.slow
@pytest.mark.skipif(os.name != "posix", reason="needs POSIX limits")
def test_a_model_cut_short_is_an_error_and_leaves_the_old_file(tmp_path):
    postscen.save(generate(Recipe("RU", 12, 4)), tmp_path / "n.zip")
    (tmp_path / "m.mps").write_text("old")
    code = (
        "import resource; from postscen.cli.main import main;"
        "resource.setrlimit(resource.RLIMIT_FSIZE, (20_000, 20_000)); main()"
    )
    line = [sys.executable, "-B", "-c", code, "convert", "n.zip", "m.mps"]
    done = subprocess.run(line, cwd=tmp_path, env=ENVIRONMENT, capture_output=True, text=True)
    assert done.returncode == 2 and "could not be written to its end" in done.stderr
    assert (tmp_path / "m.mps").read_text() == "old"
    assert {file.name for file in tmp_path.iterdir()} == {"n.zip", "m.mps"}


def test_highs_is_given_only_ascii_paths(tmp_path, monkeypatch):
    paths, write = [], highspy.Highs.writeModel
    monkeypatch.setattr(highspy.Highs, "writeModel", lambda h, p: paths.append(p) or write(h, p))
    targets = tmp_path / "plain.mps", tmp_path / "Почта" / "модель.MPS"
    for target in targets:
        write_mps(line_scenario(), target)
    assert all(map(str.isascii, paths))
    assert targets[0].read_bytes() == targets[1].read_bytes()
    assert list(targets[1].parent.iterdir()) == [targets[1]]
