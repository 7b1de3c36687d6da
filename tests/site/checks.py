"""Checks that apply to any built page."""

import json
import re
from functools import cache

from bs4 import BeautifulSoup
from playwright.sync_api import expect

from sitebuild.layout import is_chapter
from tests.helpers import NOTEBOOKS, ROOT

HTML = ROOT / "_build" / "html"
SOURCES = {path.relative_to(ROOT).with_suffix("").as_posix(): path for path in NOTEBOOKS}
CHAPTERS = [page for page in SOURCES if is_chapter(page)]
REFERENCE = [f"reference/{path.stem}.html" for path in sorted(ROOT.glob("reference/*.rst"))]
PHONE = 390
# What reaches past the article, or past a box that hides it, with no way to scroll there.
CUT = """elements => elements.filter(element => {
  const right = element.getBoundingClientRect().right;
  let box = element.parentElement;
  while (box.matches("article *") && getComputedStyle(box).overflowX === "visible")
    box = box.parentElement;
  const scrolls = box.matches("article *") && getComputedStyle(box).overflowX === "auto";
  return !scrolls && right > box.getBoundingClientRect().right + 1;
}).map(element => element.textContent.slice(0, 60))"""


@cache
def parsed(path):
    return BeautifulSoup(path.read_text(encoding="utf-8"), "html.parser")


def first_page_with(selector):
    addresses = (f"{chapter}.html" for chapter in CHAPTERS)
    return next(address for address in addresses if parsed(HTML / address).select(selector))


def follow(page, link):
    """Clicks a link to another page, whose target must be in sight once it is typeset."""
    with page.expect_navigation():
        link.click()
    page.evaluate("async () => { await window.MathJax?.startup?.promise }")
    expect(page.locator(":target")).to_be_in_viewport()


def assert_nothing_is_cut(page):
    page.locator("details").evaluate_all("folds => folds.forEach(fold => fold.open = true)")
    page.wait_for_function("document.documentElement.scrollWidth <= innerWidth")
    parts = page.locator("article :is(p, dt, code, table, pre, mjx-container)")
    assert parts.evaluate_all(CUT) == []


def assert_maths_is_typeset(page, within):
    assert page.locator("mjx-merror, merror").all_text_contents() == []
    # MathJax shows a command that it does not know in red, without raising an error.
    assert page.locator('mjx-mtext[style*="red"], mtext[mathcolor="red"]').count() == 0
    words = page.evaluate(
        """selector => {
          const copy = document.querySelector(selector).cloneNode(true);
          copy.querySelectorAll("pre, code, script, mjx-container, math")
            .forEach(element => element.remove());
          return copy.textContent;
        }""",
        within,
    )
    assert re.findall(r".{0,30}(?:\$|\\[a-z(\[]|\*\*).{0,30}", words) == []


def assert_sliders_work(explorer):
    picture = explorer.locator("img")
    sliders = explorer.locator("input").all()
    buttons = explorer.locator("button").all()
    assert sliders or buttons
    for button in buttons:
        seen = [picture.get_attribute("src")]
        for _ in json.loads(button.get_attribute("data-labels")):
            button.press("Enter")
            seen.append(picture.get_attribute("src"))
        assert len(set(seen)) == len(seen) - 1 and seen[-1] == seen[0]
    for slider in sliders:
        before, start = picture.get_attribute("src"), slider.input_value()
        at_end = start == slider.get_attribute("max")
        slider.press("ArrowLeft" if at_end else "ArrowRight")
        assert picture.get_attribute("src") != before
        assert picture.evaluate(
            "async img => { await img.decode(); return img.naturalWidth }"
        )
        slider.press("ArrowRight" if at_end else "ArrowLeft")
        assert picture.get_attribute("src") == before
