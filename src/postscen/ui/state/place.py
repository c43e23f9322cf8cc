"""The hub or office that a page is looking at, which the URL keeps."""

from typing import NamedTuple

from postscen.analysis.case import names_by_id
from postscen.model.scenario import Scenario
from postscen.ui.state.session import parameter, set_parameter
from postscen.ui.widgets.bindings import select


class Place(NamedTuple):
    kind: str  # hub or office
    id: str

    def label(self, scenario: Scenario) -> str:
        if self.kind == "hub":
            return scenario.hubs[scenario.hub_index[self.id]].label
        return scenario.offices[scenario.office_index[self.id]].label

    def __str__(self) -> str:
        return f"{self.kind}:{self.id}"


def choose_place(place: Place | str | None) -> None:
    set_parameter("place", place)


def chosen_place(scenario: Scenario) -> Place | None:
    kind, _, key = parameter("place").partition(":")
    known = {"hub": scenario.hub_index, "office": scenario.office_index}.get(kind, {})
    return Place(kind, key) if key in known else None


def place_picker(scenario: Scenario, hint: str, hubs: bool = True) -> None:
    """For the keyboard, and for maps that cannot be clicked."""
    names = {Place("hub", key): f"{label} hub" for key, label in names_by_id(scenario.hubs).items()}
    offices = {Place("office", key): label for key, label in names_by_id(scenario.offices).items()}
    options = {str(place): name for place, name in (names | offices if hubs else offices).items()}
    chosen = parameter("place") if parameter("place") in options else None
    select("Place", options, chosen, choose_place, placeholder=hint)
