"""Answer boxes, quizzes, progress and references, on the built site."""

import json

import pytest
from bs4 import BeautifulSoup

import bmlib
import bmlib.widgets
from bmlib.widgets import ask
from sitebuild.references import add_anchors, add_links
from tests.site.checks import CHAPTERS, HTML, SOURCES, parsed
from tests.widgets.replies import REPLIES

PAGE = "chapters/15-comparing-two-systems.html"
KEY = "error-bars-for-simulation.progress"
both_widths = pytest.mark.parametrize("width", [1280, 375])


def reply(form, text):
    form.locator("input").fill(text)
    form.locator("input").press("Enter")
    return form.locator("output").text_content()


def stored(page):
    return json.loads(page.evaluate("key => localStorage.getItem(key)", KEY))


def test_the_page_marks_as_python_does(browser):
    page = browser.new_page()
    answers = {answer.label: answer for answer, _, _ in REPLIES}
    page.set_content(ask("0.1", *answers.values()).html())
    for answer, text, _ in REPLIES:
        form = page.locator(f"form[data-label={answer.label}]")
        assert reply(form, text) == answer.respond(text), text
    page.close()


@both_widths
def test_a_box_answers_back_by_keyboard_and_is_remembered(visit, width):
    page = visit(PAGE, width=width)
    form = page.locator(".bm-questions form").first
    assert reply(form, "0.877").startswith("That is z")
    assert not page.locator(".bm-progress").is_visible()
    form.locator("input").fill("1,24")
    page.keyboard.press("Tab")
    page.keyboard.press("Space")
    assert form.locator("output").text_content() == "Right."
    box = form.locator("button").bounding_box()
    assert box["x"] + box["width"] <= width

    page.locator("details.wrong summary").first.press("Enter")
    page.locator("details.right summary").first.press("Enter")
    page.get_by_text("You have answered 2 of").wait_for()
    solved = {"exercise 15.1: paired half-width": "1,24", "quiz 15.1": True}
    assert stored(page) == {"version": 1, "solved": solved}

    page.reload()
    assert form.locator("output").text_content() == "Right."
    assert page.locator("details.right p").first.is_visible()
    page.get_by_role("button", name="Clear").press("Enter")
    assert form.locator("input").input_value() == "" and stored(page)["solved"] == {}


@pytest.mark.parametrize("record", ['{"version": 99, "solved": {"a": 1}}', "not JSON"])
def test_a_record_that_is_not_understood_is_left_alone(visit, record):
    page = visit(PAGE)
    page.evaluate("([key, text]) => localStorage.setItem(key, text)", [KEY, record])
    page.reload()
    assert reply(page.locator(".bm-questions form").first, "1.24") == "Right."
    assert page.evaluate("key => localStorage.getItem(key)", KEY) == record


def test_a_quiz_choice_is_marked_only_once_it_is_made(visit):
    page = visit(PAGE)
    mark = "summary => getComputedStyle(summary, '::after').content"
    for kind, sign in ("right", "✓"), ("wrong", "✗"):
        choice = page.locator(f"details.{kind} summary").first
        assert sign not in choice.evaluate(mark)
        choice.click()
        assert sign in choice.evaluate(mark)


@pytest.mark.parametrize("chapter", CHAPTERS)
def test_a_chapter_has_its_boxes_and_hides_their_working(site, chapter):
    article = parsed(HTML / f"{chapter}.html").article
    assert len(article.select(".bm-questions")) >= 3
    assert not any("Answer(" in code.get_text() for code in article.select(".cell_input"))


@pytest.mark.parametrize("page", SOURCES)
def test_every_figure_has_a_number_and_a_caption(site, page):
    article = parsed(HTML / f"{page}.html").article
    captions = [caption.get_text() for caption in article.select("figcaption")]
    assert len(captions) == len(article.select("img.bm-figure"))
    for number, caption in enumerate(captions, 1):
        assert caption.split()[1].endswith(f".{number}.") and len(caption.split()) > 3


def test_references_become_links_and_one_to_nothing_is_reported():
    page = BeautifulSoup(
        "<blockquote><p><strong>Theorem 1.1.</strong> By (1.2) &amp; Theorem 1.1, see "
        "sections 1.1 to 1.3, <code>(1.2)</code>, §5.4, chapter 9 of <em>Law</em>, "
        "appendix C and Exercise 9.9.</p></blockquote>",
        "html.parser",
    )
    before = page.get_text()
    add_anchors(page)
    missing = add_links(page, lambda kind, n: None if n == "9.9" else f"{kind} {n}")
    assert missing == ["Exercise 9.9"] and page.get_text() == before
    assert page.strong["id"] == "theorem-1-1"
    assert [a["href"] for a in page.select("a")] == [
        "equation 1.2",
        "theorem 1.1",
        "section 1.1",
        "section 1.3",
        "appendix C",
    ]


def test_an_equation_s_number_leads_to_the_equation(visit):
    page = visit("chapters/06-batch-means.html")
    page.get_by_role("link", name="(4.8)").first.click()
    page.wait_for_url("**/04-autocorrelation.html#equation-4-8")
    assert page.locator("div.math:target").count() == 1


def test_every_public_name_has_an_entry_with_its_source_and_section(site):
    entries = {
        entry["id"]: entry
        for path in HTML.glob("reference/*.html")
        for entry in parsed(path).select("dt.sig[id]")
    }
    for package in bmlib, bmlib.widgets:
        for name in package.__all__:
            entry = entries[f"{package.__name__}.{name}"]
            assert entry.select_one("a[href*='_modules/']"), name
            derived = entry.find_next_sibling("dd").select_one("a[href*='#section-']")
            assert derived or package is bmlib.widgets, name
