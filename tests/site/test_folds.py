"""The second path, as a reader meets it on the built pages."""

import nbformat
import pytest

from sitebuild.folds import fold_titles
from tests.site.checks import CHAPTERS, HTML, SOURCES, parsed

EXAMPLE = "chapters/04-autocorrelation.html"
OPEN = "details.deeper[open]"


@pytest.mark.parametrize("chapter", CHAPTERS)
def test_every_fold_is_closed_under_its_title(chapter):
    titles = parsed(HTML / f"{chapter}.html").select(".deeper:not([open]) > summary > h3")
    assert len(titles) == len(fold_titles(nbformat.read(SOURCES[chapter], 4)))


@pytest.mark.parametrize("target", ["details.deeper div.math", "section:has(> .deeper)"])
def test_a_link_into_a_fold_opens_it(visit, target):
    anchor = parsed(HTML / EXAMPLE).select(f"{target}[id]")[-1]["id"]
    page = visit(f"{EXAMPLE}#{anchor}")
    assert page.locator(OPEN).count() == 1
    page.locator(f"{OPEN} > summary").click()
    assert page.locator(OPEN).count() == 0
    page.evaluate("location.hash = 'summary'")
    page.evaluate("anchor => location.hash = anchor", anchor)
    page.locator(OPEN).wait_for()


def test_printing_opens_the_folds_and_then_closes_them(visit):
    page = visit(EXAMPLE)
    page.evaluate("dispatchEvent(new Event('beforeprint'))")
    assert page.locator(OPEN).count() == page.locator("details.deeper").count() > 0
    page.evaluate("dispatchEvent(new Event('afterprint'))")
    assert page.locator(OPEN).count() == 0
