"""The files that the command or a program asks for, checked before any time is spent on them."""

from collections.abc import Sequence
from functools import partial
from pathlib import Path

from postscen.model.errors import refusal
from postscen.reports.deck.slides import slide_deck
from postscen.reports.deck.template import TemplateFile, open_template
from postscen.reports.formats import WRITERS, Writer
from postscen.reports.hand_over.workbook import report_hand_over

LAST_HAS_NO_PLAN = "it is for the last scenario, which has no plan. Put another one last."


def writers_for(
    outs: Sequence[Path], hand_over: Path | None, template: Path | None, are_options: bool = False
) -> dict[Path, Writer]:
    """`are_options` makes the errors name the command's options, in place of Python's arguments."""
    names = ["out", "hand_over", "template"]
    out_name, hand_over_name, template_name = (
        f"--{name.replace('_', '-')}" if are_options else name for name in names
    )
    if not outs and not hand_over:
        raise refusal(out_name, f"no file is named. Name one, or give {hand_over_name}.")
    by_ending = dict(WRITERS)
    for path in outs:
        if path.suffix.lower() not in by_ending:
            message = f'"{path.name}" cannot be written. End it in {", ".join(by_ending)}.'
            raise refusal(out_name, message)
    if template:
        by_ending[".pptx"] = _in_template(template, outs, template_name, out_name)
    writers = {path: by_ending[path.suffix.lower()] for path in outs}
    if hand_over:
        if hand_over.suffix.lower() != ".xlsx":
            raise refusal(hand_over_name, f'"{hand_over.name}" cannot be written. End it in .xlsx.')
        if hand_over.resolve() in (path.resolve() for path in outs):
            message = f'"{hand_over.name}" is also in {out_name}. Name another file.'
            raise refusal(hand_over_name, message)
        writers[hand_over] = report_hand_over
    return writers


def _in_template(path: Path, outs: Sequence[Path], name: str, out_name: str) -> Writer:
    if all(out.suffix.lower() != ".pptx" for out in outs):
        other = f'"{outs[0].name}"' if outs else "the hand-over"
        raise refusal(name, f"it is for decks, not for {other}. End {out_name} in .pptx.")
    if not path.is_file():
        raise refusal(name, f'there is no file "{path}". Name a .pptx or .potx file.')
    for out in outs:
        if out.exists() and out.samefile(path):
            raise refusal(out_name, f'"{out.name}" is the template. Name another file.')
    open_template(file := TemplateFile(path.name, path.read_bytes()))
    return partial(slide_deck, template=file)
