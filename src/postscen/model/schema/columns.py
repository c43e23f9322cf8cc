"""Every table's columns, declared once for the reader, validation, template, editors and docs."""

from dataclasses import dataclass
from typing import Literal

NEWEST_FORMAT = 3
MOST_OFFICES = 5000
MOST_HUBS = 500
MOST_COMPARED = 6
MOST_DAYS = 1100
MOST_YEARS = 100
MOST_PRODUCTS = 20
MOST_VEHICLES = 12  # in one fleet
MOST_HISTORY_ROWS = 10_000_000
LARGEST_NUMBER = 1e15

Kind = Literal["text", "number", "choice", "flag", "office", "hub", "place", "tariff"]


@dataclass(frozen=True)
class Column:
    name: str
    kind: Kind
    meaning: str
    required: bool = False
    blank: str = ""  # what an empty cell means
    choices: tuple[str, ...] = ()
    low: float = 0.0
    high: float = LARGEST_NUMBER
    whole: bool = False
    since: int = 1  # the format version that added the column
    later_choices: tuple[tuple[str, int], ...] = ()  # choices added since, with their versions
    label: str = ""  # on pages, where the name does not read well

    @property
    def title(self) -> str:
        return self.label or self.name.replace("_", " ").capitalize().replace("Co2", "CO2")

    @property
    def attribute(self) -> str:
        return {"from": "start", "to": "end", "vehicle": "name"}.get(self.name, self.name)


_PLACE = (
    Column("id", "text", "A unique id. It stays text, so 0012 keeps its zeros.", required=True),
    Column("name", "text", "The name shown on screens.", blank="the id"),
    Column("lat", "number", "Latitude in degrees.", low=-90, high=90),
    Column("lon", "number", "Longitude in degrees.", low=-180, high=360),
    Column("x", "number", "Km east on a plane, in place of lat and lon.", low=-LARGEST_NUMBER),
    Column("y", "number", "Km north on a plane.", low=-LARGEST_NUMBER),
)

_ROUTE_ENDS = (
    Column("from", "hub", "The hub that sends.", required=True, since=3),
    Column("to", "hub", "The hub that receives.", required=True, since=3),
)

TABLES: dict[str, tuple[Column, ...]] = {
    "offices": _PLACE,
    "hubs": (
        *_PLACE,
        Column("outbound_capacity", "number", "Most volume collected.", blank="unlimited"),
        Column("inbound_capacity", "number", "Most volume delivered.", blank="unlimited"),
        Column("handling_cost", "number", "Cost per unit, in each direction.", blank="0"),
        Column("fixed_cost", "number", "Cost of being open, used or not.", blank="0"),
        Column(
            "status",
            "choice",
            "open, closed, or optional to let the solver choose.",
            blank="open",
            choices=("open", "closed", "optional"),
            later_choices=(("optional", 2),),
        ),
        Column(
            "overflow_cost",
            "number",
            "Cost per unit above a capacity, in each direction.",
            blank="hard capacities",
            since=2,
        ),
        Column("home_office", "office", "Uses this hub while it is open.", blank="none", since=2),
        Column(
            "dwell_hours",
            "number",
            "Hours that mail spends here, in each direction.",
            blank="0",
            since=2,
        ),
        Column(
            "open_today",
            "flag",
            "Whether the hub exists today, and is part of today's cost.",
            blank="yes if today's plan uses it or its status is open",
            since=3,
        ),
        Column(
            "transfer_cost",
            "number",
            "Cost per unit that it passes on between two other hubs.",
            blank="no transfers",
            since=3,
        ),
        Column("transfer_capacity", "number", "Most volume passed on.", blank="unlimited", since=3),
        Column("opening_cost", "number", "One-off cost of building it.", blank="0", since=3),
        Column("closing_cost", "number", "One-off cost of closing it.", blank="0", since=3),
    ),
    "flows": (
        Column("origin", "office", "The sending office.", required=True),
        Column("destination", "office", "The receiving office.", required=True),
        Column("volume", "number", "Volume per period. Repeated pairs add up.", required=True),
        Column("product", "text", "The kind of mail.", blank="none", since=3),
    ),
    "tariffs": (
        Column("tariff", "text", "collection, trunk, delivery, or a name for lanes.", True),
        Column("up_to", "number", "The largest volume in this band.", blank="no end"),
        Column("fixed", "number", "Cost per trip.", blank="0"),
        Column("per_km", "number", "Cost per trip and km.", blank="0"),
        Column("per_unit", "number", "Cost per unit.", blank="0"),
        Column("per_unit_km", "number", "Cost per unit and km.", blank="0"),
        Column("exponent", "number", "The power of the volume.", blank="1", high=4),
        Column("vehicle_size", "number", "Volume per trip.", blank="one trip"),
        Column("co2_per_km", "number", "Kg of CO2e per trip and km.", blank="0", since=2),
        Column("co2_per_unit_km", "number", "Kg of CO2e per unit and km.", blank="0", since=2),
        Column(
            "pooled", "flag", "yes prices a trunk lane once, on all its flows.", blank="no", since=2
        ),
        Column("speed", "number", "Km an hour.", blank="not known", low=0.001, since=2),
        Column(
            "up_to_km",
            "number",
            "The longest lane in this band's zone.",
            blank="no end",
            since=3,
        ),
    ),
    "fleet": (
        Column(
            "tariff", "text", "collection, trunk, delivery, or a name for lanes.", True, since=3
        ),
        Column("vehicle", "text", "The vehicle's name.", required=True, since=3),
        Column("size", "number", "The volume that it carries.", True, low=1e-6, since=3),
        Column("fixed", "number", "Cost per trip.", blank="0", since=3),
        Column("per_km", "number", "Cost per trip and km.", blank="0", since=3),
        Column("speed", "number", "Km an hour.", blank="not known", low=0.001, since=3),
        Column("co2_per_km", "number", "Kg of CO2e per trip and km.", blank="0", since=3),
    ),
    "modes": (
        Column("from", "hub", "Where the lane starts.", blank="every lane", since=3),
        Column("to", "hub", "Where the lane ends.", blank="every lane", since=3),
        Column("tariff", "tariff", "The tariff or fleet on offer.", required=True, since=3),
        Column("km", "number", "Its length on this lane.", blank="the lane's", since=3),
        Column("hours", "number", "Its time on this lane.", blank="km / speed", since=3),
    ),
    "lanes": (
        Column(
            "leg",
            "choice",
            "collection, trunk or delivery.",
            required=True,
            choices=("collection", "trunk", "delivery"),
        ),
        Column("from", "place", "An office for collection, otherwise a hub.", required=True),
        Column("to", "place", "An office for delivery, otherwise a hub.", required=True),
        Column("km", "number", "The lane's length.", blank="straight distance × detour"),
        Column("tariff", "tariff", "The lane's tariff.", blank="the leg's"),
        Column("allowed", "flag", "yes or no.", blank="yes"),
        Column("hours", "number", "The lane's time.", blank="km / speed", since=2),
    ),
    "current": (
        Column("office", "office", "The office.", required=True),
        Column("outbound_hub", "hub", "Where it sends today.", blank="none"),
        Column("inbound_hub", "hub", "Where it receives from today.", blank="none"),
        Column("locked", "flag", "yes binds every method to these hubs.", blank="no"),
    ),
    "locks": (
        Column("office", "office", "The office.", required=True, since=2),
        Column("outbound_hub", "hub", "Where it must send.", blank="free", since=2),
        Column("inbound_hub", "hub", "Where it must receive from.", blank="free", since=2),
    ),
    "current_routes": (
        *_ROUTE_ENDS,
        Column("via", "hub", "Where this mail is passed on today.", blank="direct", since=3),
        Column("tariff", "tariff", "What this lane runs on today.", blank="the usual", since=3),
    ),
    "route_locks": (
        *_ROUTE_ENDS,
        Column("via", "hub", "Where this mail must be passed on.", blank="direct", since=3),
        Column("tariff", "tariff", "What this lane must run on.", blank="free", since=3),
    ),
    "history": (
        Column("day", "text", "A date, or any name for the day.", required=True, since=2),
        Column("origin", "office", "The sending office.", required=True, since=2),
        Column("destination", "office", "The receiving office.", required=True, since=2),
        Column(
            "volume", "number", "Volume on that day. Repeated rows add up.", required=True, since=2
        ),
        Column("product", "text", "The kind of mail.", blank="none", since=3),
    ),
    "products": (
        Column("id", "text", "The product, as the flows name it.", required=True, since=3),
        Column(
            "item_volume",
            "number",
            "The volume of one item.",
            blank="not known",
            low=1e-12,
            since=3,
        ),
        Column(
            "growth",
            "number",
            "Its growth a year, as a fraction.",
            blank="none",
            low=-1,
            high=100,
            since=3,
        ),
    ),
    "hub_products": (
        Column("hub", "hub", "The hub.", required=True, since=3),
        Column("product", "text", "The product.", required=True, since=3),
        Column("outbound_capacity", "number", "Most of it collected.", blank="unlimited", since=3),
        Column("inbound_capacity", "number", "Most of it delivered.", blank="unlimited", since=3),
        Column(
            "handling_cost", "number", "Cost per unit, on top of the hub's own.", blank="0", since=3
        ),
    ),
    "actuals": (
        Column("item", "text", "A part of the cost, such as trunk.", required=True, since=3),
        Column("cost", "number", "What was really spent on it a period.", True, since=3),
    ),
    "postcodes": (
        Column("postcode", "text", "A postcode, or its first characters.", True, since=3),
        Column("last_postcode", "text", "The end of a range.", blank="no range", since=3),
        Column("office", "office", "The office that serves them.", required=True, since=3),
    ),
    "settings": (
        Column("key", "text", "The setting's name.", required=True),
        Column("value", "text", "Its value."),
    ),
}

WHOLE_TARIFF = ("pooled", "speed")  # the columns that are not a band's own
BAND_COLUMNS = tuple(c for c in TABLES["tariffs"][1:] if c.name not in WHOLE_TARIFF)

SETTINGS = (
    Column("format_version", "number", "The version of this format.", blank="1", low=1),
    Column("name", "text", "The scenario's name.", blank="the file's name"),
    Column("note", "text", "A remark shown with the scenario."),
    Column("currency", "text", "Shown after costs, such as EUR."),
    Column("unit", "text", "Shown after volumes, such as kg.", blank="units"),
    Column("period", "text", "What the volumes cover, such as day."),
    Column("detour", "number", "Road km per straight km.", blank="1", low=0.001, high=1000),
    Column(
        "max_collection_km",
        "number",
        "The longest collection lane.",
        blank="no limit",
        label="Longest collection lane, km",
    ),
    Column(
        "max_trunk_km",
        "number",
        "The longest trunk lane.",
        blank="no limit",
        label="Longest trunk lane, km",
    ),
    Column(
        "max_delivery_km",
        "number",
        "The longest delivery lane.",
        blank="no limit",
        label="Longest delivery lane, km",
    ),
    Column(
        "same_hub",
        "flag",
        "yes gives each office one hub for both directions.",
        label="One hub for both directions",
        blank="no",
        since=2,
    ),
    Column(
        "max_moves",
        "number",
        "The most offices that may leave today's hubs.",
        label="Most offices moved",
        blank="no limit",
        whole=True,
        since=2,
    ),
    Column(
        "move_cost",
        "number",
        "Cost per period of each office that moves.",
        label="Cost of a move",
        blank="0",
        since=2,
    ),
    Column(
        "max_hubs",
        "number",
        "The most hubs open.",
        label="Most hubs open",
        blank="no limit",
        whole=True,
        since=2,
    ),
    Column(
        "promise_hours",
        "number",
        "Mail that takes longer is late.",
        label="Delivered within, hours",
        blank="no promise",
        since=2,
    ),
    Column(
        "late_cost", "number", "Cost per late unit.", label="Cost per late unit", blank="0", since=2
    ),
    Column("carbon_price", "number", "Cost per tonne of CO2e.", blank="0", since=2),
    Column(
        "periods_per_year",
        "number",
        "Scales yearly figures, and spreads one-off costs.",
        blank="none shown",
        low=0.001,
        since=2,
    ),
    Column(
        "plan_for",
        "choice",
        "flows, or days for one plan that serves every day of the history.",
        blank="flows",
        choices=("flows", "days"),
        since=3,
    ),
    Column(
        "max_fill",
        "number",
        "The share of each hard capacity that may be used.",
        label="Fullest that a hub may be",
        blank="1",
        low=1e-6,
        high=1,
        since=3,
    ),
    Column(
        "max_opened",
        "number",
        "The most hubs that may be built.",
        label="Most hubs built",
        blank="no limit",
        whole=True,
        since=3,
    ),
    Column(
        "max_closed",
        "number",
        "The most of today's hubs that may close.",
        label="Most hubs closed",
        blank="no limit",
        whole=True,
        since=3,
    ),
    Column(
        "years",
        "number",
        "The years over which one-off costs must pay back.",
        blank="none",
        low=1,
        high=MOST_YEARS,
        whole=True,
        since=3,
    ),
    Column("discount_rate", "number", "A year, as a fraction.", blank="0", high=1, since=3),
    Column(
        "growth",
        "number",
        "Of volumes a year, as a fraction. A product's own comes first.",
        blank="0",
        low=-1,
        high=1,
        since=3,
    ),
)
