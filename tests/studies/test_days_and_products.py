"""Studies and reports of a network that has days and products."""

import csv

import pytest
from pptx import Presentation

import postscen
from postscen.generate.network import Recipe, generate
from postscen.model import changes


@pytest.fixture
def month(tmp_path):
    scenario = generate(Recipe("DE", 8, 3, fill=0.55, days=4, products=True)).with_settings(
        plan_for="days"
    )
    postscen.save(scenario, tmp_path / "month")
    return scenario


def study(command, folder, *arguments):
    done = command(
        "study", arguments[0], folder / "month", *arguments[1:], "--out", folder / "out.csv"
    )
    assert done.returncode == 0, done.stderr
    with (folder / "out.csv").open(encoding="utf-8") as file:
        return list(csv.DictReader(file))


def test_fill_and_one_product_are_swept_over_the_days(month, command, tmp_path):
    rows = study(
        command, tmp_path, "sweep", "--vary", "max_fill:0.95:1:2", "--vary", "volume=Letter:1:1.1:2"
    )
    (row,) = (r for r in rows if (r["value_1"], r["value_2"]) == ("0.95", "1.1"))
    more = (
        changes.ScaleVolume(factor=1.1, product="Letter").apply(month).with_settings(max_fill=0.95)
    )
    assert float(row["cost"]) == pytest.approx(postscen.solve(more, "exact").cost, rel=2e-4)


def test_each_day_is_planned_with_its_own_products(month, command, tmp_path):
    row = study(command, tmp_path, "day-by-day")[-1]
    assert float(row["cost"]) == pytest.approx(
        postscen.solve(month.on_day(row["day"]), "exact").cost, rel=2e-4
    )
    assert len(study(command, tmp_path, "add-capacity")) >= 3


def test_a_deck_tells_of_both(month, command, tmp_path):
    done = command(
        "report", tmp_path / "month", "--out", tmp_path / "a.pptx", "--out", tmp_path / "a.xlsx"
    )
    assert done.returncode == 0, done.stderr
    titles = " ".join(
        s.shapes.title.text for s in Presentation(tmp_path / "a.pptx").slides if s.shapes.title
    )
    assert "fits all 4 days" in titles and "Parcel accounts for" in titles
