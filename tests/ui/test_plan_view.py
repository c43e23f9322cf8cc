"""Result's Plan table, and the hand-over in the menu of downloads."""

from app_pages import solve_queue, text_of
from builders import line_scenario
from postscen.model.changes import LockOffice
from postscen.model.variants.variant import Variant


def solved(workspace, entry):
    workspace.solving.solve_now(entry)
    solve_queue(workspace)
    return entry


def hand_overs(app):
    return [button.label for button in app.button if button.label.startswith("Hand-over")]


def test_a_locked_office_is_flagged_and_each_plan_has_its_hand_over(workspace, open_page):
    network = Variant(line_scenario().with_settings(same_hub=True))
    base = solved(workspace, workspace.scenarios.add(network))
    locks = (LockOffice(office=office, outbound_hub="E", inbound_hub="E") for office in "BA")
    first, second = (solved(workspace, workspace.scenarios.branch(base, [one])) for one in locks)
    app = open_page("result", scenario=first.id, view="plan")
    plan, far = (frame.value.to_numpy().tolist() for frame in app.dataframe)
    assert plan[0][:4] == ["Bern", "B", "West", "East"]
    assert "1 office goes far past a nearer hub." in text_of(app)
    assert far[0][-1] == "The office is locked"
    assert hand_overs(app) == ["Hand-over for each hub"]
    app = open_page("compare", compare=f"{first.id},{second.id}")
    assert len(hand_overs(app)) == 2
