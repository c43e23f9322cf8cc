"""What a run with free routing finds beside its cost. A result stores it as its `details`."""

from pydantic import BaseModel

from postscen.model.result import Status
from postscen.model.scenario import Role


class Split(BaseModel):
    """An office that uses several hubs in one direction."""

    office: str
    role: Role
    hubs: dict[str, float]  # its volume at each


class Findings(BaseModel):
    """The figures are those of the best plan found with one hub an office, at the same prices."""

    single_hub_cost: float | None = None
    single_hub_bound: float | None = None
    single_hub_status: Status = "unknown"
    splits: list[Split] = []
