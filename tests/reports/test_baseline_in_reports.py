import openpyxl
import pptx
import pytest

import postscen
from builders import line_scenario
from postscen import Actual
from postscen.analysis.case import todays_case
from postscen.files.writing.writer import write_variant
from postscen.model.changes import ScaleTariff, SetDetour
from postscen.model.variants.variant import Variant
from postscen.reports.report import Report
from postscen.reports.story import assumptions

WARNING = "Treat savings with care"
COLLECTION = 14_000  # by hand: 70 kg over 100 km at 2 a kg and km


def saved(tmp_path, *actuals):
    """With a what-if, which must not count in the variance."""
    path = tmp_path / "network.zip"
    write_variant(Variant(line_scenario(actuals=actuals), (ScaleTariff(factor=0.5),)), path)
    return path


def slide_texts(path):
    shapes = (
        [shape for shape in s.shapes if shape.has_text_frame]
        for s in pptx.Presentation(path).slides
    )
    return [" ".join(shape.text_frame.text for shape in own) for own in shapes]


@pytest.mark.slow
@pytest.mark.parametrize(("spent", "share"), [(None, ""), (14_280, "−2%"), (17_500, "−20%")])
def test_reports_give_any_variance_and_warn_of_a_large_one(command, tmp_path, spent, share):
    network = saved(tmp_path, *([Actual("collection", spent)] if spent else []))
    deck, page, book = (tmp_path / name for name in ("r.pptx", "r.html", "r.xlsx"))
    done = command("report", network, "--out", deck, "--out", page, "--out", book)
    slides, sheets = slide_texts(deck), openpyxl.load_workbook(book)
    cells = " ".join(str(cell) for row in sheets["Advice"].values for cell in row)
    for text in (done.stderr, " ".join(slides[:2]), page.read_text("utf-8"), cells):
        assert (WARNING in text) == (share == "−20%")
    assert (f"By line: collection {share}" in " ".join(slides)) == bool(spent)
    assert ("Baseline" in sheets.sheetnames) == bool(spent)
    if spent:
        assert list(sheets["Baseline"].values)[1][:3] == ("Collection", COLLECTION, spent)


@pytest.mark.slow
@pytest.mark.parametrize("words", [("solve",), ("evaluate",), ("study", "hub-outage")])
def test_commands_warn_of_a_large_variance(command, tmp_path, words):
    network = saved(tmp_path, Actual("collection", 17_500))
    done = command(*words, network, "--out", tmp_path / "out.csv")
    assert "20% below the actuals" in done.stderr


def assumed(*changes):
    today = todays_case("Today", Variant(line_scenario(), changes))
    return " ".join(assumptions(Report([today])))


def test_a_calibration_is_stated_after_its_actuals_have_gone(tmp_path):
    calibration, stated = ScaleTariff(factor=2, calibrates=True), "calibrated to earlier actuals"
    assert stated in assumed(calibration) and "calibrated" not in assumed()
    write_variant(Variant(line_scenario(), (calibration,)), tmp_path / "network.zip")
    assert stated in postscen.load(tmp_path / "network.zip").settings.note


def test_the_length_of_the_roads_is_among_the_assumptions():
    assert "is 1.3 times as long as the straight line" in assumed(SetDetour(detour=1.3))
    assert "straight line" not in assumed()
