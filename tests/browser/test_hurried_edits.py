"""Random edits in every editor, made without waiting for a server that answers late."""

import random

import pytest
from playwright.sync_api import expect

from dashboard import (
    add_topic,
    choose,
    delay_replies,
    headline,
    open_view,
    wait_for_answers,
    wait_until,
)
from postscen.generate.network import Recipe, generate
from postscen.model import changes
from postscen.model.changes.bands import BandChange
from postscen.model.variants.variant import Variant
from postscen.ui.editors.topics import TOPICS
from seeds import seeds

NETWORK = generate(Recipe("DE", 12, 4, fill=0.5, seed=3))
MADE_UP = {"key", "between", "in_order"}  # by the page, to find a band again
SETTINGS = {
    "Moves": ("Most offices moved", "Set limit", changes.LimitMoves, "most"),
    "Candidate sites": ("Most hubs open", "Set limit", changes.LimitHubs, "most"),
    "Promise": ("Hours there", "Set hours", changes.SetDwell, "hours"),
}


def target(change):
    """What a change sets, where setting it again straight away replaces the change."""
    if isinstance(change, changes.SetBandField):
        return change.tariff, change.band, change.field
    if isinstance(change, changes.SetCapacity):
        return change.hubs, change.role
    return change.kind if isinstance(change, changes.LimitMoves | changes.LimitHubs) else object()


class Planner:
    """Keeps its own list of the changes that it has made."""

    def __init__(self, page, seed):
        self.page, self.draw = page, random.Random(seed)
        self.made, self.before, self.view = [], [], "Map"
        self.numbers = iter(self.draw.sample(range(1000, 9999), 500))

    @property
    def scenario(self):
        return Variant(NETWORK, tuple(self.made)).scenario

    def save(self, made):
        self.before.append(self.made)
        self.made = made

    def note(self, change):
        replaces = self.made and self.made[-1].enabled and target(self.made[-1]) == target(change)
        self.save([*(self.made[:-1] if replaces else self.made), change])

    def open(self, title, landmark):
        topic = next(topic for topic in TOPICS if topic.title == title)
        if title != self.view:
            if topic.is_used(self.scenario):
                open_view(self.page, topic.tab, title)
            else:
                add_topic(self.page, title)
            self.view = title
        landmark.wait_for()

    def field(self, label, within=None):
        return (within or self.page).get_by_role("textbox", name=label, exact=True)

    def type(self, field, value, keys=("Enter", "Tab")):
        spellings = [f"{value}", f"{value}".replace(".", ",")]
        if isinstance(value, int):
            spellings = [f"{value}", f"{value:,}".replace(",", " ")]
        field.select_text()
        field.focus()
        self.page.keyboard.type(self.draw.choice(spellings), delay=self.draw.choice([0, 60]))
        if key := self.draw.choice(keys):
            self.page.keyboard.press(key)

    def click(self, button):
        self.draw.choice([button.click, button.dblclick])()

    def press(self, name):
        self.click(
            self.page.get_by_role("button")
            .filter(has=self.page.get_by_text(name, exact=True))
            .first
        )

    def bands(self):
        picker = self.page.get_by_role("combobox", name="Tariff", exact=True)
        self.open("Tariffs", picker)
        tariff = self.draw.choice(self.scenario.tariffs)
        if picker.input_value() != tariff.name:
            choose(self.page, "Tariff", tariff.name)
            self.press("Re-solve")
        return tariff, self.page.get_by_role("table", name=f"Tariff {tariff.name}")

    def type_rates(self):
        tariff, table = self.bands()
        for _ in range(3):
            band = self.draw.randrange(len(tariff.bands))
            title = self.draw.choice(["Fixed", "Per km", "Per unit"])
            value = (next(self.numbers) * 10 + 1) / 100_000
            self.type(self.field(f"{title}, band {band + 1}", table), value)
            field = title.lower().replace(" ", "_")
            self.note(changes.SetBandField(tariff=tariff.name, band=band, field=field, value=value))

    def raise_every_breakpoint(self):
        """Each passes the next, so they are saved from the top down once the last is typed."""
        tariff, table = self.bands()
        tops = [band.up_to for band in tariff.bands[:-1]]
        values = [int(tops[-1]) + 10 * (band + 1) for band in range(len(tops))]
        for band, value in enumerate(values):
            self.type(self.field(f"Up to, band {band + 1}", table), value)
        for band, value in reversed(list(enumerate(values))):
            self.note(
                changes.SetBandField(tariff=tariff.name, band=band, field="up_to", value=value)
            )

    def add_or_delete_a_band(self):
        tariff, table = self.bands()
        second = len(tariff.bands) > 2 and self.field("Fixed, band 2", table).element_handle()
        if second:
            self.click(table.get_by_role("button", name="Delete band 1"))
            self.note(changes.DeleteBand(tariff=tariff.name, band=0))
            self.type(second, value := next(self.numbers))
            self.note(changes.SetBandField(tariff=tariff.name, band=0, field="fixed", value=value))
        else:
            table.wait_for()
            self.press("Add breakpoint")
            self.note(changes.AddBreakpoint(tariff=tariff.name))
        self.press("Re-solve")
        wait_for_answers(self.page)

    def type_capacities(self):
        self.open("Capacities", self.page.get_by_role("table", name="Capacities"))
        for _ in range(3):
            hub, role = self.draw.choice(NETWORK.hubs), self.draw.choice(["outbound", "inbound"])
            value = next(self.numbers) * 10
            self.type(self.field(f"{role[:-5].capitalize()}, kg, {hub.label}"), value)
            self.note(changes.SetCapacity(hubs=(hub.id,), role=role, capacity=value))

    def drag_a_capacity(self):
        slider = self.page.get_by_role("slider", name="Inbound capacity")
        self.open("Capacities", slider)
        wait_for_answers(self.page)
        if float(slider.input_value()) > 2 * float(slider.get_attribute("step")):
            slider.press("ArrowLeft")
            wait_for_answers(self.page)
            hub, value = NETWORK.hubs[0].id, float(slider.input_value())
            self.note(changes.SetCapacity(hubs=(hub,), role="inbound", capacity=value))

    def change_rates_twice(self):
        self.open("Fuel and hub costs", self.field("Rate change, %"))
        for _ in range(2):
            percent = (next(self.numbers) // 10 * 10 + 1) / 100
            self.type(self.field("Rate change, %"), percent, ["", "Enter"])
            self.press("Change rates")
            self.note(changes.ScaleTariff(factor=1 + percent / 100, per_km_only=True))

    def close_or_reopen(self):
        self.open("Map", self.page.get_by_text("Close or reopen a hub"))
        hub = self.draw.choice(self.scenario.hubs[1:3])
        choose(self.page, "Hub", hub.label)
        self.press("Close hub" if hub.status == "open" else "Reopen hub")
        status = "closed" if hub.status == "open" else "open"
        self.note(changes.SetHubStatus(hubs=(hub.id,), status=status))
        wait_for_answers(self.page)

    def set_a_cost(self):
        self.open("Fuel and hub costs", self.field("New amount"))
        self.type(self.field("New amount"), amount := (next(self.numbers) * 10 + 1) / 10_000, [""])
        self.press("Set cost")
        self.note(changes.SetHubCost(cost="handling", amount=amount))

    def set_a_rule_twice(self):
        view = self.draw.choice(list(SETTINGS))
        label, button, kind, name = SETTINGS[view]
        self.open(view, self.field(label))
        for _ in range(2):
            self.type(self.field(label), value := next(self.numbers), ["", "Enter"])
            self.press(button)
            self.note(kind(**{name: value}))

    def type_distance_limits(self):
        self.open("Hubs and distances", self.page.get_by_role("table", name="Distance limits"))
        for leg in ("collection", "delivery"):
            self.type(self.field(f"{leg.capitalize()}, km, longest lane"), km := next(self.numbers))
            self.note(changes.CapLegLength(leg=leg, km=km))

    def switch_and_remove(self):
        """Both are aimed at the list as it was before either."""
        wait_for_answers(self.page)
        free = [
            position
            for position, change in enumerate(self.made)
            if not isinstance(change, BandChange | changes.AddBreakpoint)
        ]
        if len(free) < 2:
            return
        gone, flipped = sorted(self.draw.sample(free, 2))
        remove = self.page.get_by_role("button", name="Remove").nth(gone).element_handle()
        switch = self.page.get_by_role(
            "switch", name=f"Change {flipped + 1} is on"
        ).element_handle()
        self.page.evaluate("(both) => both.forEach((button) => button.click())", [remove, switch])
        self.save(self.made[:gone] + self.made[gone + 1 :])
        made, change = list(self.made), self.made[flipped - 1]
        made[flipped - 1] = change.model_copy(update={"enabled": not change.enabled})
        self.save(made)
        wait_for_answers(self.page)

    def undo(self):
        if self.before:
            self.press("Undo")
            self.made = self.before.pop()
            wait_for_answers(self.page)


MOVES = [
    *(Planner.type_rates, Planner.raise_every_breakpoint, Planner.add_or_delete_a_band),
    *(Planner.type_capacities, Planner.drag_a_capacity, Planner.change_rates_twice),
    *(Planner.close_or_reopen, Planner.set_a_cost, Planner.set_a_rule_twice),
    Planner.type_distance_limits,
    *(Planner.set_a_rule_twice, *[Planner.switch_and_remove, Planner.undo] * 2),
]


@pytest.mark.parametrize("seed", [seed + 1 for seed in seeds(2)])  # 2 opens a tab as the page loads
def test_the_stored_changes_are_the_ones_made(page, server, seed):
    workspace = server.workspace
    base = workspace.scenarios.add(Variant(NETWORK.named(f"Hurried {seed}")))
    workspace.re_solving.set_automatic(True, base)
    delay_replies(page, 900, seed)
    page.goto(f"{server.url}/what_if?scenario={base.id}")
    wait_for_answers(page)
    planner = Planner(page, seed)
    for move in planner.draw.sample(MOVES, len(MOVES)):
        move(planner)
    wait_for_answers(page)

    (variant,) = (entry for entry in workspace.scenarios.all() if entry.parent == base.id)
    stored = workspace.scenarios.open(variant).changes
    assert [change.model_dump(exclude=MADE_UP) for change in stored] == [
        change.model_dump(exclude=MADE_UP) for change in planner.made
    ]
    solved = wait_until(lambda: workspace.jobs.best(variant))
    assert solved.fingerprint == planner.scenario.fingerprint
    expect(headline(page)).not_to_contain_text("olving")
