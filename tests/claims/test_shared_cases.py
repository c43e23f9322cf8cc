"""The reference scenarios about which a release once said something false."""

import openpyxl
import pytest

from postscen.analysis.case import todays_case
from postscen.files.reader import read_path
from postscen.model.changes import LockOffice
from postscen.model.variants.variant import Variant


@pytest.fixture
def claims(shared):
    return shared / "cases" / "claims"


def test_today_pays_for_the_hub_that_a_variant_closes(claims, command, tmp_path):
    done = command("report", claims / "kazan-closed.zip", "--out", tmp_path / "r.xlsx")
    assert "together cost 90,700 RUB more a day" in done.stderr
    headings, today, _, closed = openpyxl.load_workbook(tmp_path / "r.xlsx")["Summary"].values
    assert round(closed[1] - today[1]) == 90_686
    assert dict(zip(headings, today, strict=True))["Lower bound, RUB"] is None
    flattened = Variant(read_path(claims / "kazan-closed.zip").checked().scenario)
    assert todays_case("", flattened).cost == pytest.approx(today[1])


def test_locks_leave_today_alone(claims):
    variant = read_path(claims / "tula-locked.zip").checked()
    (lock,) = variant.changes
    one_way = LockOffice(office=lock.office, inbound_hub=lock.inbound_hub)
    for changes in ((lock,), (lock, LockOffice(office=lock.office)), (one_way,)):
        assert round(todays_case("", Variant(variant.base, changes)).cost) == 4_062_254


def test_changes_with_the_same_words_are_told_apart(claims, command, tmp_path):
    files = (claims / f"trunk-{name}.zip" for name in ("per-vehicle", "economies-of-scale"))
    assert command("report", *files, "--out", tmp_path / "r.xlsx").returncode == 0
    _, (_, text) = openpyxl.load_workbook(tmp_path / "r.xlsx")["What changed"].values
    assert text.startswith("Tariff trunk: band 1")


def test_an_empty_hub_that_is_just_too_small_pays(claims, command, tmp_path):
    case, out = claims / "hub-just-too-small", tmp_path / "s.csv"
    done = command("study", "add-capacity", case, "--out", out)
    assert "more saves 57,800 EUR a day" in done.stderr
    assert f"The exact difference is {110_200 - 52_450:,} EUR" in done.stderr
