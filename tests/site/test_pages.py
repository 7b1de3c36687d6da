"""Every page of the built book, as a reader's browser sees it."""

from urllib.parse import unquote, urlsplit

import nbformat
import pytest

from sitebuild.layout import deck_of
from tests.site.checks import (
    CHAPTERS,
    HTML,
    REFERENCE,
    SOURCES,
    assert_maths_is_typeset,
    assert_nothing_is_cut,
    assert_sliders_work,
    parsed,
)

PAGES = {f"{page}.html": source for page, source in SOURCES.items()}
NARROW_PHONE = 375
TOO_WIDE = (
    "all => all.filter(e => e.scrollWidth > e.clientWidth + 1).map(e => e.textContent)"
)


@pytest.mark.parametrize("address", PAGES)
def test_page(visit, address):
    page = visit(address)
    page.locator("details.deeper").evaluate_all("all => all.forEach(e => e.open = true)")
    assert (HTML / address).stat().st_size < 2_000_000
    assert_maths_is_typeset(page, "article")
    assert page.locator("article img:not([alt]), article img[alt='']").count() == 0
    assert page.locator("article div.math").evaluate_all(TOO_WIDE) == []
    assert "Checks the claims" not in page.locator("article").text_content()

    code = [
        c.source for c in nbformat.read(PAGES[address], 4).cells if c.cell_type == "code"
    ]
    explorers = page.locator(".bm-explorer").all()
    assert len(explorers) == sum(source.count("explore(") for source in code)
    for explorer in explorers:
        assert_sliders_work(explorer)

    page.set_viewport_size({"width": NARROW_PHONE, "height": 700})
    assert_nothing_is_cut(page)
    link = page.locator(".bd-sidebar-primary .bd-docs-nav a").last
    assert (
        link.bounding_box() is None or link.bounding_box()["x"] < 0 or not link.is_visible()
    )
    page.locator(".bd-header-article .primary-toggle").click()
    page.wait_for_function(
        "link => link.getBoundingClientRect().x >= 0", arg=link.element_handle()
    )
    assert link.is_visible()


@pytest.mark.parametrize("address", [*PAGES, *REFERENCE, *map(deck_of, CHAPTERS)])
def test_links_lead_somewhere(site, address):
    assert_links_lead_somewhere(HTML / address)


def test_the_source_pages_lead_back_to_the_reference(site):
    sources = list(HTML.glob("_modules/bmlib/**/*.html"))
    assert sources
    for source in sources:
        assert_links_lead_somewhere(source, "a.viewcode-back")


def assert_links_lead_somewhere(source, links="a[href]"):
    for link in parsed(source).select(links):
        url = urlsplit(link["href"])
        if url.scheme:
            assert "executablebooks" not in url.path
            continue
        target = (source.parent / unquote(url.path)).resolve() if url.path else source
        assert target.is_file() and HTML in target.parents, link
        if url.fragment:
            assert parsed(target).find(id=unquote(url.fragment)), link


@pytest.mark.parametrize("chapter", CHAPTERS)
def test_a_chapter_links_to_its_other_forms(site, chapter):
    name = SOURCES[chapter].stem
    links = {
        a.text: a["href"] for a in parsed(HTML / f"{chapter}.html").select(".bm-links a")
    }
    assert links["Slides"] == f"../slides/{name}.html"
    assert links["Solutions"] == f"../chapters/solutions/{name}.html"
    assert links["Notebook"] == f"../_sources/chapters/{name}.ipynb"


def test_works_from_a_folder_with_no_server(visit):
    page = visit((HTML / "chapters/06-batch-means.html").as_uri())
    assert page.locator("mjx-container").count() > 50
    assert_maths_is_typeset(page, "article")
    assert_sliders_work(page.locator(".bm-explorer").first)


def test_the_front_door_leads_to_the_preface(visit, site):
    page = visit("search.html")
    page.goto(site)
    page.wait_for_url("**/00-preface.html")
    assert "Error bars" in page.locator("article h1").text_content()


def test_a_page_s_search_button_finds_a_chapter(visit):
    page = visit("chapters/appendices/a-notation.html")
    page.locator(".search-button-field").click()
    page.keyboard.type("Lindley\n")
    assert page.locator("#search-results a[href*='01-simulation']").first.text_content()


def test_a_quiz_answer_opens_to_its_explanation(visit):
    answer = visit("chapters/04-autocorrelation.html").locator("details.wrong").first
    assert not answer.locator("p").is_visible()
    answer.locator("summary").click()
    assert answer.locator("p").inner_text().startswith("Wrong.")
