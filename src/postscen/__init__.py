"""What-if analysis of a postal network. The names in `__all__` are the whole public API."""

from postscen.api import evaluate, load, save, solve
from postscen.model.errors import ScenarioError
from postscen.model.result import Plan, Progress, Result
from postscen.model.scenario import Scenario

__all__ = [
    "Plan",
    "Progress",
    "Result",
    "Scenario",
    "ScenarioError",
    "evaluate",
    "load",
    "save",
    "solve",
]
