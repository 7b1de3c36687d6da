"""The printed book, tried on a chapter and its solutions."""

import re

import pytest

from sitebuild.pdf import print_book
from tests.site.checks import HTML, assert_maths_is_typeset, parsed

CHAPTER = "chapters/06-batch-means.html"
SOLUTIONS = "chapters/solutions/06-batch-means.html"
CLIPPED = """elements => elements
  .filter(e => e.getBoundingClientRect().right > document.body.clientWidth + 1
            || e.scrollWidth > e.clientWidth + 1 && e.matches("pre, div"))
  .map(e => e.textContent)"""


@pytest.fixture(scope="module")
def printed(browser, site):
    page = browser.new_page(offline=True)
    yield page, print_book(page, HTML, only=[CHAPTER, SOLUTIONS])
    page.close()


def bookmarks(pdf):
    """Each heading's page. Chromium makes these apart from the links that we number."""
    pages = re.findall(rb"(\d+) 0 obj\n<</Type /Page\n", pdf)
    marks = re.findall(rb"/Title \(([^\n]*)\)\n/Dest \[(\d+) 0 R", pdf)
    return [(title.decode(), pages.index(page) + 1) for title, page in marks]


def test_the_contents_give_the_pages_of_the_headings(printed):
    page, pdf = printed
    contents = page.locator(".contents a").evaluate_all(
        "links => links.map(a => [a.children[0].textContent, +a.children[1].textContent])"
    )
    assert len(contents) == 3 + len(parsed(HTML / CHAPTER).select("article h2"))
    assert contents[0] == ["6. The method of batch means", 3]
    assert set(map(tuple, contents)) <= set(bookmarks(pdf))


def test_nothing_is_clipped(printed):
    page, _ = printed
    assert_maths_is_typeset(page, "body")
    assert page.locator("pre, table, img, div.math, mjx-math").evaluate_all(CLIPPED) == []


def test_a_wide_formula_shrinks_and_a_long_line_of_code_wraps(printed):
    page, _ = printed
    wide = rf'<div class="math">\[{"x + " * 50} x \tag{{1}}\]</div><pre>{"x" * 300}</pre>'
    page.evaluate("html => document.body.insertAdjacentHTML('beforeend', html)", wide)
    page.evaluate("prepareForPaper()")
    assert page.locator("pre, div.math, mjx-math").evaluate_all(CLIPPED) == []


def test_folds_are_open_and_explorers_are_still(printed):
    page, _ = printed
    assert page.locator("details.hint p").first.is_visible()
    start = parsed(HTML / CHAPTER).select_one(".bm-explorer img")["src"]
    assert page.locator(".bm-explorer img").first.get_attribute("src") == start
    assert page.locator("input").count() == 0


def test_the_second_path_is_in_smaller_type_under_its_title(printed):
    page, _ = printed
    fold = '<details class="deeper" open><summary><h3>A</h3></summary><p>B</p></details>'
    page.evaluate("html => document.body.insertAdjacentHTML('beforeend', html)", fold)
    size = "element => parseFloat(getComputedStyle(element).fontSize)"
    main = page.locator("body").evaluate(size)
    assert 0.8 * main < page.locator("details.deeper p").last.evaluate(size) < 0.9 * main
    assert page.locator("details.deeper h3").last.is_visible()
    assert page.locator("details:not([open])").count() == 0


def test_no_figure_is_enlarged(printed):
    page, _ = printed
    scales = page.locator("img.bm-figure").evaluate_all(
        "all => all.map(img => img.clientWidth / img.getAttribute('width'))"
    )
    assert scales and max(scales) <= 1


def test_a_quiz_has_its_choices_in_place_and_its_answers_at_the_back(printed):
    page, pdf = printed
    choices = parsed(HTML / CHAPTER).select("details:is(.right, .wrong)")
    chapter, back = page.locator("article").first, page.locator("article").last
    assert not re.search(r"(Right|Wrong)\.", chapter.inner_text())
    letters = chapter.locator(".choice > span").all_inner_texts()
    assert len(letters) == len(choices) and letters[:2] == ["(a)", "(b)"]
    assert back.locator(".choice > span").all_inner_texts() == letters
    assert back.locator(".question").count() == letters.count("(a)")
    verdicts = back.locator(".choice p:first-child > strong:first-child").all_inner_texts()
    assert verdicts == [f"{choice['class'][0].title()}." for choice in choices]
    number = chapter.get_by_text("The answers are on").locator(".number").inner_text()
    assert int(number) == dict(bookmarks(pdf))["Answers to the quizzes"]


def test_links_stay_inside_the_pdf(printed):
    page, pdf = printed
    assert b"file://" not in pdf
    targets = page.locator("article a[href^='#']").evaluate_all(
        "links => links.map(a => document.getElementById(a.hash.slice(1)) !== null)"
    )
    assert targets and all(targets)
