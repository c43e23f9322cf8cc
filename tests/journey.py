"""An operator's raw files, taken to a board decision in the browser alone. A test checks what each
step gives, and a benchmark times it."""

from dataclasses import dataclass, field
from pathlib import Path

from playwright.sync_api import Page, expect

from dashboard import (
    Server,
    choose,
    headline,
    open_view,
    press,
    type_number,
    wait_for_answers,
    wait_until,
)

NAME = "The operator"
PEAK = "With 20% more mail, this plan fits"


@dataclass
class Journey:
    page: Page
    server: Server
    operator: Path  # holds raw/, and in clean/ the routes that the exports lack
    files: dict[str, Path] = field(default_factory=dict)

    @property
    def steps(self):
        return {
            "Import": self.import_files,
            "Check the baseline": self.check_the_baseline,
            "Calibrate": self.calibrate,
            "Re-plan": self.re_plan,
            "Close two hubs and build one": self.close_and_build,
            "Payback": self.read_the_payback,
            "Every day, and a peak": self.plan_for_a_peak,
            "Linehaul": self.read_the_linehaul,
            "Hand-over and deck": self.download,
        }

    @property
    def text(self):
        return self.page.get_by_test_id("stMain").inner_text()

    def import_files(self):
        page = self.page
        page.goto(self.server.url)
        page.locator("input[type=file]").set_input_files(sorted((self.operator / "raw").iterdir()))
        type_number(page, "How many days make one year?", 250)
        type_number(page, "What is the discount rate, in per cent a year?", 8)
        type_number(page, "How many km of road for each km in a straight line?", 1.25)
        choose(page, "Must an office use one hub in both directions?", "Yes, one hub")
        expect(headline(page)).to_have_text("Ready to save.")
        page.get_by_role("textbox", name="Name").fill(NAME)
        press(page, "Save")
        expect(headline(page)).to_contain_text("what you spend")

    def check_the_baseline(self):
        page = self.page
        routes = page.get_by_test_id("stFileUploader").filter(has_text="From, To and Via")
        routes.locator("input").set_input_files(self.operator / "clean" / "current_routes.csv")
        expect(page.get_by_text("Other mail goes direct.")).to_be_visible()
        self._drawn()

    def calibrate(self):
        press(self.page, "Calibrate the rates")
        expect(self.page.get_by_role("button", name="Remove the calibration")).to_be_visible()
        self._drawn()

    def re_plan(self):
        press(self.page, "Re-plan")
        self._solved()
        expect(headline(self.page)).to_contain_text("less")

    def close_and_build(self):
        page = self.page
        press(page, "Next: Ask what if")
        open_view(page, "Close and build")
        type_number(page, "Most hubs closed, business case", 2)
        type_number(page, "Most hubs built, business case", 1)
        press(page, "Leave to the solver")
        open_view(page, "Rules")
        for leg in ("Collection", "Delivery"):
            type_number(page, f"{leg}, km, longest lane", 350)
        open_view(page, "Mail", "Growth")
        for product, growth in (("Letter", -7), ("Parcel", 5), ("Express", 3)):
            type_number(page, f"Growth a year, %, {product}", growth)
        press(page, "Re-solve")
        self._solved()

    def read_the_payback(self):
        self.page.get_by_role("link", name="2 Plan").click()
        open_view(self.page, "Money", "Payback")
        expect(self.page.get_by_text("payback is not")).to_be_visible()
        self._drawn()

    def plan_for_a_peak(self):
        open_view(self.page, "Operations", "Days")
        expect(self.page.get_by_text(PEAK)).to_contain_text("of 22 days")
        press(self.page, "Plan with room for it")
        self._solved()
        expect(self.page.get_by_text(PEAK)).to_contain_text("every day")

    def read_the_linehaul(self):
        open_view(self.page, "Trunk lanes")
        expect(self.page.get_by_text("The linehaul runs")).to_be_visible()
        self._drawn()

    def download(self):
        for label in ("Hand-over for each hub", "PowerPoint deck"):
            if not self.page.get_by_role("button", name=label).is_visible():
                press(self.page, "Download")
            with self.page.expect_download() as download:
                press(self.page, label)
            self.files[label] = self.server.folder / download.value.suggested_filename
            download.value.save_as(self.files[label])

    def _drawn(self):
        self.page.locator("[data-test-script-state=notRunning]").wait_for()

    def _solved(self):
        """A page may start a further run, on today's own hubs, when the first has ended."""
        stop = self.page.get_by_role("button", name="Stop")

        def is_quiet():
            wait_until(lambda: not self.server.workspace.jobs.live())
            expect(stop).to_have_count(0)
            self._drawn()
            return not self.server.workspace.jobs.live()

        wait_until(self.server.workspace.jobs.live)
        wait_until(is_quiet)
        wait_for_answers(self.page)
