"""The arguments and options that several commands share."""

from dataclasses import dataclass
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from postscen.cli.console import say, status
from postscen.files.writing.atomic import write_file
from postscen.model.errors import refusal
from postscen.model.suggestions.presets import PRESETS
from postscen.model.variants.variant import Variant

if TYPE_CHECKING:
    from postscen.files.choices import Choices

ScenarioPath = Annotated[
    Path, typer.Argument(metavar="SCENARIO", help="A folder, zip or workbook.")
]
Folder = Annotated[
    Path | None,
    typer.Option(metavar="DIR", help="Where work is kept; your data folder by default."),
]
TimeLimit = Annotated[float | None, typer.Option(metavar="S", help="Seconds for each solve.")]

_PANEL = "Reading other people's spreadsheets"


def _option(metavar: str, text: str) -> typer.models.OptionInfo:
    return typer.Option(metavar=metavar, help=text, rich_help_panel=_PANEL)


@dataclass(frozen=True)
class ReadingOptions:
    """These become options of every command that reads a scenario."""

    encoding: Annotated[str | None, _option("NAME", "For text that is not Unicode.")] = None
    decimal: Annotated[str | None, _option("MARK", 'Settles 1,234: "." or ",".')] = None
    sheet: Annotated[list[str] | None, _option("NAME=TABLE", "What a sheet or file holds.")] = None
    column: Annotated[list[str] | None, _option("TABLE.HEADING=COLUMN", "Maps a heading.")] = None
    hubs: Annotated[str | None, _option("A,B", "Offices to use as hubs, with no hubs table.")] = (
        None
    )
    candidates: Annotated[
        bool,
        typer.Option(
            "--candidates", help="Make every place a candidate site.", rich_help_panel=_PANEL
        ),
    ] = False
    tariffs: Annotated[str | None, _option("PRESET", "With no tariffs table.")] = None
    country: Annotated[str | None, _option("CC", "For places without coordinates.")] = None
    group: Annotated[
        str | None, _option("N", "An office for the postcodes that share N first characters.")
    ] = None
    place: Annotated[
        list[str] | None, _option("NAME=WHERE", "At an office, town, postcode or lat,lon.")
    ] = None
    left_out: Annotated[
        Path | None, _option("FILE.csv", "Gets the rows of flows that match no office.")
    ] = None
    accept_places: Annotated[
        bool,
        typer.Option("--accept-places", help="Take the likeliest city.", rich_help_panel=_PANEL),
    ] = False
    answer: Annotated[
        list[str] | None, _option("KEY=ANSWER", "Answers a question about the files.")
    ] = None
    answers: Annotated[
        Path | None, _option("FILE.json", "Keeps answers, and reuses those in it.")
    ] = None

    def choices(self) -> "Choices":
        from postscen.files.choices import GROUP, IGNORE, Choices
        from postscen.files.recognition.headings import COLUMN_NAMES, choosable_columns
        from postscen.geo.cities import country_code

        _one_of("--decimal", self.decimal, [".", ","])
        _one_of("--tariffs", self.tariffs, list(PRESETS))
        if self.country and not country_code(self.country):
            raise refusal("--country", f'"{self.country}" is not known. Enter a code such as DE.')
        tables, columns = {}, dict[str, dict[str, str]]()
        for text in self.sheet or ():
            name, _, table = text.rpartition("=")
            tables[name] = _one_of("--sheet", table, [*COLUMN_NAMES, IGNORE])
        for text in self.column or ():
            place, _, column = text.rpartition("=")
            table, _, heading = place.partition(".")
            known = [*choosable_columns(_one_of("--column", table, list(COLUMN_NAMES))), IGNORE]
            columns.setdefault(table, {})[heading] = _one_of("--column", column, known)
        answers, positions = {}, {}
        if self.group is not None:
            if self.group != "none" and not (self.group.isdecimal() and int(self.group) > 0):
                message = (
                    f'"{self.group}" is no number of characters. Enter one such as 2, or none.'
                )
                raise refusal("--group", message)
            answers[GROUP] = self.group.lstrip("0")
        for text in self.place or ():
            name, _, where = (part.strip() for part in text.rpartition("="))
            if not (name and where):
                raise refusal("--place", f'"{text}" lacks a part. Write it as "Vire=48.84,-0.89".')
            positions[name] = where
        for text in self.answer or ():
            key, _, answers[key] = text.partition("=")
        return Choices(
            answers=answers,
            positions=positions,
            encoding=self.encoding,
            decimal=self.decimal,
            tables=tables,
            columns=columns,
            hubs=dict.fromkeys(filter(None, map(str.strip, (self.hubs or "").split(",")))),
            candidates=self.candidates,
            tariff_preset=self.tariffs,
            country=self.country,
            accept_places=self.accept_places,
        )

    def read(self, path: Path, with_totals: bool = False) -> Variant:
        from postscen.files.choices import GROUP
        from postscen.files.reader import read_path

        choices, kept = self.choices(), self.answers
        with status(f"Reading {path.name}") as show:
            earlier = kept if kept and kept.exists() else None
            reading = read_path(
                path, choices, earlier, lambda done, doing: show(f"{doing}: {done:.0%}")
            )
        unused = choices.answers.keys() - reading.log.questions.keys() if reading.variant else ()
        for key in unused:
            option = "--group" if key == GROUP else f"--answer {key}"
            reading.log.warn(f"{option} was not used: these files raise no such question.")
        for note in reading.log.notes:
            say(f"Note: {note}")
        for warning in reading.log.warnings:
            say(f"Warning: {warning}")
        variant = reading.checked()
        if self.left_out and reading.left_out:
            write_file(self.left_out, reading.left_out.as_csv())
        elif self.left_out:
            say(f"Note: no row was left out, so {self.left_out} was not written.")
        if with_totals:
            for label, text in reading.totals.items():
                say(f"{label}: {text}.")
        if kept and (reading.recalled or not kept.exists()):
            write_file(kept, reading.to_remember(path.name).to_json().encode())
        return variant


def _one_of(option: str, value: str | None, known: list[str]) -> str:
    if value is not None and value not in known:
        listed = " or ".join(f'"{name}"' for name in known)
        raise refusal(option, f'"{value}" is not known. Use {listed}.')
    return value or ""
