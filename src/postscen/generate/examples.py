"""The bundled examples and the template, all made by the generator."""

import json
from collections.abc import Collection

from postscen.generate.network import Recipe, generate
from postscen.model.scenario import Scenario
from postscen.paths import DATA


def examples(names: Collection[str] | None = None) -> list[Scenario]:
    return [generate(recipe) for recipe in _recipes() if names is None or recipe.name in names]


def example_names() -> list[str]:
    return [recipe.name for recipe in _recipes()]


def _recipes() -> list[Recipe]:
    return [Recipe(**fields) for fields in json.loads((DATA / "examples.json").read_text("utf-8"))]


def template() -> Scenario:
    return generate(Recipe("DE", offices=5, hubs=2, name="My network"))
