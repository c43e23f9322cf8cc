"""Workbooks as their owners see them."""

import re
from pathlib import Path

import numpy as np
import pytest
import xlrd

from postscen.files.choices import Choices
from postscen.files.containers import xlsx
from spreadsheets import (
    CLEAN,
    FLOWS,
    answered,
    assert_fault,
    cells,
    read_files,
    rewritten,
    scenario,
    workbook,
)

SAMPLES = Path(__file__).with_name("samples")

SPELLINGS = {
    "usual": lambda xml: xml,
    "prefixed": lambda xml: re.sub(rb"<(/?)(?=\w)", rb"<\1x:", xml).replace(b"xmlns=", b"xmlns:x="),
    "indented": lambda xml: re.sub(rb"(</?(?:c|row|f|v)\b[^>]*>)(?=<(?!/v))", rb"\1\n  ", xml),
    "no addresses": lambda xml: re.sub(rb' r="[A-Z]*\d+"', b"", xml),
    "single quotes": lambda xml: xml.replace(b'"', b"'"),
}


def read_book(book, choices=None):
    return read_files({"book.xlsx": book}, choices)


def with_flow(cell, dress=None):
    flows = cells(CLEAN["flows"])
    flows[4][2] = cell
    return workbook(dress, flows=flows)


@pytest.mark.parametrize("spelling", SPELLINGS)
def test_what_is_hard_to_see_is_found_in_any_valid_xml(spelling):
    def respelt(book):
        return read_book(
            rewritten(book, rb"(?s)<worksheet.*>1234<.*", lambda m: SPELLINGS[spelling](m[0]))
        )

    assert respelt(with_flow(("=4*10", 40))).checked().scenario == scenario()
    assert_fault(respelt(with_flow(("=1/0", "#DIV/0!"))), "row 5, volume", "#DIV/0!")
    assert_fault(respelt(with_flow(("=4*10", ""))), "row 5, volume", "no stored value")
    assert_fault(respelt(with_flow(("=4*10", 0))), "row 5, volume", "placeholder")
    hidden = workbook(lambda sheets: sheets["flows"].set_row(3, options={"hidden": True}))
    assert_fault(respelt(hidden), "hidden cells in row 4")


def test_an_error_cell_is_found_wherever_the_quick_scan_cuts_the_xml(monkeypatch):
    book = with_flow(("=1/0", "#DIV/0!"))
    typed = rewritten(book, rb"<f>.*?</f>", b"")
    for size in range(1, 12):
        monkeypatch.setattr(xlsx, "_BLOCK", size)
        assert_fault(read_book(typed), "row 5, volume", "#DIV/0!")


def test_a_calculated_zero_is_a_zero():
    book = with_flow(("=4*0", 0))
    assert read_book(book, Choices(answers={"formula-zeros": "keep"})).flows[2, 1] == 0
    assert (
        read_book(rewritten(book, b' fullCalcOnLoad="1"', b"")).checked().scenario.flows[2, 1] == 0
    )


def test_an_error_is_not_taken_for_a_name():
    offices = cells(CLEAN["offices"])
    offices[2][1] = ("=A9", "#REF!")
    assert_fault(read_book(workbook(offices=offices)), "offices, row 3, name", "#REF!")


def merged(table, *blocks, **tables):
    def dress(sheets):
        for block, value in blocks:
            sheets[table].merge_range(block, value)

    return workbook(dress, **tables)


def test_merged_labels_rates_and_capacities_hold_throughout():
    assert read_book(merged("flows", ("A2:A3", "0012"))).checked().scenario == scenario()
    assert read_book(merged("hubs", ("E2:F2", 5000))).checked().scenario == scenario()
    bands = (
        read_book(merged("tariffs", ("A3:A4", "trunk"), ("C3:C4", 0.25)))
        .checked()
        .scenario.tariffs[1]
        .bands
    )
    assert [band.per_unit_km for band in bands] == [0.25, 0.25]


def test_headings_in_two_merged_rows():
    _, *rows = cells(CLEAN["hubs"])
    hubs = [[], ["", "", "", "", "Outbound", "Inbound"], *rows]
    names = zip("ABCD", ("id", "name", "lat", "lon"), strict=True)
    blocks = [(f"{letter}1:{letter}2", name) for letter, name in names]
    assert (
        read_book(merged("hubs", *blocks, ("E1:F1", "Capacity"), hubs=hubs)).checked().scenario
        == scenario()
    )


@pytest.mark.parametrize(
    "book",
    [
        merged("flows", ("C2:C3", 10)),
        merged(
            "flows", ("C2:D2", 10), flows=cells("origin,0012,NA,7\n0012,0,,\nNA,30,0,0\n7,0,40,0")
        ),
    ],
    ids=["list", "matrix"],
)
def test_a_merged_volume_is_asked_about(book):
    assert_fault(read_book(book), "row 2", "10 stands in merged cells")
    for answer, second in (("each", 10), ("first", 0)):
        assert read_book(book, answered(flows__merged=answer)).flows[0].tolist() == [0, 10, second]


def test_hidden_rows_and_matrix_columns_count_only_if_the_owner_says_so():
    matrix = cells("origin,0012,NA,7\n0012,0,1234,2.5\nNA,30,0,0\n7,0,40,0")
    for book in (
        workbook(lambda sheets: sheets["flows"].set_row(2, options={"hidden": True})),
        workbook(
            lambda sheets: sheets["flows"].set_column(3, 3, options={"hidden": True}), flows=matrix
        ),
    ):
        assert_fault(read_book(book), "hidden", "flows.hidden=count|leave-out")
        assert read_book(book, answered(flows__hidden="count")).flows.tolist() == FLOWS
        assert (
            read_book(book, answered(flows__hidden="leave-out")).flows.sum() == np.sum(FLOWS) - 2.5
        )


def test_hidden_sheets_and_columns_that_are_used_get_a_warning():
    def hide(sheets):
        sheets["hubs"].set_column(4, 4, options={"hidden": True})
        sheets["tariffs"].hide()

    sheet, column = read_book(workbook(hide)).log.warnings
    assert "tariffs is a hidden sheet" in sheet and 'hidden column "outbound_capacity"' in column
    old_and_new = workbook(lambda sheets: sheets["flows"].hide(), April=cells("from,to,kg\n7,NA,1"))
    assert read_book(old_and_new).flows.sum() == 1


@pytest.mark.parametrize("ending", ["xls", "ods"])
def test_merged_and_hidden_cells_in_the_other_formats(ending):
    """The origin 0012 is merged over two rows, and a sixth row of 99 is hidden."""
    files = {f"a.{ending}": (SAMPLES / f"merged-hidden.{ending}").read_bytes()}
    assert_fault(read_files(files), "hidden cells in row 6")
    assert read_files(files, answered(flows__hidden="leave-out")).checked().scenario == scenario()


def test_an_xls_export_whose_streams_share_a_sector_opens():
    content = bytearray((SAMPLES / "small.xls").read_bytes())
    root, book = (content.rindex(name.encode("utf-16-le")) for name in ("Root Entry", "Workbook"))
    content[root + 116 : root + 124] = content[book + 116 : book + 124]  # its first sector and size
    with pytest.raises(xlrd.compdoc.CompDocError, match="Workbook corruption"):
        xlrd.open_workbook(file_contents=bytes(content))
    result = read_files({"a.xls": bytes(content)})
    assert (result.checked().scenario, result.log.warnings) == (scenario(), [])


def test_a_web_page_named_xls_gets_the_right_remedy():
    assert_fault(read_files({"a.xls": "<html><table><tr><td>1"}), "web page", "save it as .xlsx")
