"""The locks table, which has the headings of current."""

import zipfile
from pathlib import Path

import pytest

from postscen import Assignment, Lock
from postscen.files.choices import Choices
from spreadsheets import assert_fault, read_files, reading, scenario

TODAY = "office,outbound_hub,inbound_hub\nNA,H1,H1\n"
LOCKS = "office,outbound_hub,inbound_hub\nNA,H2,\n"
FLAGGED = "office,outbound_hub,locked\nNA,H2,yes\n7,H1,no\n"


@pytest.mark.parametrize("today", ["current", "Current plan", "plan today", "Sheet7"])
@pytest.mark.parametrize("locks", ["locks", "Locked offices", "office_locks 2", "Блокировки"])
def test_neither_table_is_taken_for_the_other(today, locks):
    both = scenario(**{today: TODAY, locks: LOCKS})
    assert (both.current, both.locks) == ((Assignment("NA", "H1", "H1"),), (Lock("NA", "H2"),))
    assert scenario(**{locks: LOCKS}).current == ()
    assert scenario(**{today: TODAY}).binding_locks == ()


@pytest.mark.parametrize(
    "text",
    [
        "Office ID,Hub\nKazan,Perm\n",
        "Отделение,Исходящий хаб,Входящий хаб\nNA,h2,H2\n",
        "office,outbound,inbound\nNA,H2,\nNA,,H2\n",
    ],
)
def test_untidy_locks(text):
    assert scenario(locks=text).locks == (Lock("NA", "H2", "H2"),)


def test_a_locked_column_says_which_rows_bind():
    read = scenario(locks=FLAGGED)
    assert (len(read.current), read.binding_locks) == (2, (Lock("NA", "H2"),))


@pytest.mark.parametrize(
    ("tables", "fault"),
    [
        ({"locks": LOCKS + "NA,H1,\n"}, 'locks, row 3, outbound_hub: "NA" is locked to "H1"'),
        ({"locks": LOCKS + "7,H9,\n"}, 'locks, row 3, outbound_hub: "H9" is not in'),
        ({"locks": "office,depot\nNA,H2\n"}, "no outbound_hub column"),
        ({"locks": FLAGGED, "current": TODAY}, 'locks, row 3, locked: "no" is not yes'),
        ({"locks": TODAY, "current": FLAGGED}, 'to "H2" in row 2 of current'),
        ({"locks": LOCKS, "more locks": TODAY}, "could each be this table"),
        ({"current locks": LOCKS}, "could be today's plan or locks"),
    ],
)
def test_doubtful_locks_are_refused(tables, fault):
    assert_fault(reading(**tables), fault)


@pytest.mark.parametrize(("name", "text"), [("Sheet7", LOCKS), ("hub locks", "who,to\nNA,H2\n")])
def test_possible_locks_are_not_left_out_quietly(name, text):
    tables = {"current": TODAY, name: text}
    assert ["nothing in it binds" in w for w in reading(**tables).log.warnings] == [True]
    assert reading(Choices(tables={name: "ignore"}), **tables).log.warnings == []


def test_the_user_says_which_sheet_holds_locks():
    assert scenario(Choices(tables={"Sheet7": "locks"}), Sheet7=LOCKS).locks == (Lock("NA", "H2"),)


@pytest.mark.parametrize(
    ("release", "name", "edit", "binding"),
    [
        ("format-1-locks", "current.csv", ("B,E,,yes", "B,W,,yes"), {Lock("B", "W")}),
        ("format-1-locks", "current.csv", ("B,E,,yes", "B,E,,no"), set()),
        ("format-1-locks", "locks.csv", ("", "office,inbound_hub\nB,W\n"), {Lock("B", "E", "W")}),
        ("format-2", "locks.csv", ("B,E,", "B,W,"), {Lock("A", "W", "W"), Lock("B", "W")}),
    ],
)
def test_edited_tables_win_over_an_export_s_changes(release, name, edit, binding):
    with zipfile.ZipFile(Path(__file__).parents[1] / "releases" / release / "variant.zip") as zip_:
        files = {member: zip_.read(member).decode() for member in zip_.namelist()}
    read = read_files(files | {name: files.get(name, "").replace(*edit)})
    assert (read.checked().changes, set(read.checked().scenario.binding_locks)) == ((), binding)
    assert "no longer match" in read.log.warnings[0]
