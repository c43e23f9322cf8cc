"""What programs may rely on. These lists only ever grow."""

import inspect

import pytest
import typer

import postscen
from postscen.cli.main import cli
from postscen.ui.navigation import STEPS

READING = "--encoding --decimal --sheet --column --hubs --tariffs --country --accept-places"
READING += " --answer --answers --candidates --group --place --left-out"
STUDY = f"scenario --out --time-limit --scheduler {READING}"
COMMANDS = {
    "app": "--port --host --workspace --no-browser --allow-host",
    "solve": f"scenario --method --time-limit --gap --seed --threads --out {READING}"
    " --capacity-price",
    "evaluate": f"scenario --out {READING}",
    "check": f"scenario {READING}",
    "convert": f"scenario out {READING}",
    "generate": "out --country --offices --hubs --fill --seed --volume --tariffs"
    " --candidates --trucks --days --products --fleet --rail --one-off --example",
    "report": f"scenarios --out --time-limit --template --hand-over {READING}",
    "backup": "out --workspace",
    "restore": "file --workspace",
    "study hub-outage": STUDY,
    "study add-capacity": f"{STUDY} --step",
    "study sensitivity": f"{STUDY} --step",
    "study moves": STUDY,
    "study hub-count": STUDY,
    "study day-by-day": f"{STUDY} --list-out",
    "study free-routing": f"{STUDY} --list-out",
    "study sweep": f"{STUDY} --vary",
}
FUNCTIONS = {
    "load": "path on_note answers",
    "compare": "scenarios time_limit seed threads",
    "study": "scenario kind time_limit step vary",
    "report": "comparison out hand_over studies template",
    "save": "scenario path",
    "evaluate": "scenario plan",
    "solve": "scenario method time_limit gap seed threads start on_progress cancelled"
    " capacity_price",
}
RETURNED = {  # by their attributes, as programs do not make them
    "Comparison": "finding notes results table tables",
    "Study": "finding notes table tables",
}
CLASSES = {
    "Scenario": "offices hubs flows tariffs lanes current settings locks history"
    " product_flows products hub_products modes current_routes route_locks actuals postcodes",
    "Postcodes": "office postcode last_postcode",
    "Actual": "item cost",
    "Vehicle": "name size fixed per_km speed co2_per_km",
    "Mode": "start end tariff km hours",
    "Route": "start end via tariff",
    "History": "offices stored scalings products",
    "Product": "id item_volume growth",
    "HubProduct": "hub product outbound_capacity inbound_capacity handling_cost",
    "Office": "id name lat lon x y",
    "Hub": "id name lat lon x y outbound_capacity inbound_capacity handling_cost fixed_cost status"
    " overflow_cost home_office dwell_hours open_today transfer_cost transfer_capacity"
    " opening_cost closing_cost",
    "Tariff": "name bands pooled speed vehicles",
    "Band": "up_to fixed per_km per_unit per_unit_km exponent vehicle_size"
    " co2_per_km co2_per_unit_km up_to_km",
    "Lane": "leg start end km tariff allowed hours",
    "Assignment": "office outbound_hub inbound_hub locked",
    "Lock": "office outbound_hub inbound_hub",
    "Settings": "name note currency unit period detour "
    "max_collection_km max_trunk_km max_delivery_km same_hub max_moves move_cost max_hubs "
    "promise_hours late_cost carbon_price periods_per_year plan_for max_fill "
    "max_opened max_closed years discount_rate growth",
    "Plan": "outbound inbound routes",
    "Progress": "seconds cost lower_bound plan",
    "Result": "method status stop_reason cost lower_bound seconds breakdown plan "
    "reasons extra_capacity details offices_moved fixes open_hubs co2_kg on_time_share",
}


@pytest.mark.parametrize(("name", "expected"), COMMANDS.items())
def test_commands(name, expected):
    command = typer.main.get_command(cli)
    for word in name.split():
        command = command.commands[word]
    assert {option for parameter in command.params for option in parameter.opts} == set(
        expected.split()
    )


def test_the_python_api():
    assert set(postscen.__all__) == {*FUNCTIONS, *CLASSES, *RETURNED, "ScenarioError"}
    for name, expected in RETURNED.items():
        assert [a for a in dir(getattr(postscen, name)) if a[0] != "_"] == expected.split()
    for name, expected in (FUNCTIONS | CLASSES).items():
        assert list(inspect.signature(getattr(postscen, name)).parameters) == expected.split()


def test_routes():
    assert {page for step in STEPS.values() for page in step} == {
        *("scenarios", "what_if", "solve", "result", "compare"),
        *("methods", "studies", "upload", "generate", "present", "baseline"),
    }
