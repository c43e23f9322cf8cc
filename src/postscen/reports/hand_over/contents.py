"""The pages of the hand-over."""

from functools import cached_property

import numpy as np
import pandas as pd

from postscen.analysis.case import Case
from postscen.analysis.claims.claim import joined
from postscen.analysis.claims.far_offices import far_statement, far_table
from postscen.analysis.claims.real_days import overload_sentence
from postscen.analysis.days import day_record
from postscen.analysis.far_offices import far_offices
from postscen.analysis.linehaul_changes import LinehaulChanges
from postscen.analysis.office_hubs import OfficeHubs
from postscen.model import words
from postscen.reports.hand_over import postcodes
from postscen.reports.hand_over.depots import Depot, depot_count, depots_by_hub
from postscen.reports.hand_over.page import Block, Page, table_block
from postscen.reports.hand_over.runs import TRIPS, Runs
from postscen.reports.hand_over.tasks import depot_tasks, linehaul_tasks

OPENS, CLOSES, STAYS = "Opens", "Closes", "Stays open"
_TAB_COLOURS = {OPENS: "#009E73", CLOSES: "#D55E00"}
_AS_DEPOTS = {"Office": "Depot", "Office id": "Depot id"}
_DAYS = (
    "Loads, trips and costs are averages. The usual vehicles are those of a run's middle day, "
    "and the busiest day is each run's own."
)
_NOT_FOR_THE_DAYS = "Plan for every day to get the vehicles of the busiest one too."


class HandOver:
    """Hubs are named by their ids, as one that closes may not be in the case's network."""

    def __init__(self, case: Case, today: Case | None) -> None:
        self.case, self.today = case, today
        self.offices = OfficeHubs(case, today)
        self.names = self.offices.hub_names
        self.depots = depots_by_hub(self.offices)
        self.runs = Runs(case)
        self.postcodes = postcodes.postcodes_by_office(case.scenario.postcodes)
        self.tasks = linehaul_tasks(LinehaulChanges(today, case)) if today else {}
        in_use = {*case.open_hubs, *(today.open_hubs if today else ()), *self.depots}
        self.hubs = sorted(in_use, key=lambda hub: self.names[hub].casefold())

    def overview(self) -> Page:
        case = self.case
        blocks = [Block("This plan breaks rules", lines=case.priced.breaches)] * case.breaks_rules
        if assumed := case.variant.descriptions:
            blocks.append(Block("What it assumes", lines=assumed))
        (hubs,) = table_block("Hubs", pd.DataFrame(map(self._hub_row, self.hubs)))
        note = f"Each has a sheet of its own. Volumes and trips are for {self._period}."
        blocks.append(Block(hubs.title, note, (), hubs.table, range(1, len(self.hubs) + 1)))
        blocks += self._far_block(None)
        moving = self._depot_list.head(sum(self.offices.moves))
        blocks += table_block("Depots that move", moving.drop(columns="Moves", errors="ignore"))
        overloads = overload_sentence(case, "The plan")
        one_day = _NOT_FOR_THE_DAYS if day_record(case) and not case.scenario.planned_days else ""
        lead = joined(self._summary, overloads, one_day, case.settings.note)
        return Page("Overview", f"Hand-over: {case.name}", lead, blocks)

    def hub_page(self, hub: str) -> Page:
        name, state, depots = self.names[hub], self._state(hub), self.depots.get(hub, [])
        served = [depot for depot in depots if depot.kind != "leaves"]
        leaving = [depot for depot in depots if depot.kind == "leaves"]
        blocks = [Block("What changes from today", lines=self._tasks(hub))] if self.today else []
        blocks += table_block("Depots", self._depot_table(served), self._postcode_note)
        blocks += table_block("Depots that leave", self._depot_table(leaving))
        if (at := self._position(hub)) is not None:
            blocks += [*self._far_block(at), *self._run_blocks(at)]
        title = f"{name} hub" + (f" {state.lower()}" if state in _TAB_COLOURS else "")
        return Page(name, title, self._hub_lead(hub), blocks, _TAB_COLOURS.get(state, ""))

    def lists(self) -> list[Page]:
        """To look up a depot, and a postcode where the network has them."""
        depots = self._depot_list
        lead = f"Volumes are for {self._period}."
        pages = [Page("Depots", "Depots", lead, [Block("", table=depots)], is_list=True)]
        if rows := sorted(self.case.scenario.postcodes, key=lambda row: row.postcode):
            table = depots.drop(columns=["Sent", "Received", "Goes far past"], errors="ignore")
            table = table.set_index("Depot id", drop=False).loc[[row.office for row in rows]]
            table.insert(0, "Postcode", list(map(postcodes.entry, rows)))
            blocks = [Block("", table=table)]
            pages.append(Page("Postcodes", "Postcodes", postcodes.READING, blocks, is_list=True))
        return pages

    @cached_property
    def _depot_list(self) -> pd.DataFrame:
        return self.offices.table().rename(columns=_AS_DEPOTS)

    @property
    def _period(self) -> str:
        return (
            "an average day"
            if self.runs.has_days
            else f"one {self.case.settings.period or 'period'}"
        )

    @property
    def _postcode_note(self) -> str:
        return postcodes.READING if self.postcodes else ""

    @property
    def _summary(self) -> str:
        if not self.today:
            return "There is no whole plan for today to set it against, so no changes are listed."
        moved = sum(self.offices.moves)
        said = [f"{words.count(moved, 'depot')} {'moves' if moved == 1 else 'move'}."]
        for state, verb in ((OPENS, "Open"), (CLOSES, "Close")):
            if names := [self.names[hub] for hub in self.hubs if self._state(hub) == state]:
                said.append(f"{verb} {words.listing(names, len(names))}.")
        return joined(*said)

    def _state(self, hub: str) -> str:
        if not self.today:
            return ""
        is_open, was_open = hub in self.case.open_hubs, hub in self.today.open_hubs
        return CLOSES if not is_open else STAYS if was_open else OPENS

    def _position(self, hub: str) -> int | None:
        """None unless it is open in the plan."""
        return self.case.scenario.hub_index[hub] if hub in self.case.open_hubs else None

    def _hub_row(self, hub: str) -> dict[str, object]:
        depots, priced = self.depots.get(hub, []), self.case.priced
        row: dict[str, object] = {"Hub": self.names[hub], "Change": self._state(hub)}
        row["Depots"] = depot_count(depots, "joins", "stays")
        if self.today:
            row |= {"Join": depot_count(depots, "joins"), "Leave": depot_count(depots, "leaves")}
        if (at := self._position(hub)) is not None:
            row |= {"Sent": priced.load["outbound"][at], "Received": priced.load["inbound"][at]}
            row["Transfer load"] = priced.transfers[at] or np.nan
            row[TRIPS] = self.runs.vehicles(at)[TRIPS].sum() or np.nan
        return row

    def _hub_lead(self, hub: str) -> str:
        depots, priced = self.depots.get(hub, []), self.case.priced
        plan = f"The plan is “{self.case.name}”."
        if (at := self._position(hub)) is None:
            count = words.count(depot_count(depots, "leaves"), "depot")
            return joined(f"It hands over {count}, and all its runs stop.", plan)
        volume = self.case.settings.volume
        sent, received = (volume(load[at]) for load in priced.load.values())
        return joined(
            f"It serves {words.count(depot_count(depots, 'joins', 'stays'), 'depot')}.",
            f"It collects {sent} and delivers {received} in {self._period}.",
            f"It passes on {volume(priced.transfers[at])}." if priced.transfers[at] else "",
            self._overloads(at),
            plan,
        )

    def _overloads(self, hub: int) -> str:
        record = day_record(self.case)
        if not record or not (days := int(record.overloaded[:, hub].sum())):
            return ""
        return f"It is overloaded on {days:,} of {len(record.days):,} days."

    def _tasks(self, hub: str) -> list[str]:
        tasks = [*depot_tasks(self.depots.get(hub, []), self.case.office_names)]
        tasks += self.tasks.get(hub, [])
        if self._state(hub) == CLOSES:
            return [*tasks, "Close the hub."]
        if self._state(hub) == OPENS:
            return ["Open the hub.", *tasks]
        return tasks or ["It keeps its depots and routes. Its loads may change: see below."]

    def _depot_table(self, depots: list[Depot]) -> pd.DataFrame:
        volume, ids, rows = self.case.priced.network.volume, self._office_ids, []
        for depot in depots:
            own = (volume[role][depot.office] if role in depot.roles else np.nan for role in volume)
            change = depot.change + depot.part if self.today else depot.part.strip(" ()")
            office = ids[depot.office]
            name = self.case.office_names[depot.office]
            rows.append((name, change, office, *own, self.postcodes.get(office, "")))
        columns = ["Depot", "Change", "Depot id", "Sent", "Received", "Postcodes"]
        return pd.DataFrame(rows, columns=columns)

    @cached_property
    def _office_ids(self) -> list[str]:
        return list(self.case.scenario.office_index)

    @cached_property
    def _far_table(self) -> pd.DataFrame:
        return far_table(self.case).rename(columns=_AS_DEPOTS)

    def _far_block(self, hub: int | None) -> list[Block]:
        own = np.array([hub in (None, far.hub) for far in far_offices(self.case)], bool)
        note = far_statement(self.case, "depot").lead
        return table_block("Depots that go far past a nearer hub", self._far_table[own], note)

    def _run_blocks(self, hub: int) -> list[Block]:
        runs, days = self.runs, _DAYS if self.runs.has_days else ""
        routes = self.case.scenario.chooses_routes or self.case.scenario.current_routes
        trips = f"For its feeders and the linehaul that leaves here. Trips are for {self._period}."
        return [
            *(table_block("Where its mail goes", runs.sending(hub)) if routes else ()),
            *table_block("Mail that passes through", runs.passing(hub)),
            *table_block("Vehicles", runs.vehicles(hub), trips),
            *table_block("Feeders", runs.feeders(hub), days),
            *table_block("Linehaul out", runs.departures(hub), days),
            *table_block("Linehaul in", runs.arrivals(hub)),
        ]
