"""The bundled examples and the template, all made by the generator."""

import json

from postscen.generate.network import Recipe, generate
from postscen.model.scenario import Scenario
from postscen.paths import DATA


def examples() -> list[Scenario]:
    recipes = json.loads((DATA / "examples.json").read_text("utf-8"))
    return [generate(Recipe(**recipe)) for recipe in recipes]


def template() -> Scenario:
    return generate(Recipe("DE", offices=5, hubs=2, name="My network"))
