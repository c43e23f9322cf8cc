import pytest
from playwright.sync_api import expect
from pptx import Presentation

import postscen
from builders import NAMES, awkwardly_named
from dashboard import choose, click_place, headline, open_view, press, type_number
from postscen.analysis.case import todays_case
from postscen.charts.maps import plan_map
from postscen.model.changes import ScaleVolume, SetHubStatus
from postscen.model.variants.variant import Variant
from postscen.solvers.methods import Options


@pytest.fixture(scope="module")
def family(server):
    scenarios = server.workspace.scenarios
    base = scenarios.add(Variant(awkwardly_named()))
    closed = SetHubStatus(hubs=(awkwardly_named().hubs[4].id,), status="closed")
    entries = [base, *(scenarios.branch(base, [c]) for c in (closed, ScaleVolume(factor=1.01)))]
    for entry in entries:
        result = postscen.solve(scenarios.open(entry).scenario, "exact")
        server.workspace.jobs.record(entry, Options("exact"), result)
    return entries


@pytest.mark.webgl
def test_every_view_of_a_comparison_draws(page, server, family):
    page.goto(f"{server.url}/compare?compare={','.join(entry.id for entry in family)}")
    expect(page.get_by_role("cell", name="*x* <b>x</b>, re-planned")).to_be_visible()
    expect(page.get_by_text("İzmir closed", exact=True).last).to_be_visible()
    press(page, "Trace a route")
    choose(page, "Origin", NAMES[0])
    choose(page, "Destination", NAMES[1])
    expect(page.locator(".ps-table td", has_text=NAMES[1]).first).to_have_count(1)
    page.keyboard.press("Escape")
    open_view(page, "Why")
    choose(page, "Place", NAMES[1])
    expect(page.get_by_text(f"{NAMES[1]} sends")).to_be_visible()
    open_view(page, "Map")
    expect(page.get_by_test_id("stDeckGlJsonChart")).to_have_count(3)
    open_view(page, "Money")
    for by in ("Lane", "Tariff band", "Office"):
        open_view(page, by)
        expect(
            page.locator(f".st-key-download-cost-by-{by.lower().replace(' ', '-')}")
        ).to_have_count(1)
    open_view(page, "Operations", "Hub loads")
    for name in NAMES:
        expect(page.locator(".xtick text").get_by_text(name, exact=True).first).to_be_visible()
    open_view(page, "Moved offices")
    choose(page, "In detail", "All volumes +1%")
    expect(page.get_by_role("button", name="Download this table")).to_be_visible()


@pytest.mark.webgl
def test_a_clicked_hub_shows_its_figures(page, server, family):
    page.goto(f"{server.url}/result?scenario={family[0].id}")
    picture = plan_map(todays_case("", Variant(awkwardly_named())))
    click_place(
        page,
        picture,
        (round(1270 * 0.69), 400),
        "hub",
        f"{NAMES[1]} hub",
        page.locator(".ps-table"),
    )
    expect(page.locator(".ps-table td").first).to_have_text(NAMES[1])


@pytest.mark.webgl
def test_maps_are_pictures_without_webgl_or_by_choice(new_page, server, family):
    without, choosing = new_page(), new_page()
    without.add_init_script("HTMLCanvasElement.prototype.getContext = () => null")
    for page in (without, choosing):
        page.goto(f"{server.url}/result?scenario={family[0].id}")
    expect(without.get_by_text("This browser has no WebGL")).to_be_visible()
    press(choosing, "Map options")
    choosing.get_by_text("Still maps").click()
    expect(choosing.get_by_test_id("stImage")).to_be_visible()
    for page in (without, choosing):
        page.get_by_role("link", name="Explore").click()
        expect(page.get_by_text("Close or reopen a hub")).to_be_visible()
        expect(page.get_by_test_id("stImage")).to_be_visible()
        expect(page.get_by_test_id("stDeckGlJsonChart")).to_have_count(0)


def test_an_uncertain_difference_offers_to_solve_further(page, server):
    scenarios = server.workspace.scenarios
    base = scenarios.add(Variant(ScaleVolume(factor=0.9).apply(awkwardly_named()).named("Rough")))
    entries = [base, scenarios.branch(base, [ScaleVolume(factor=1.02)])]
    for entry in entries:
        rough = postscen.solve(scenarios.open(entry).scenario, "dive", gap=9)
        server.workspace.jobs.record(entry, Options("dive"), rough)
    page.goto(f"{server.url}/compare?compare={entries[0].id},{entries[1].id}")
    expect(page.get_by_text("The difference is not yet certain")).to_be_visible()
    press(page, "Solve further")
    expect(page.get_by_text("The difference is not yet certain")).to_have_count(0)


def test_presenting_and_downloading(page, server, family, tmp_path):
    page.goto(f"{server.url}/compare?scenario={family[1].id}")
    press(page, "Download")
    for label, name in (("PowerPoint deck", "r.pptx"), ("Web report", "r.html")):
        download(page, label, tmp_path / name)
    title = Presentation(tmp_path / "r.pptx").slides[1].shapes.title.text
    page.goto(f"{server.url}/present?compare={family[0].id},{family[1].id}")
    expect(headline(page)).to_have_text(title)
    expect(page.get_by_text("Method and assumptions", exact=True)).to_have_count(1)
    page.goto((tmp_path / "r.html").as_uri())
    expect(headline(page)).to_have_text(title)
    expect(page.locator(".xtick text").get_by_text(NAMES[1], exact=True).first).to_be_visible()


def figures_on(page):
    texts = page.locator(".ps-headline, .ps-lead, .ps-figure b, .ps-table td").all_inner_texts()
    return {text for text in texts if text}


def download(page, label, path):
    with page.expect_download() as started:
        press(page, label)
    started.value.save_as(path)
    return started.value.suggested_filename


def test_the_page_and_the_slides_show_the_same_figures(page, server, family, tmp_path):
    page.goto(f"{server.url}/compare?compare={','.join(entry.id for entry in family)}")
    expect(page.get_by_text("What differs in")).to_have_count(2)
    on_page = figures_on(page)
    press(page, "Download")
    download(page, "PowerPoint deck", tmp_path / "r.pptx")
    slides = Presentation(tmp_path / "r.pptx").slides
    boxes = (s for s in slides[1].shapes if s.has_text_frame and not s.is_placeholder)
    cards = [lines for lines in (box.text.split("\n") for box in boxes) if len(lines) == 3]
    assert len(cards) == 4
    tables = (shape.table for slide in slides for shape in slide.shapes if shape.has_table)
    table = next(table for table in tables if table.cell(0, 0).text == "Scenario")
    cells = [cell.text for cell in table.iter_cells()][len(table.columns) :]
    assert {
        slides[1].shapes.title.text,
        *(card[1] for card in cards),
        *filter(None, cells),
    } <= on_page


def test_an_out_of_date_result_is_downloaded_under_its_own_name(page, server, family, tmp_path):
    scenarios, more = server.workspace.scenarios, ScaleVolume(factor=1.02)
    entry = scenarios.branch(family[0], [more])
    result = postscen.solve(scenarios.open(entry).scenario, "exact")
    server.workspace.jobs.record(entry, Options("exact"), result)
    scenarios.edit(entry, [more, *scenarios.open(family[1]).changes])
    page.goto(f"{server.url}/result?scenario={entry.id}")
    expect(page.get_by_text("its files are for “All volumes +2%”")).to_be_visible()
    press(page, "Download")
    name = download(page, "PowerPoint deck", tmp_path / "r.pptx")
    assert name == "All-volumes-2-against-today.pptx"
    slides = Presentation(tmp_path / "r.pptx").slides
    text = " ".join(s.text for slide in slides for s in slide.shapes if s.has_text_frame)
    assert f"{result.cost:,.0f}" in text and "“All volumes +2%”" in text and "closed" not in text


def test_comparing_methods(page, server, family):
    page.goto(f"{server.url}/methods?scenario={family[2].id}")
    type_number(page, "Seconds each", 2)
    press(page, "Run them")
    expect(page.locator(".ps-table tr")).to_have_count(4)
    expect(headline(page)).to_contain_text("exact method")
    expect(page.get_by_test_id("stImage")).to_be_visible()


def test_a_study_s_point_opens_as_a_scenario(page, server, family):
    page.goto(f"{server.url}/studies?scenario={family[0].id}")
    press(page, "Start the study")
    choose(page, "What-if to open", "Москва")
    press(page, "Open as a scenario")
    expect(headline(page)).to_contain_text("This costs")
    assert server.entry("Москва closed").parent == family[0].id
