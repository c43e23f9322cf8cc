"""The offer to scale the rates to the actuals, and taking that back."""

from postscen.analysis.baseline.calibration import calibration_of
from postscen.analysis.baseline.variance import calibration_in, without_calibration
from postscen.analysis.claims.baseline import NO_CHECK, calibration_doubts, calibration_points
from postscen.model.changes import Change
from postscen.model.variants.corrections import Era
from postscen.ui.state.baseline import BaselineDesk
from postscen.ui.widgets import actions, fields, show

_REACH = (
    "The factors become part of today in this network and all its variants, so they are never a "
    "saving. They also apply to modes and sites that are not used today, but not to a price typed "
    "on What if. Plans are then solved again at the new rates."
)


def calibration_panel(desk: BaselineDesk, era: Era) -> None:
    offer, applied = calibration_of(era), calibration_in(era.corrections)
    if offer is None:
        state = "With actuals, one click scales the rates to match them."
        with fields.panel("Calibrate", "The rates are still calibrated." if applied else state):
            if applied:
                _removal_button(desk)
        return
    is_on_offer = bool(offer.changes) and offer.changes != applied
    state = "Scale the rates, so that each line matches:"
    if not is_on_offer:
        state = "The rates of the files are scaled by:" if applied else "No rate needs scaling."
    elif applied:
        state = "The calibration is out of date. The rates of the files would now be scaled by:"
    with fields.panel("Calibrate", state):
        if offer.changes or not applied:
            show.bullets(calibration_points(offer))
        for doubt in calibration_doubts(offer) if is_on_offer else ():
            show.line(doubt, "ps-fault")
        with fields.line():
            if is_on_offer:
                label = "Calibrate again" if applied else "Calibrate the rates"
                actions.button(
                    label, ("calibrate", desk.scenario), lambda: desk.correct(_calibrated)
                )
            if applied:
                _removal_button(desk)
        if is_on_offer or applied:
            show.text(small=f"{_REACH} {NO_CHECK}")


def _removal_button(desk: BaselineDesk) -> None:
    name = "uncalibrate", desk.scenario
    actions.button("Remove the calibration", name, lambda: desk.correct(_uncalibrated))


def _uncalibrated(era: Era) -> tuple[Change, ...]:
    return without_calibration(era.corrections)


def _calibrated(era: Era) -> tuple[Change, ...]:
    offer = calibration_of(era)
    return (*_uncalibrated(era), *(offer.changes if offer else ()))
