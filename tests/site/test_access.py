"""The site for a keyboard and a screen reader, in light and in dark."""

import pytest
from axe_playwright_python.sync_playwright import Axe

from sitebuild.layout import INDEX, deck_of
from tests.site.checks import CHAPTERS, HTML, PHONE, first_page_with

WCAG_AA = {
    "runOnly": ["wcag2a", "wcag2aa", "wcag21a", "wcag21aa", "wcag22aa"],
    "rules": {"label-content-name-mismatch": {"enabled": True}},  # off unless asked for
    "resultTypes": ["violations"],
    "preload": False,  # no rule here needs the style sheets fetched again
}
OPEN_FOLDS = "folds => folds.forEach(fold => fold.open = true)"
RING = """element => {
  const { outlineStyle, outlineWidth, boxShadow, opacity } = getComputedStyle(element);
  const hasOutline = outlineStyle !== "none" && parseFloat(outlineWidth) >= 2;
  return element.matches(":focus-visible") && opacity === "1"
    && (hasOutline || boxShadow.includes("0px 0px 0px 3px"));
}"""


def failures(page):
    violations = Axe().run(page, options=WCAG_AA).response["violations"]
    return [
        f"{violation['id']}: {node['html'][:120]} {node['failureSummary']}"
        for violation in violations
        for node in violation["nodes"]
    ]


# axe takes seconds over a page, so this tries one page of each kind.
@pytest.mark.parametrize(("scheme", "width"), [("light", 1280), ("dark", PHONE)])
@pytest.mark.parametrize(
    "address",
    [
        f"{CHAPTERS[5]}.html",
        f"{INDEX}.html",
        "reference/1-your-own-output.html",
        "_modules/bmlib/interval.html",
        "search.html?q=batch+size",
    ],
)
def test_axe_finds_no_failure(visit, address, scheme, width):
    page = visit(address, width=width, scheme=scheme)
    assert page.locator("html").get_attribute("data-theme") == scheme
    page.locator("article details").evaluate_all(OPEN_FOLDS)
    page.wait_for_timeout(500)  # the theme waits 300 ms before it sets its tab stops
    assert failures(page) == []


def test_axe_finds_no_failure_on_a_slide_with_sliders(visit):
    page = visit(deck_of(first_page_with(".bm-explorer input").removesuffix(".html")))
    page.wait_for_function("Reveal.isReady()")
    page.evaluate(
        "Reveal.slide(Reveal.getSlides().findIndex(s => s.querySelector('input')))"
    )
    assert failures(page) == []


def test_axe_would_find_one(visit):
    page = visit("search.html")
    page.locator("article button").evaluate("button => button.ariaLabel = 'Go'")
    assert failures(page)[0].startswith("label-content-name-mismatch")


def test_every_button_shows_when_it_has_the_focus(visit):
    page = visit("reference/1-your-own-output.html")
    page.keyboard.press("Tab")  # so that the focus counts as the keyboard's
    for kind in (
        ".primary-toggle",
        ".dropdown-download-buttons > button",
        ".theme-switch-button",
        ".search-button-field",
        ".bd-docs-nav a",
        ".copybtn",
    ):
        button = page.locator(f"{kind}:visible").first
        button.focus()
        page.wait_for_function(RING, arg=button.element_handle(), timeout=5000)


def test_the_console_is_quiet_with_no_server(visit):
    """`visit` fails the test at a warning."""
    page = visit((HTML / f"{CHAPTERS[0]}.html").as_uri())
    assert page.locator("html").get_attribute("data-mode") == "auto"
