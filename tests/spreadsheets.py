"""A small scenario as text, to be spoilt in the ways that real files are."""

import io
import re
import zipfile

import pytest
import xlsxwriter

from postscen.files.choices import Choices
from postscen.files.containers.sources import Upload
from postscen.files.reader import read

CLEAN = {
    "offices": "id,name,lat,lon\n0012,Moscow,55.75,37.62\n"
    "NA,Kazan,55.79,49.12\n7,Perm,58.01,56.25\n",
    "hubs": "id,name,lat,lon,outbound_capacity,inbound_capacity\n"
    "H1,Moscow,55.75,37.62,5000,5000\nH2,Perm,58.01,56.25,,\n",
    "flows": "origin,destination,volume\n0012,NA,1234\n0012,7,2.5\nNA,0012,30\n7,NA,40\n",
    "tariffs": "tariff,up_to,per_unit_km\ncollection,,0.5\ntrunk,100,0.25\n"
    "trunk,,0.125\ndelivery,,1\n",
}
FLOWS = [[0, 1234, 2.5], [30, 0, 0], [0, 40, 0]]


def reading(choices=None, **tables):
    """The clean tables as CSV files, with some replaced, or left out by None."""
    files = {name: content for name, content in (CLEAN | tables).items() if content is not None}
    return read_files({f"{name}.csv": content for name, content in files.items()}, choices)


def read_files(files, choices=None):
    uploads = [Upload(name, c.encode() if isinstance(c, str) else c) for name, c in files.items()]
    return read(uploads, choices or Choices(), "Test")


def scenario(choices=None, **tables):
    return reading(choices, **tables).checked().scenario


def faults(result):
    assert result.variant is None
    return [str(fault) for fault in result.log.faults]


def assert_fault(result, *parts):
    if not any(all(part in fault for part in parts) for fault in faults(result)):
        pytest.fail(f"no fault with {parts} in {faults(result)}")


def cells(text):
    def cell(word):
        is_number = word.replace(".", "").isdigit() and not word.startswith("00")
        return float(word) if is_number else word

    return [[cell(word) for word in line.split(",")] for line in text.splitlines()]


def workbook(dress=None, **sheets):
    """A cell may be a formula and its stored value. `dress` gets the written sheets by name."""
    content = io.BytesIO()
    with xlsxwriter.Workbook(content) as book:
        for name, rows in ({name: cells(text) for name, text in CLEAN.items()} | sheets).items():
            sheet = book.add_worksheet(name)
            for row, line in enumerate(rows):
                for column, cell in enumerate(line):
                    if isinstance(cell, tuple):
                        sheet.write_formula(row, column, cell[0], None, cell[1])
                    else:
                        sheet.write(row, column, cell)
        if dress:
            dress(book.sheetnames)
    return content.getvalue()


def zipped(files):
    content = io.BytesIO()
    with zipfile.ZipFile(content, "w", zipfile.ZIP_DEFLATED) as archive:
        for name, member in files.items():
            archive.writestr(name, member)
    return content.getvalue()


def rewritten(book, old, new):
    with zipfile.ZipFile(io.BytesIO(book)) as archive:
        return zipped({name: re.sub(old, new, archive.read(name)) for name in archive.namelist()})


def with_column(text, heading, cell, first=False):
    lines = text.splitlines()
    pairs = zip(lines, [heading] + [cell] * (len(lines) - 1), strict=True)
    return "".join(f"{new},{line}\n" if first else f"{line},{new}\n" for line, new in pairs)


def answered(**answers):
    """Two underscores stand for the dot in a question's key."""
    return Choices(answers={key.replace("__", "."): answer for key, answer in answers.items()})
