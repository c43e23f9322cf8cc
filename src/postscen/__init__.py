"""What-if analysis of a postal network. The names in `__all__` are the whole public API."""

from postscen.api import compare, evaluate, load, report, save, solve, study
from postscen.model.errors import ScenarioError
from postscen.model.fleet import Vehicle
from postscen.model.history import History
from postscen.model.products import HubProduct, Product
from postscen.model.result import Plan, Progress, Result
from postscen.model.routes import Mode, Route
from postscen.model.scenario import (
    Actual,
    Assignment,
    Hub,
    Lane,
    Lock,
    Office,
    Postcodes,
    Scenario,
    Settings,
)
from postscen.model.tariff import Band, Tariff
from postscen.reports.findings import Comparison, Study

__all__ = [
    "Actual",
    "Assignment",
    "Band",
    "Comparison",
    "History",
    "Hub",
    "HubProduct",
    "Lane",
    "Lock",
    "Mode",
    "Office",
    "Plan",
    "Postcodes",
    "Product",
    "Progress",
    "Result",
    "Route",
    "Scenario",
    "ScenarioError",
    "Settings",
    "Study",
    "Tariff",
    "Vehicle",
    "compare",
    "evaluate",
    "load",
    "report",
    "save",
    "solve",
    "study",
]
