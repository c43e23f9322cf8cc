import json
import sys
from dataclasses import replace
from pathlib import Path

import pytest

import postscen
from builders import awkwardly_named, line_scenario, with_capacities
from dashboard import ENVIRONMENT
from postscen.cli.main import main
from postscen.generate.network import Recipe, generate


@pytest.fixture(scope="module")
def cases(tmp_path_factory):
    folder = tmp_path_factory.mktemp("cases")
    postscen.save(line_scenario(), folder / "good")
    postscen.save(with_capacities(line_scenario(), 100, 100), folder / "full")
    postscen.save(replace(generate(Recipe()), current=()), folder / "large")
    postscen.save(generate(Recipe("ES", 12, 4, rail=True)), folder / "fleet")
    postscen.save(line_scenario(), folder / "bad")
    (folder / "bad" / "flows.csv").write_text("origin,destination,volume\nA,Z,1\nA,B,x\n")
    return folder


@pytest.mark.parametrize(
    ("line", "code", "message"),
    [
        ("check good", 0, "3 offices, 2 hubs, 210 kg"),
        ("check bad", 2, 'flows, row 3, volume: "x" is not a number'),
        ("check missing", 2, "Check the path"),
        ("check full", 3, "10 kg short"),
        ("evaluate good", 0, "52,450 EUR per day"),
        ("evaluate fleet", 0, "The linehaul runs 12 lanes"),
        ("check fleet", 0, "Also on offer: Rail on 6 lanes"),
        ("evaluate large", 2, "no plan to price"),
        ("solve full", 3, "The least extra capacity that makes room"),
        ("solve large --method dive --time-limit 0.000001", 4, "No plan was found"),
        ("solve good --method magic --gap -1", 2, '"-1.0" cannot be used'),
        ("solve good --out good", 2, "it is a folder"),
        ("convert good out.csv", 2, "Use a folder, .zip or .xlsx"),
        ("generate new --country XX", 2, "two-letter code"),
        ("report good --out r.pdf", 2, ".pptx"),
        ("report good full --out r.xlsx", 3, "No plan exists"),
        ("study sweep good --vary capacity=Z:1:2:3 --out s.csv", 2, "known hub"),
    ],
)
def test_exit_codes_and_messages(command, cases, line, code, message):
    done = command(*line.split(), cwd=cases)
    assert (done.returncode, "Traceback" in done.stderr) == (code, False)
    assert message in done.stderr


def test_standard_output_holds_only_the_result(command, cases):
    result = json.loads(command("solve", cases / "good", "--method", "exact").stdout)
    assert result["cost"] == pytest.approx(sum(result["breakdown"].values()))
    assert result["gap"] == pytest.approx(result["cost"] / result["lower_bound"] - 1, abs=1e-12)
    none = json.loads(command("solve", cases / "full").stdout)
    assert [none[key] for key in ("cost", "lower_bound", "gap", "plan")] == [None] * 4


def test_names_survive_a_system_whose_own_encoding_is_not_utf8(command, tmp_path):
    postscen.save(awkwardly_named(), tmp_path / "case")
    legacy = {"LC_ALL": "C", "PYTHONUTF8": "0", "PYTHONCOERCECLOCALE": "0"}
    options = {"cwd": tmp_path, "env": ENVIRONMENT | legacy | {"PYTHONIOENCODING": "ascii"}}
    for line in ("convert case copy", "report copy --out r.html", "study hub-outage copy --out s"):
        done = command(*line.split(), **options)
        assert done.returncode == 0, done.stderr
    assert postscen.load(tmp_path / "copy") == awkwardly_named()
    assert all("Москва" in (tmp_path / name).read_text("utf-8") for name in ("r.html", "s"))


@pytest.mark.parametrize(("locked_writes", "code"), [(2, 0), (99, 2)])
def test_a_file_that_excel_holds_open(cases, tmp_path, monkeypatch, capsys, locked_writes, code):
    out, usual, locks = tmp_path / "outage.csv", Path.replace, iter(range(locked_writes))

    def replace_unless_locked(path, target):
        if target == out and next(locks, None) is not None:
            raise PermissionError(13, "Access is denied", str(path))
        return usual(path, target)

    monkeypatch.setattr(Path, "replace", replace_unless_locked)
    line = ["study", "hub-outage", str(cases / "good"), "--out", str(out)]
    monkeypatch.setattr(sys, "argv", ["postscen", *line])
    with pytest.raises(SystemExit) as ended:
        main()
    assert ended.value.code == code
    if code:
        assert f"{out} is open in another program" in capsys.readouterr().err
        out = tmp_path / "outage-2.csv"
    assert len(out.read_text("utf-8").splitlines()) == 3
