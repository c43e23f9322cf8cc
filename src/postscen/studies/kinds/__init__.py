"""The kinds of study. Each lists its own points, arranges its table and states its finding."""

from postscen.model.scenario import Scenario
from postscen.studies.design import Design, Point
from postscen.studies.kinds.add_capacity import AddCapacityStudy
from postscen.studies.kinds.business_case import BusinessCaseStudy
from postscen.studies.kinds.day_by_day import DayByDayStudy
from postscen.studies.kinds.free_routing import FreeRoutingStudy
from postscen.studies.kinds.hub_count import HubCountStudy
from postscen.studies.kinds.hub_outage import HubOutageStudy
from postscen.studies.kinds.moves import MovesStudy
from postscen.studies.kinds.sensitivity import SensitivityStudy
from postscen.studies.kinds.sweep import SweepStudy
from postscen.studies.study import Study

KINDS: dict[str, type[Study]] = {
    "hub-outage": HubOutageStudy,
    "add-capacity": AddCapacityStudy,
    "sweep": SweepStudy,
    "sensitivity": SensitivityStudy,
    "moves": MovesStudy,
    "hub-count": HubCountStudy,
    "day-by-day": DayByDayStudy,
    "free-routing": FreeRoutingStudy,
    "business-case": BusinessCaseStudy,
}


def new_study(scenario: Scenario, design: Design) -> Study:
    kind = KINDS[design.kind]
    points = Point("As it is"), *kind.what_ifs(design, scenario)
    return kind(scenario, design, points, name=scenario.name)
