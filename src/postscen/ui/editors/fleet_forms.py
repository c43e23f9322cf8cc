"""A fleet's vehicles as a table, and the forms that add a vehicle or a fleet."""

from collections.abc import Callable

from postscen.model.changes import AddVehicle, SetFleet, SetVehicleField, WithdrawVehicle
from postscen.model.changes.vehicles import FIELD_WORDS
from postscen.model.fleet import Vehicle
from postscen.model.scenario import Scenario, Settings
from postscen.model.schema.columns import TABLES
from postscen.model.tariff import Tariff
from postscen.ui.editors.saving import add_if_new, apply_button, desk_handler
from postscen.ui.state.desk import Desk
from postscen.ui.state.session import set_parameter
from postscen.ui.typed_numbers import NumberRule, Refusal
from postscen.ui.widgets import fields, show
from postscen.ui.widgets.grid import Grid, GridColumn, GridRow
from postscen.ui.widgets.tabs import open_topic


def vehicle_table(desk: Desk, fleet: Tariff) -> None:
    table, columns = f"Fleet {fleet.name}", _columns(desk.scenario.settings)
    rows = [
        GridRow(vehicle.name, vehicle.name, [getattr(vehicle, column.key) for column in columns])
        for vehicle in fleet.vehicles
    ]
    for name, vehicle, field in list(desk.unsaved):
        if name == table and all(row.key != vehicle for row in rows):
            del desk.unsaved[name, vehicle, field]

    def edit(vehicle: str, field: str, value: float | None) -> None:
        change = {"tariff": fleet.name, "vehicle": vehicle, "field": field, "value": value}
        add_if_new(desk, SetVehicleField.model_validate(change))

    grid = Grid(table, columns, rows, desk.unsaved, "Vehicle")
    withdraw = desk_handler(
        desk, lambda event: desk.add(WithdrawVehicle(tariff=fleet.name, vehicle=event.row))
    )
    grid.draw("vehicles", desk.name, desk_handler(desk, grid.handler(edit)), withdraw)


def add_vehicle_form(desk: Desk, fleet: Tariff) -> None:
    with fields.line():
        vehicle = _vehicle_fields(desk.scenario.settings, "Name", "added")
    apply_button(
        desk,
        "Add vehicle",
        ("add vehicle", fleet.name),
        lambda: AddVehicle(tariff=fleet.name, vehicle=vehicle()),
    )


def new_fleet_form(desk: Desk, tariff: Tariff) -> None:
    show.text(small="A fleet mixes its vehicles to suit each load. Start it with one of them.")
    with fields.line():
        vehicle = _vehicle_fields(desk.scenario.settings, "First vehicle", "first")
    with fields.line():
        if not tariff.is_fleet:
            apply_button(
                desk,
                show.as_plain_label(f"Make {tariff.name} a fleet"),
                ("make fleet", tariff.name),
                lambda: SetFleet(tariff=tariff.name, vehicles=(vehicle(),)),
                then=_open_fleet,
            )
        name = fields.text_field("A new fleet's name", "new fleet", placeholder="Such as rail")
        apply_button(
            desk,
            "Add as a new fleet",
            "new fleet",
            lambda: SetFleet(tariff=unused_name(desk.scenario, name()), vehicles=(vehicle(),)),
            then=_open_fleet,
        )


def _open_fleet(added: SetFleet) -> None:
    set_parameter("tariff", added.tariff)
    open_topic("tariffs")


def unused_name(scenario: Scenario, name: str) -> str:
    if not name:
        raise Refusal("Give it a name first.")
    if name.casefold() in map(str.casefold, scenario.tariff_index):
        raise Refusal(f"There is already a tariff “{name}”. Choose another name.")
    return name


def _vehicle_fields(settings: Settings, label: str, key: str) -> Callable[[], Vehicle]:
    name = fields.text_field(label, f"{key} vehicle", placeholder="Such as Van")
    typed = {
        column.key: fields.optional_number(column.title, f"{key} {column.key}", column.rule)
        for column in _columns(settings)
    }

    def read() -> Vehicle:
        values = {field: value for field in typed if (value := typed[field]()) is not None}
        if not (name() and "size" in values):
            raise Refusal("Give the vehicle a name and a payload first.")
        if not values.keys() & {"fixed", "per_km"}:
            raise Refusal("Give the vehicle a cost per trip or per km. Type 0 if it is free.")
        return Vehicle(name(), **values)

    return read


def _columns(settings: Settings) -> list[GridColumn]:
    titles = {
        "size": f"Payload, {settings.unit_name}",
        "fixed": "Cost per trip",
        "per_km": "Cost per km",
        "speed": "Km an hour",
        "co2_per_km": "CO2, kg a km",
    }
    usual = {"size": 1000, "fixed": 1000, "speed": 100}
    return [
        GridColumn(
            column.name,
            titles[column.name],
            NumberRule(
                column.low,
                blank=column.blank,
                unit=settings.unit if column.name == "size" else "",
                usual=usual.get(column.name, 1),
            ),
            column.meaning,
        )
        for column in TABLES["fleet"]
        if column.name in FIELD_WORDS
    ]
