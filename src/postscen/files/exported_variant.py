"""An exported variant holds the changed tables, its changes, and the base tables that differ."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

from pydantic import ValidationError

from postscen.files.containers.sheet import Sheet
from postscen.model.changes import CHANGE, AdoptPlan, Change, LockOffice, UseDay
from postscen.model.open_today import without_open_today
from postscen.model.scenario import ROLES, Assignment, Scenario
from postscen.model.variants.variant import Variant

BASE_PREFIX = "base_"
CHANGE_HEADINGS = ("step", "description", "change")


@dataclass(frozen=True)
class ExportedVariant:
    changes: Sheet
    changed_sheets: list[Sheet]
    originals: list[Sheet]  # titled without BASE_PREFIX

    @property
    def base_sheets(self) -> list[Sheet]:
        replaced = {sheet.title for sheet in self.originals}
        return [s for s in self.changed_sheets if s.title not in replaced] + self.originals

    def restore(self, base: Scenario, scenario: Scenario) -> Variant | None:
        """None unless the changes lead from the base to the scenario that the tables hold."""
        try:
            changes = self._read_changes()
        except ValidationError:
            return None
        variant = Variant(base.named(scenario.name, scenario.settings.note), changes)
        made = _as_first_exported(variant, scenario)
        if scenario == made or _by_tariff_name(scenario) == _by_tariff_name(variant.scenario):
            return variant
        may_be_format_1 = all(sheet.title != "locks" for sheet in self.originals)
        return (
            variant if may_be_format_1 and _matches_in_format_1(variant, made, scenario) else None
        )

    def _read_changes(self) -> tuple[Change, ...]:
        texts: dict[str, str] = {}
        for row in self.changes.filled_rows[1:]:  # a long change goes on over several rows
            step = self.changes.text(row, 0)
            texts[step] = texts.get(step, "") + self.changes.text(row, 2)
        return tuple(CHANGE.validate_json(text) for text in texts.values())


def find_exported_variant(sheets: Sequence[Sheet]) -> ExportedVariant | None:
    changes = next((sheet for sheet in sheets if _lists_changes(sheet)), None)
    if changes is None:
        return None
    changed, originals = [], []
    for sheet in sheets:
        if sheet.title.startswith(BASE_PREFIX):
            originals.append(replace(sheet, title=sheet.title.removeprefix(BASE_PREFIX)))
        elif sheet is not changes:
            changed.append(sheet)
    return ExportedVariant(changes, changed, originals)


def _lists_changes(sheet: Sheet) -> bool:
    named = sheet.title == "changes" and sheet.codes.any()
    return bool(named) and tuple(sheet.texts(0).values()) == CHANGE_HEADINGS


def _by_tariff_name(scenario: Scenario) -> Scenario:
    """Bands and fleets are in two tables, which do not keep the order of the tariffs."""
    return replace(scenario, tariffs=tuple(sorted(scenario.tariffs, key=lambda t: t.name)))


def _as_first_exported(variant: Variant, tables: Scenario) -> Scenario:
    """Formats 1 and 2 have no `open_today`, and their exports of one day keep the year's length."""
    made = variant.scenario
    if all(hub.open_today is None for hub in tables.hubs):
        made = without_open_today(made)
    if any(isinstance(change, UseDay) for change in variant.changes):
        made = made.with_settings(periods_per_year=tables.settings.periods_per_year)
    return made


def _matches_in_format_1(variant: Variant, made: Scenario, scenario: Scenario) -> bool:
    """Format 1 has no `locks`, so its exports hold the changes' locks in `current`."""
    as_exported = replace(made, current=_current_in_format_1(variant), locks=variant.base.locks)
    binds_alike = set(variant.scenario.binding_locks) == set(scenario.binding_locks)
    return as_exported == scenario and binds_alike


def _current_in_format_1(variant: Variant) -> tuple[Assignment, ...]:
    """A lock overwrote the office's row, and an adopted plan left locked rows alone."""
    rows = {row.office: row for row in variant.base.current}
    for step in variant.steps:
        change = step.change
        if step.misfit or not change.enabled:
            continue
        if isinstance(change, LockOffice):
            office, hubs = change.office, (change.outbound_hub, change.inbound_hub)
            if any(hubs):
                rows[office] = Assignment(office, *hubs, locked=True)
            elif office in rows:
                rows[office] = replace(rows[office], locked=False)
        elif isinstance(change, AdoptPlan):
            rows = {office: row for office, row in rows.items() if row.locked}
            for office in change.plan.outbound | change.plan.inbound:
                outbound, inbound = (change.plan.hubs(role).get(office, "") for role in ROLES)
                rows.setdefault(office, Assignment(office, outbound, inbound))
    return tuple(rows.values())
