"""The bundled examples and the template, all made by the generator."""

import json
from collections.abc import Collection

from postscen.generate.network import Recipe, generate
from postscen.model import words
from postscen.model.errors import refusal
from postscen.model.scenario import Scenario
from postscen.paths import DATA


def examples(names: Collection[str] | None = None) -> list[Scenario]:
    return [generate(recipe) for recipe in _recipes() if names is None or recipe.name in names]


def example_named(name: str) -> Scenario:
    """By its name or its country, in any letter case."""
    recipes = {recipe.name.partition(",")[0]: recipe for recipe in _recipes()}
    for country, recipe in recipes.items():
        if name.strip().casefold() in (country.casefold(), recipe.name.casefold()):
            return generate(recipe)
    known = words.listing(list(recipes), len(recipes), "or")
    raise refusal("--example", f'"{name}" is not known. Enter {known}.')


def example_names() -> list[str]:
    return [recipe.name for recipe in _recipes()]


def _recipes() -> list[Recipe]:
    return [Recipe(**fields) for fields in json.loads((DATA / "examples.json").read_text("utf-8"))]


def template() -> Scenario:
    return generate(Recipe("DE", offices=5, hubs=2, name="My network"))
