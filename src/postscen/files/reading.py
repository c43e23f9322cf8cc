"""What the reader understood of some files."""

from dataclasses import dataclass, field, replace
from functools import cached_property

import numpy as np

from postscen.files.choices import Choices
from postscen.files.containers.sheet import Sheet
from postscen.files.control_totals import control_totals
from postscen.files.ledger.reading import Ledger
from postscen.files.log import Log
from postscen.files.places.left_out import LeftOut
from postscen.files.places.zones import Zone
from postscen.files.recognition.table import Table
from postscen.files.remembered import Remembered
from postscen.geo.cities import City
from postscen.model.errors import Fault, ScenarioError
from postscen.model.scenario import Hub, Office
from postscen.model.variants.variant import Variant


@dataclass
class Reading:
    """What was understood. `variant` is set only when the log holds no fault."""

    log: Log = field(default_factory=Log)
    choices: Choices = field(default_factory=Choices)  # those that it was read with
    recalled: Remembered | None = None  # where some of them came from
    sheets: list[Sheet] = field(default_factory=list)
    tables: dict[str, Table] = field(default_factory=dict)
    offices: list[Office] = field(default_factory=list)
    hubs: list[Hub] = field(default_factory=list)
    flows: np.ndarray | None = None
    product_flows: dict[str, np.ndarray] = field(default_factory=dict)
    doubtful_places: dict[str, list[City]] = field(default_factory=dict)
    unplaced: list[str] = field(default_factory=list)  # names that `Choices.positions` could settle
    zones: list[Zone] = field(default_factory=list)  # those that placed the mail
    kept_zones: list[Zone] = field(default_factory=list)  # of the scenario that gets new flows
    left_out: LeftOut | None = None
    compared: str = ""  # new flows, held against those that they replace
    ledger: Ledger | None = None
    variant: Variant | None = None

    @cached_property
    def totals(self) -> dict[str, str]:
        totals = control_totals(self.tables, self.variant.scenario) if self.variant else {}
        return totals | ({"New flows": self.compared} if totals and self.compared else {})

    @property
    def starts_from_shipments(self) -> bool:
        """Whether the files are a list of flows and no more, so that the rest gets stand-ins."""
        names = {table.name for table in self.tables.values()}
        is_list = "flows" in names and "destination" in self.tables["flows"].columns
        return is_list and "offices" not in names

    def has(self, table: str) -> bool:
        """Reports a table that is needed and missing."""
        if table not in self.tables:
            remedy = f"Add a file or sheet of {table}, or say which it is (--sheet NAME={table})."
            self.report_missing(table, remedy, "tables")
        return table in self.tables

    def report_missing(self, table: str, remedy: str, choice: str) -> None:
        if not any(fault.table == table for fault in self.log.faults):
            self.log.ask(choice, Fault(table, f"the table is missing or empty. {remedy}"))

    def to_remember(self, source: str) -> Remembered:
        """Only the places in these files are confirmed, not any that next month's may add."""
        places = dict.fromkeys(self.doubtful_places, 0) if self.choices.accept_places else {}
        choices = replace(
            self.choices, places=places | dict(self.choices.places), accept_places=False
        )
        kept = Remembered.of(choices, self.sheets, source)
        earlier = self.recalled.shapes if self.recalled else {}  # these files may be flows alone
        return replace(kept, shapes={**earlier, **kept.shapes})

    def checked(self) -> Variant:
        if self.variant is None:
            raise ScenarioError(self.log.faults)
        return self.variant
