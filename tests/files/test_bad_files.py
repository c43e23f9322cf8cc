import re
import zipfile
from pathlib import Path

import pytest

from postscen.files.containers import sources
from spreadsheets import (
    CLEAN,
    assert_fault,
    cells,
    faults,
    read_files,
    reading,
    rewritten,
    workbook,
    zipped,
)

SAMPLES = Path(__file__).with_name("samples")


def test_every_problem_is_listed_at_once_with_its_place():
    result = reading(
        offices="Title\n" + CLEAN["offices"] + "7,Again,91,50\n",
        hubs=CLEAN["hubs"].replace("5000,5000", "12 t,N/A"),
        flows=CLEAN["flows"] + "7,Kazn,1\nNA,7,-4\n",
        tariffs=CLEAN["tariffs"] + "trunk,100,nan\n",
        lanes="leg,from,to,allowed\nsea,H1,H2,\ntrunk,H1,H9,maybe\n",
        current="office,outbound_hub,inbound_hub\n0012,H1,H3\n",
    )
    expected = [
        'offices, row 6, id: "7" is also in row 5. Make each id unique.',
        "offices, row 6, lat: 91 is out of range.",
        'hubs, row 2, outbound_capacity: "12 t" is not a number. Enter a plain number',
        'hubs, row 2, inbound_capacity: "N/A" could mean none or unlimited.',
        'flows, row 6, destination: "Kazn" is not in the offices table.',
        "flows, row 7, volume: -4 is negative. Enter 0 or more.",
        'tariffs, row 6, per_unit_km: "nan" is not a number.',
        'tariffs, row 6, up_to: two bands of "trunk" end at 100.',
        'lanes, row 2, leg: "sea" is not known.',
        'lanes, row 3, to: "H9" is not in the hubs table.',
        'lanes, row 3, allowed: "maybe" is not known.',
        'current, row 2, inbound_hub: "H3" is not in the hubs table.',
    ]
    for text in expected:
        assert_fault(result, text)
    assert len(faults(result)) == len(expected)


@pytest.mark.parametrize(
    ("tables", "message"),
    [
        ({"flows": ""}, "flows: the table is missing or empty"),
        ({"flows": "origin,destination,volume\n"}, "has no rows"),
        ({"flows": "origin,0012,NA,7\n0012,0,1,2\nNA,30"}, "cut off"),
        ({"flows": 'origin,destination,volume\n0012,"NA'}, "quotation mark is never closed"),
        ({"flows": "origin,destination,volume\n0012,NA,2,5\n"}, "4 cells for 3 headings"),
        ({"flows": "origin,destination,volume\n0012,NA,2\n,,2\n"}, "the cell is empty"),
        ({"flows": "origin,0012,NA,7,\n0012,0,1,2,3\n"}, "the cell is empty"),
        ({"flows": "origin,0013,NA,7\n0012,5,1,2\n"}, '"0013" is not in the offices'),
        ({"flows": "origin,7,NA,7\n0012,5,1,2\n"}, "more than one column"),
        ({"flows": "origin,destination,volume\n0012,NA,1e999\n"}, "not a finite number"),
        ({"flows": "origin,destination,volume\n0012,NA,12%\n"}, "not a number"),
        ({"flows": b"\x89PNG\r\n\x1a\n\0\0\0\rIHDR\1"}, "flows.csv"),
        ({"hubs": CLEAN["hubs"].replace("5000,5000", "-,5")}, "none or unlimited"),
        ({"hubs": CLEAN["hubs"].replace("Perm", "恋绝簧柳").encode("gbk")}, "code page"),
        ({"hubs": "id,x,y\nH1,1,2\n"}, "has no lat"),
        ({"hubs": "id\nXyzzy\n"}, "not a known city"),
        (
            {"offices": "id,lat,lon\n" + "".join(f"{n},1,1\n" for n in range(5001))},
            "limit of 5,000",
        ),
        ({"tariffs": "tariff,per_km\ncollection,1\ndelivery,1\n"}, 'no "trunk" tariff'),
        ({"lanes": "leg,from,to,km\ntrunk,H1,H2,5\ntrunk,H1,H2,6\n"}, "differs from row 2"),
        ({"settings": "key,value\nformat_version,4\n"}, "newer postscen"),
        ({"settings": "key,value\ndetour,0\n"}, "out of range"),
    ],
)
def test_bad_tables(tables, message):
    assert_fault(reading(**tables), message)


def with_flow(cell):
    flows = cells(CLEAN["flows"])
    flows[4][2] = cell
    return workbook(flows=flows)


@pytest.mark.parametrize(
    ("name", "content", "message"),
    [
        (
            "a.xlsx",
            with_flow(("=1/0", "#DIV/0!")),
            'flows, row 5, volume: "#DIV/0!" is not a number',
        ),
        (
            "a.xlsx",
            rewritten(with_flow(("=4*10", 0)), rb"</f><v>0</v>", b"</f><v/>"),
            "no stored value",
        ),
        ("a.xls", (SAMPLES / "error.xls").read_bytes(), "row 5, volume"),
        ("a.ods", (SAMPLES / "error.ods").read_bytes(), "row 5, volume"),
        (
            "a.xlsx",
            rewritten(workbook(), rb'r="(C?)5"', lambda m: b'r="%s900000"' % (m[1] and b"XFD")),
            "over the limit",
        ),
        ("a.xlsx", workbook()[:2000], "damaged or cut off"),
        ("a.xlsx", b"", "empty"),
        ("a.xlsx", (SAMPLES / "password.xlsx").read_bytes(), "password"),
        ("a.docx", zipped({"[Content_Types].xml": "<a/>"}), "not a workbook"),
        ("a.zip", zipped({}), "empty"),
        (
            "a.zip",
            re.sub(b"(?<=PK\1\2\x14.\x14\0)\0", b"\1", zipped({"flows.csv": "x"})),
            "password",
        ),
        ("a.zip", zipped({f"{n}.csv": "" for n in range(201)}), "over the limit"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_bad_containers(name, content, message):
    assert_fault(read_files({name: content}), message)


def test_an_oversized_zip_is_refused_before_it_is_unpacked(monkeypatch):
    monkeypatch.setattr(sources, "MOST_UNPACKED_BYTES", 2**20)
    monkeypatch.setattr(zipfile.ZipFile, "read", None)
    assert_fault(read_files({"a.zip": zipped({"flows.csv": "0" * 3 * 2**20})}), "3 MB is over")


@pytest.mark.parametrize(
    "names", [("trunk", "TRUNK"), ("trunk", "trunk."), ("trunk", "магистраль"), ("Air", "air.")]
)
def test_one_tariff_spelt_in_two_ways_gets_a_warning(names):
    rows = "{},5,1\n{},7,1\n".format(*names)
    (warning,) = reading(tariffs=CLEAN["tariffs"] + rows).log.warnings
    assert warning.startswith('tariffs, row 7: "{}" and "{}" are two different'.format(*names))
    assert not reading(tariffs=CLEAN["tariffs"] + "H1-H12,,1\nH11-H2,,1\n").log.warnings
