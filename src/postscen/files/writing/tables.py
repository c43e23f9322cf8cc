"""A variant as rows of cells, in the oldest version of the format that can hold it."""

from collections.abc import Iterable, Iterator, Sequence

import numpy as np

from postscen.files.exported_variant import BASE_PREFIX, CHANGE_HEADINGS
from postscen.files.recognition.headings import column_for
from postscen.model.scenario import Scenario
from postscen.model.schema.columns import SETTINGS, TABLES, Column
from postscen.model.schema.defaults import field_defaults
from postscen.model.variants.variant import Variant

Rows = Iterable[Sequence[object]]

_MOST_CELL_CHARACTERS = 30_000
_ALWAYS_WRITTEN = ("offices", "hubs", "flows", "settings")


def tables_of(variant: Variant, every_column: bool = False) -> dict[str, Rows]:
    """The changed tables come first and alone make the scenario, for any reader of the format."""
    scenario = variant.scenario
    version = _version_needed(scenario)
    if variant.changes:
        version = max(version, _version_needed(variant.base))
    tables = {
        name: _rows(scenario, name, version, every_column)
        for name in TABLES
        if every_column or name in _ALWAYS_WRITTEN or _has_rows(scenario, name)
    }
    if variant.changes:
        tables["changes"] = _change_rows(variant)
        for name in _differing_tables(variant.base, scenario):
            tables[BASE_PREFIX + name] = _rows(variant.base, name, version, False)
    return tables


def _differing_tables(base: Scenario, scenario: Scenario) -> Iterator[str]:
    """A scenario's tariffs are in two tables, of which one may be unchanged."""
    for name in base.differing_tables(scenario):
        if name != "tariffs":
            yield name
            continue
        for table, is_fleet in (("tariffs", False), ("fleet", True)):
            before, after = (
                [tariff for tariff in one.tariffs if tariff.is_fleet == is_fleet]
                for one in (base, scenario)
            )
            if before != after:
                yield table


def _has_rows(scenario: Scenario, table: str) -> bool:
    if table == "tariffs":
        return not all(tariff.is_fleet for tariff in scenario.tariffs)
    if table == "fleet":
        return any(tariff.is_fleet for tariff in scenario.tariffs)
    return bool(getattr(scenario, table))


def _version_needed(scenario: Scenario) -> int:
    declared = {**TABLES, "settings": SETTINGS}
    history, product = declared.pop("history"), declared.pop("flows")[-1]
    versions = [history[0].since if scenario.history else 1]
    if scenario.product_flows or (scenario.history and scenario.history.products):
        versions.append(product.since)
    for table, columns in declared.items():
        for column in columns:
            if column.since > 1 and _is_used(scenario, table, column):
                versions.append(column.since)
            for choice, since in column.later_choices:
                if choice in _values(scenario, table, column):
                    versions.append(since)
    return max(versions)


def _holders(scenario: Scenario, table: str, column: Column) -> Sequence[object]:
    """For each row, the record that has this column's value."""
    if table == "settings":
        return [scenario.settings]
    if table == "tariffs":
        pairs = [(tariff, band) for tariff in scenario.tariffs for band in tariff.bands]
        return [band if hasattr(band, column.attribute) else tariff for tariff, band in pairs]
    if table == "fleet":
        owned = [(tariff, vehicle) for tariff in scenario.tariffs for vehicle in tariff.vehicles]
        return [tariff if column.name == "tariff" else vehicle for tariff, vehicle in owned]
    records: Sequence[object] = getattr(scenario, table)
    return records


def _values(scenario: Scenario, table: str, column: Column) -> list[object]:
    names_itself = table in ("tariffs", "fleet") and column.name == "tariff"
    attribute = "name" if names_itself else column.attribute
    return [getattr(record, attribute) for record in _holders(scenario, table, column)]


def _is_used(scenario: Scenario, table: str, column: Column) -> bool:
    if column.required:
        return bool(_holders(scenario, table, column))
    return any(
        getattr(record, column.attribute) != field_defaults(record)[column.attribute]
        for record in _holders(scenario, table, column)
    )


def _change_rows(variant: Variant) -> Iterator[Sequence[object]]:
    yield CHANGE_HEADINGS
    for number, step in enumerate(variant.steps, 1):
        # Escaped spaces survive the trimming of cells wherever the text is split.
        text = step.change.model_dump_json().replace(" ", "\\u0020")
        for start in range(0, len(text), _MOST_CELL_CHARACTERS):
            part = text[start : start + _MOST_CELL_CHARACTERS]
            yield number, None if start else step.description, part


def _rows(scenario: Scenario, table: str, version: int, every_column: bool) -> Rows:
    if table == "flows":
        return _flow_rows(scenario, as_list=every_column)
    if table == "history":
        return _history_rows(scenario)
    if table == "settings":
        return _setting_rows(scenario, version, every_column)
    columns = [c for c in TABLES[table] if _is_written(scenario, table, c, every_column)]
    cells = [map(_cell, _values(scenario, table, column)) for column in columns]
    return [[column.name for column in columns], *zip(*cells)]


def _is_written(scenario: Scenario, table: str, column: Column, every_column: bool) -> bool:
    if column.name in ("lat", "lon"):
        return not scenario.planar
    if column.name in ("x", "y"):  # readers of format 1 take this heading to mean planar places
        return scenario.planar or _is_used(scenario, table, column)
    added_to_table = column.since > TABLES[table][0].since
    return every_column or not added_to_table or _is_used(scenario, table, column)


def _setting_rows(scenario: Scenario, version: int, every_key: bool) -> Iterator[Sequence[object]]:
    yield "key", "value"
    values = {"format_version": version} | vars(scenario.settings)
    for column in SETTINGS:
        value = _cell(values[column.name])
        is_set = value is not None if column.since == 1 else _is_used(scenario, "settings", column)
        if every_key or is_set:
            yield column.name, value


def _cell(value: object) -> object:
    if isinstance(value, bool):
        return "yes" if value else "no"
    return None if value == "" else value


def _flow_rows(scenario: Scenario, as_list: bool) -> Iterator[Sequence[object]]:
    ids, flows = [office.id for office in scenario.offices], scenario.flows
    mistakable = len(ids) < 40 and any(column_for("flows", office) for office in ids)
    if parts := scenario.product_flows:
        yield "origin", "destination", "volume", "product"
        for product, part in parts.items():
            yield from ((*row, product or None) for row in _pair_rows(ids, part))
    elif as_list or mistakable or "volume" in ids or 0 < np.count_nonzero(flows) < flows.size / 30:
        yield "origin", "destination", "volume"
        yield from _pair_rows(ids, flows)
    else:
        yield "origin", *ids
        for office, row in zip(ids, flows):
            yield office, *row.tolist()


def _history_rows(scenario: Scenario) -> Iterator[Sequence[object]]:
    ids, history = [office.id for office in scenario.offices], scenario.history
    products = history.products if history else ()
    yield ["day", "origin", "destination", "volume", *(["product"] if products else [])]
    for day in history.days if history else ():
        assert history
        for product, flows in zip(products or [""], history.by_product(day)):
            last = [product or None] if products else []
            yield from ((day, *row, *last) for row in _pair_rows(ids, flows))


def _pair_rows(ids: list[str], flows: np.ndarray) -> Iterator[tuple[str, str, float]]:
    """A day or a product without mail gets a row of 0, so that it stays."""
    pairs = np.argwhere(flows) if flows.any() else np.zeros((1, 2), int)
    for (origin, destination), volume in zip(pairs.tolist(), flows[tuple(pairs.T)].tolist()):
        yield ids[origin], ids[destination], volume
