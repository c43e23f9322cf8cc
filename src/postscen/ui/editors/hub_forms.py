"""Forms that add a hub, or set what hubs cost."""

from collections.abc import Callable
from dataclasses import replace

from postscen.analysis.case import distinct, names_by_id
from postscen.geo.cities import find_cities
from postscen.model import changes
from postscen.model.changes.hubs import usual_building_cost
from postscen.model.costs.lanes import coordinates, distances
from postscen.model.scenario import Hub, HubStatus, Office, Scenario
from postscen.model.variants.editing import new_hub_id, taken_hub_ids
from postscen.ui.editors.one_off_forms import building_cost_field
from postscen.ui.editors.saving import apply_button
from postscen.ui.state.desk import Desk
from postscen.ui.typed_numbers import NumberRule, Refusal
from postscen.ui.widgets import fields

NEAR_KM = 500


def new_hub_form(desk: Desk) -> None:
    settings = desk.scenario.settings
    with fields.row("Add a hub"):
        place = _place_fields(desk.scenario)
        rule = fields.volume_rule(settings.unit)
        capacity = fields.optional_number(f"Capacity, {settings.unit_name}", "new capacity", rule)
        building = building_cost_field(desk.scenario, "new building")

        def add_button(label: str, status: HubStatus) -> None:
            def make() -> changes.Change:
                return new_hub(desk, place(), capacity(), status, building())

            apply_button(desk, label, label, make)

        add_button("Add hub", "open")
        add_button("Add as a candidate", "optional")


def cost_form(desk: Desk) -> None:
    settings = desk.scenario.settings
    with fields.row("Handling and fixed costs"):
        hubs = fields.pick_some("Hubs", names_by_id(desk.scenario.hubs), "cost hubs")
        kinds = {"handling": f"Handling, per {settings.unit or 'unit'}", "fixed": "Fixed"}
        kind = fields.choice("Cost", kinds, "cost kind")
        rule = NumberRule(blank=settings.currency, usual=1000 if kind() == "fixed" else 1)
        amount = fields.number("New amount", "hub cost", rule)

        def set_cost() -> changes.Change:
            change = {"hubs": hubs(), "cost": kind(), "amount": amount()}
            return changes.SetHubCost.model_validate(change)

        apply_button(desk, "Set cost", "set hub cost", set_cost)


def new_hub(
    desk: Desk,
    place: Office,
    capacity: float | None,
    status: HubStatus,
    building_cost: float | None = None,
) -> changes.Change:
    if building_cost is None:
        building_cost = usual_building_cost(desk.scenario) or 0.0
    hub_id = new_hub_id(taken_hub_ids(desk.variant))
    site = vars(replace(place, id=hub_id, name=place.label))
    hub = Hub(**site, outbound_capacity=capacity, inbound_capacity=capacity, status=status)
    return changes.AddHub(hub=replace(hub, opening_cost=building_cost), usual_costs=True)


def _place_fields(scenario: Scenario) -> Callable[[], Office]:
    offices = {office.id: office for office in scenario.offices}
    office = fields.pick_one("At an office", scenario.offices, "new hub office")
    city = None if scenario.planar else _city_fields(scenario)

    def read() -> Office:
        typed = city and city()
        if typed and office():
            raise Refusal("Both an office and a city are given. Clear one of them.")
        if typed:
            return typed
        if not office():
            raise Refusal(f"Choose an office{', or type a city' if city else ''} first.")
        return offices[office()]

    return read


def _city_fields(scenario: Scenario) -> Callable[[], Office | None]:
    name = fields.text_field("Or at any city", "new hub city", placeholder="Its name")
    drawn_name = name()
    drawn = _cities(scenario, drawn_name)
    texts = dict(enumerate(text for text, _ in drawn))
    which = fields.choice("Which", texts, f"which {drawn_name}") if drawn else None

    def read() -> Office | None:
        if not name():
            return None
        if which and name() == drawn_name:
            return drawn[which()][1]
        if not (cities := _cities(scenario, name())):
            raise Refusal(f"No city is called “{name()}”. Check the spelling, or choose an office.")
        if len(cities) > 1:
            raise Refusal(f"Several cities are called “{name()}”. Check Which, and press again.")
        return cities[0][1]

    return read


def _cities(scenario: Scenario, name: str) -> list[tuple[str, Office]]:
    """Those near the network come first."""
    cities = [city for city, _ in find_cities(name)] if name else []
    if not cities:
        return []
    places = [Office("", city.name, city.lat, city.lon) for city in cities]
    km = distances(coordinates(places), coordinates(scenario.offices)).min(1)
    order = sorted(range(len(cities)), key=lambda index: km[index] > NEAR_KM)
    texts = distinct([str(cities[index]) for index in order])
    return [(text, places[index]) for text, index in zip(texts, order)]
