"""The bundled examples in a workspace: all at first, and later ones only if they are wanted."""

from postscen.generate.examples import example_names, examples
from postscen.workspace.scenarios import Scenarios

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


def _fact(name: str) -> str:
    return f"example {name}"
