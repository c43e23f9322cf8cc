import json
from dataclasses import replace

import pytest

import postscen
from builders import line_scenario, with_capacities
from postscen.generate.network import Recipe, generate


@pytest.fixture(scope="module")
def cases(tmp_path_factory):
    folder = tmp_path_factory.mktemp("cases")
    postscen.save(line_scenario(), folder / "good")
    postscen.save(with_capacities(line_scenario(), 100, 100), folder / "full")
    postscen.save(replace(generate(Recipe()), current=()), folder / "large")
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
