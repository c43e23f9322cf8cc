import random
from dataclasses import replace

import numpy as np
import pytest

import postscen
from builders import line_scenario, random_scenario
from postscen.files.writing.packed import pack, unpack
from postscen.files.writing.writer import as_workbook
from postscen.generate.examples import template
from postscen.model.variants.variant import Variant
from seeds import seeds
from spreadsheets import read_files

AWKWARD = [
    *("=1+1", "<b>x</b>", "*x*", "Москва", "İzmir", "0012", "12", "12.0", "NA", "nan", "TRUE", "-"),
    *(
        "Total",
        "volume",
        "to",
        "origin",
        "id",
        "a,b;c",
        'say "hi"',
        "two\nlines",
        "1,234",
        "_x0041_",
    ),
]


def with_awkward_text(scenario, seed):
    chooser = random.Random(seed)
    offices = dict(zip(scenario.office_index, chooser.sample(AWKWARD, len(scenario.offices))))
    hubs = dict(zip(scenario.hub_index, chooser.sample(AWKWARD, len(scenario.hubs))))
    new = offices | hubs | {"": ""}

    def renamed(rows):
        columns = ("office", "outbound_hub", "inbound_hub")
        return [replace(row, **{c: new[getattr(row, c)] for c in columns}) for row in rows]

    return replace(
        scenario.named(chooser.choice(AWKWARD), chooser.choice(AWKWARD)),
        offices=[replace(o, id=new[o.id], name=chooser.choice(AWKWARD)) for o in scenario.offices],
        hubs=[replace(h, id=new[h.id], name=chooser.choice(["", *AWKWARD])) for h in scenario.hubs],
        flows=scenario.flows * np.random.default_rng(seed).choice([1, 1.001, np.pi, 1e-9]),
        lanes=[lane._replace(start=new[lane.start], end=new[lane.end]) for lane in scenario.lanes],
        current=renamed(scenario.current),
        locks=renamed(scenario.locks),
    )


@pytest.mark.slow
@pytest.mark.filterwarnings("ignore::UserWarning")
@pytest.mark.parametrize("name", ["folder", "s.zip", "s.xlsx"])
def test_what_is_written_is_read_back_the_same(tmp_path, name):
    for seed in seeds(60):
        scenario = with_awkward_text(random_scenario(seed), seed)
        postscen.save(scenario, tmp_path / name)
        assert postscen.load(tmp_path / name).differing_tables(scenario) == [], seed
        assert unpack(pack(scenario)) == scenario


@pytest.mark.filterwarnings("ignore::UserWarning")
@pytest.mark.parametrize("name", ["s.zip", "s.xlsx"])
def test_a_linehaul_with_awkward_names_is_read_back_the_same(tmp_path, name):
    line = line_scenario()
    for seed in seeds(15):
        chooser = random.Random(seed)
        a, b, c, fleet, van = chooser.sample([*AWKWARD, "direct", "Road", "both ways", "All"], 5)
        vehicles = [postscen.Vehicle(van, 1.234, 5), postscen.Vehicle(fleet, 1234, 0, 0.5)]
        scenario = replace(
            line,
            hubs=[replace(line.hubs[0], id=hub, x=1.0, transfer_cost=0.0) for hub in (a, b, c)],
            current=(),
            tariffs=[*line.tariffs, postscen.Tariff(fleet, vehicles=vehicles)],
            modes=[postscen.Mode(a, b, fleet), postscen.Mode("", "", fleet)],
            current_routes=[postscen.Route(a, b, c, fleet), postscen.Route(b, a)],
            route_locks=[postscen.Route(b, c, a), postscen.Route(c, a, "", fleet)],
        )
        postscen.save(scenario, tmp_path / name)
        assert postscen.load(tmp_path / name).differing_tables(scenario) == [], seed


def test_the_template_opens():
    book = as_workbook(Variant(template()), explained=True)
    reading = read_files({"template.xlsx": book})
    assert (reading.checked().scenario, reading.log.warnings) == (template(), [])


def test_a_failed_save_leaves_the_old_files(tmp_path, monkeypatch):
    postscen.save(line_scenario(), tmp_path)
    write = type(tmp_path).write_bytes

    def fail_late(path, content):
        if "tariffs" in path.name:
            raise OSError(28, "No space left on device")
        return write(path, content)

    monkeypatch.setattr(type(tmp_path), "write_bytes", fail_late)
    with pytest.raises(OSError, match="No space"):
        postscen.save(random_scenario(1), tmp_path)
    assert postscen.load(tmp_path) == line_scenario()
