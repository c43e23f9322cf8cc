"""A mode that has a price for each lane is a tariff for each lane, but still one mode."""

import re

from postscen.model.scenario import Scenario


def lane_tariff_name(mode: str, start: str, end: str) -> str:
    return f"{mode} {start}–{end}"


def mode_of(tariff: str, scenario: Scenario) -> str:
    """ "Rail" for "Rail Berlin–Munich", if that is offered between those two hubs."""
    for offer in scenario.modes if "–" in tariff else ():
        if offer.tariff == tariff and offer.start:
            ends = (
                scenario.hubs[scenario.hub_index[hub]].label for hub in (offer.start, offer.end)
            )
            lane = re.escape(lane_tariff_name("", *ends))
            if named := re.fullmatch(rf"(.+){lane}( \d+)?", tariff):
                return named[1]
    return tariff
