"""Files that can be read in two ways: each is asked about, and each answer gives its reading."""

import numpy as np
import pytest

import postscen
from postscen.files.choices import Choices
from postscen.files.containers.sources import Upload
from postscen.files.reader import read
from postscen.model.scenario import Office
from spreadsheets import (
    CLEAN,
    FLOWS,
    answered,
    assert_fault,
    faults,
    reading,
    scenario,
    with_column,
)

MATRIX = "0012,NA,7\n0012,0,1234,2.5\nNA,30,0,0\n7,0,40,0\n"
ROWS = CLEAN["flows"].split("\n", 1)[1]


def flows_of(flows, **answers):
    return scenario(answered(**answers), flows=flows).flows


@pytest.mark.parametrize("headings", ["A,B,C", "Desde,Hasta,Bultos", "Sent by,For,volume"])
def test_unknown_headings_get_a_question_about_headings(headings):
    flows = f"{headings}\n0012,NA,7\n{ROWS}"  # the first row looks like the top of a matrix
    result = reading(flows=flows)
    assert all("column among" in fault for fault in faults(result))
    assert result.log.open_columns["flows", "origin"][:2] == headings.split(",")[:2]
    mapping = dict(zip(headings.split(","), ("origin", "destination", "volume"), strict=True))
    assert scenario(Choices(columns={"flows": mapping}), flows=flows).flows[0, 1] == 1241


def test_a_list_without_headings_and_a_matrix_without_labels():
    assert_fault(reading(flows=ROWS), "no headings", "flows.layout=list|matrix")
    assert flows_of(ROWS, flows__layout="list").tolist() == FLOWS
    bare = "0,1234,2.5\n30,0,0\n0,40,0\n"
    assert_fault(reading(flows=bare), "no labels along the top")
    assert flows_of(bare, flows__layout="bare-matrix").tolist() == FLOWS


@pytest.mark.parametrize("seed", range(40))
def test_lists_and_matrices_of_numbered_places_are_never_confused(seed):
    random = np.random.default_rng(seed)
    size = int(random.integers(3, 9))
    flows = random.integers(1, size + 1, (size, size))  # every volume is also an id
    places = {
        "offices": "id,x,y\n" + "".join(f"{n},{n},0\n" for n in range(1, size + 1)),
        "hubs": "id,x,y\nH,0,0\n",
    }
    rows = "".join(f"{a + 1},{b + 1},{v}\n" for (a, b), v in np.ndenumerate(flows))
    matrix = "".join(",".join(map(str, [n, *row])) + "\n" for n, row in enumerate(flows, 1))
    top = ",".join(map(str, range(1, size + 1)))
    certain = [f"From,To,kg\n{rows}", f"origin,{top}\n{matrix}", f",{top}\n{matrix}"]
    doubtful = [rows, f"P,Q,volume\n{rows}", f"1,{top}\n{matrix}", matrix.split(",", 1)[1]]
    doubtful.append("".join(line.split(",", 1)[1] + "\n" for line in matrix.splitlines()))
    for text in (*certain, *doubtful):
        result = reading(**places, flows=text)
        if result.variant or text in certain:
            assert result.checked().scenario.flows.tolist() == flows.tolist(), text


@pytest.mark.parametrize(
    ("table", "heading", "column"),
    [("flows", "Weight (kg)", "volume"), ("tariffs", "Rate per kg-km", "per_unit_km")],
)
def test_two_columns_for_one_quantity(table, heading, column):
    tables = {table: with_column(CLEAN[table], heading, "3")}
    assert_fault(reading(**tables), "more than one heading", heading)
    chosen = reading(Choices(columns={table: {column: column}}), **tables)
    assert (chosen.checked().scenario, chosen.log.warnings) == (scenario(), [])


@pytest.mark.parametrize(
    "corner", ["To \\ From,", "Destination/Origin,", "To,", ",From,,\n,", "Куда \\ Откуда,"]
)
def test_a_corner_that_puts_destinations_first(corner):
    assert_fault(reading(flows=corner + MATRIX), "origins or destinations")
    assert flows_of(corner + MATRIX, flows__rows="origins").tolist() == FLOWS
    assert flows_of(corner + MATRIX, flows__rows="destinations").T.tolist() == FLOWS


def test_a_matrix_that_reads_the_same_both_ways_needs_no_question():
    assert flows_of("To \\ From,0012,NA,7\n0012,0,1,2\nNA,1,0,3\n7,2,3,0\n").sum() == 12


def test_a_repeated_matrix_row():
    flows = f"origin,{MATRIX}NA,5,0,0\n"
    assert_fault(reading(flows=flows), "row 5", "Kazan (NA) has more than one row")
    for answer, volume in (("add", 35), ("first", 30), ("last", 5)):
        choices = Choices(answers={"flows.repeated-rows": answer})
        assert scenario(choices, flows=flows).flows[1, 0] == volume


def by_class(heading, *shares):
    lines = [line.rsplit(",", 1) for line in ROWS.splitlines()]
    rows = (f"{name},{pair},{float(v) * share}\n" for pair, v in lines for name, share in shares)
    return f"{heading},origin,destination,volume\n{''.join(rows)}"


@pytest.mark.parametrize("total", ["Total", "Итого", "All classes"])
def test_totals_that_add_up_are_left_out_wherever_they_stand(total):
    result = reading(
        flows=by_class("Class", ("A", 0.25), ("B", 0.75), (total, 1)) + "Total,,,1306.5\n"
    )
    assert (result.checked().scenario.flows.tolist(), result.log.warnings) == (FLOWS, [])
    assert result.totals["Rows read"].count("flows 8") == 1


def test_totals_that_do_not_add_up_are_asked_about():
    flows = by_class("Class", ("A", 0.5), ("Total", 1))
    assert_fault(reading(flows=flows), "row 3", "not the sum")
    for answer, share in (("only", 1), ("leave-out", 0.5), ("count", 1.5)):
        assert flows_of(flows, flows__totals=answer) == pytest.approx(share * np.array(FLOWS))


@pytest.mark.parametrize("heading", ["Year", "Ref"])
def test_pairs_that_repeat_across_years(heading):
    flows, key = by_class(heading, (2024, 3), (2025, 1)), f"flows.by-{heading.lower()}"
    assert_fault(reading(flows=flows), heading, "2024 and 2025", key)
    for answer, share in (("only:2025", 1), ("add", 4), ("average", 2)):
        found = scenario(Choices(answers={key: answer}), flows=flows).flows
        assert found == pytest.approx(share * np.array(FLOWS))
    assert_fault(reading(Choices(answers={key: "only:2023"}), flows=flows), "does not fit")


@pytest.mark.parametrize("values", [("Letters", "Parcels"), ("2026-03-01", "2026-03-02")])
def test_classes_and_dates_add_up_with_a_warning(values):
    heading = "Date" if values[0][0].isdigit() else "Kind"
    flows = by_class(heading, (values[0], 0.5), (values[1], 0.5))
    result = reading(flows=flows)
    assert result.checked().scenario.flows.tolist() == FLOWS
    assert "were added up" in result.log.warnings[0]
    one = reading(
        Choices(answers={f"flows.by-{heading.lower()}": f"only:{values[0]}"}), flows=flows
    )
    assert (one.flows.sum(), one.log.warnings) == (np.sum(FLOWS) / 2, [])


def test_answers_are_remembered_for_files_with_the_same_headings():
    def update(name, text, *remembered):
        uploads = [Upload(name, text.encode())]
        return read(uploads, Choices(), name, scenario(), remembered)

    march = by_class("Year", (2024, 3), (2025, 1)).replace("volume", "Bags")
    choices = Choices(
        columns={"flows": {"Bags": "volume"}},
        tables={"March": "flows"},
        answers={"flows.by-year": "only:2025"},
    )
    kept = read([Upload("March.csv", march.encode())], choices, "", scenario()).to_remember("March")
    kept = type(kept).from_json(kept.to_json())
    april = update("April.csv", march.replace("1234.0", "99"), kept)
    assert (april.recalled, april.flows[0, 1]) == (kept, 99)
    assert update("May.csv", march.replace("Year", "Jahr"), kept).recalled is None


def test_the_command_line_keeps_answers_in_a_file(tmp_path, command):
    case, kept = tmp_path / "case", tmp_path / "answers.json"
    case.mkdir()
    for name, text in (CLEAN | {"flows": "To \\ From," + MATRIX}).items():
        (case / f"{name}.csv").write_text(text)
    assert command("check", case, "--answers", kept).returncode == 2
    first = command(
        "check",
        case,
        "--answers",
        kept,
        "--answer",
        "flows.rows=destinations",
        "--answer",
        "typo=1",
    )
    assert (first.returncode, "typo was not used" in first.stderr) == (0, True)
    assert command("check", case, "--answers", kept).returncode == 0
    assert postscen.load(case, answers=kept).flows.T.tolist() == FLOWS
    kept.write_text("[]")
    assert "not a file of answers" in command("check", case, "--answers", kept).stderr


def test_places_named_like_units_change_nothing(tmp_path):
    ids = ["KG", "LBS", "TON", "To", "Tonnes", *map(str, range(40))]
    offices = [Office(key, x=n, y=0) for n, key in enumerate(ids)]
    base = scenario(offices="id,x,y\n0012,0,0\nNA,1,0\n7,2,0\n", hubs="id,x,y\nH,0,0\n")
    settings = postscen.Settings(name="N", unit="t/day")
    network = postscen.Scenario(
        offices, base.hubs, np.ones((45, 45)), base.tariffs, settings=settings
    )
    postscen.save(network, tmp_path / "case")
    assert postscen.load(tmp_path / "case") == network
