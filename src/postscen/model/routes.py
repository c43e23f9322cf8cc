"""The choices on the trunk: other tariffs on offer, and how mail goes from hub to hub."""

from collections.abc import Mapping
from dataclasses import dataclass


@dataclass(frozen=True)
class Mode:
    """Another tariff on offer for one trunk lane, or with blank ends for all."""

    start: str
    end: str
    tariff: str
    km: float | None = None
    hours: float | None = None


@dataclass(frozen=True)
class Route:
    """`via` is for the mail from `start` to `end`, and `tariff` for the lane between them.

    A blank `via` is direct. A blank `tariff` is the usual one, and in a lock the solver's choice.
    """

    start: str
    end: str
    via: str = ""
    tariff: str = ""

    def stored(self) -> dict[str, str]:
        named = {"from": self.start, "to": self.end, "via": self.via, "tariff": self.tariff}
        return {name: value for name, value in named.items() if value}

    @classmethod
    def of(cls, row: "Route | Mapping[str, str]") -> "Route":
        """From a row as results have it, or as `dataclasses.asdict` gives it."""
        if isinstance(row, Route):
            return row
        ends = (row["from"], row["to"]) if "from" in row else (row["start"], row["end"])
        return cls(*ends, row.get("via") or "", row.get("tariff") or "")
