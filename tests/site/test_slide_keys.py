"""In a deck, Tab stays with the slide, and Space presses what Tab reached."""

import pytest
from playwright.sync_api import expect

from sitebuild.layout import deck_of
from tests.site.checks import CHAPTERS

SLIDES_WITH = """selector => Reveal.getSlides()
  .flatMap((slide, i) => slide.querySelector(`${selector}:not(aside *)`) ? [i] : [])"""


@pytest.fixture
def deck(visit):
    page = visit(deck_of(CHAPTERS[5]))
    page.wait_for_function("Reveal.isReady()")
    return page


def go_to(deck, slide):
    deck.evaluate("slide => Reveal.slide(slide)", slide)


def slide_number(deck):
    return deck.evaluate("Reveal.getIndices().h")


def test_tab_reaches_the_controls_of_each_slide_in_turn_and_no_others(deck):
    slides = deck.evaluate(SLIDES_WITH, ":is(input, summary)")
    assert len(slides) > 1
    for slide in [*slides, slides[0]]:
        go_to(deck, slide)
        stops = deck.locator(".present :is(a, input, button, summary):visible").all()
        for stop in stops:
            deck.keyboard.press("Tab")
            expect(stop).to_be_focused()
        deck.keyboard.press("Tab")
        assert deck.locator(".reveal :focus:not(.present *)").count() == 0


def test_space_opens_an_answer_and_page_down_moves_on(deck):
    slide = deck.evaluate(SLIDES_WITH, "details")[0]
    go_to(deck, slide)
    deck.locator(".present summary").first.press("Space")
    assert slide_number(deck) == slide
    assert deck.locator(".present details[open]").count() == 1
    deck.keyboard.press("PageDown")
    assert slide_number(deck) == slide + 1


def test_space_moves_on_after_an_answer_is_clicked(deck):
    slide = deck.evaluate(SLIDES_WITH, "details")[0]
    go_to(deck, slide)
    deck.locator(".present summary").first.click()
    assert deck.locator(".present details[open]").count() == 1
    deck.keyboard.press("Space")
    assert slide_number(deck) == slide + 1
