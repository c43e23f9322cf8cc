"""The bundled examples in a workspace: all at first, and later ones only if they are wanted."""

from collections.abc import Sequence

from postscen.generate.examples import example_names, examples
from postscen.workspace.scenarios import Entry, Scenarios

FIRST_EXAMPLES = (
    "Russia",
    "Germany",
    "Australia",
    "Brazil",
)  # every workspace has been given these
_STARTED = "examples"


def add_examples_once(scenarios: Scenarios) -> None:
    if not scenarios.database.fact(_STARTED):
        scenarios.add_once(examples(), _STARTED)
        decline_new_examples(scenarios)


def new_examples(scenarios: Scenarios) -> list[str]:
    """The names of those that this workspace has neither been given nor declined."""
    later = (name for name in example_names() if name not in FIRST_EXAMPLES)
    return [name for name in later if not scenarios.database.fact(_fact(name))]


def add_new_examples(scenarios: Scenarios) -> None:
    for example in examples(new_examples(scenarios)):
        scenarios.add_once([example], _fact(example.name))


def decline_new_examples(scenarios: Scenarios) -> None:
    for name in new_examples(scenarios):
        scenarios.database.set_fact(_fact(name), "1")


def is_example(entry: Entry) -> bool:
    """One that the user has renamed counts as their own."""
    is_generated = entry.parent is None and "synthetic volumes" in entry.note
    return is_generated and entry.name in example_names()


def examples_among(entries: Sequence[Entry]) -> list[Entry]:
    """In the examples' own order, so that the lead example is first."""
    names = example_names()
    return sorted(filter(is_example, entries), key=lambda entry: names.index(entry.name))


def _fact(name: str) -> str:
    return f"example {name}"
