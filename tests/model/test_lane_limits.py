from dataclasses import replace

import pytest

from builders import line_scenario
from postscen import Lane
from postscen.model.costs.network import network_of


@pytest.mark.parametrize(("km", "is_allowed"), [(499.9, True), (500, True), (500.1, False)])
def test_a_lane_of_exactly_the_longest_length_is_allowed(km, is_allowed):
    scenario = replace(line_scenario(), lanes=[Lane("trunk", "W", "E", km)])
    lanes = network_of(scenario.with_settings(max_trunk_km=500)).lanes["trunk"]
    assert lanes.allowed[scenario.hub_index["W"], scenario.hub_index["E"]] == is_allowed
