"""Every slide of every deck, as a projector shows it."""

import re

import nbformat
import pytest
from nbformat.v4 import new_code_cell, new_markdown_cell, new_notebook, new_output

from sitebuild.layout import deck_of
from sitebuild.slides import RESERVE, deck_html, slides_of
from tests.site.checks import (
    CHAPTERS,
    HTML,
    SOURCES,
    assert_maths_is_typeset,
    assert_sliders_work,
)

EXAMPLE = deck_of("chapters/06-batch-means")

# Measures what is on the screen, by other means than those that fitted it.
FAULTS = """() => {
  const faults = [];
  const inspect = (slide, number) => {
    const report = fault => faults.push(`slide ${number}: ${fault}`);
    const shown = "h1, h2, p, li, pre, img, table, label, details, mjx-math";
    for (const element of slide.querySelectorAll(shown)) {
      if (!element.checkVisibility()) continue;
      const box = element.getBoundingClientRect();
      const right = Math.max(box.right, box.left + element.scrollWidth);
      if (box.left < 0 || box.top < 0 || right > 1280 || box.bottom > 700)
        report(`${element.tagName} overflows: ${element.textContent.slice(0, 40)}`);
      const size = parseFloat(getComputedStyle(element).fontSize);
      if (size < (element.matches("pre") ? 15 : 20)) report(`${size}px is too small`);
    }
  };
  Reveal.getSlides().forEach((slide, index) => {
    Reveal.slide(index);
    inspect(slide, index + 1);
    for (const answer of slide.querySelectorAll("summary")) {
      answer.click();
      inspect(slide, index + 1);
    }
  });
  return faults;
}"""
GO_TO = "element => Reveal.slide(Reveal.getSlides().indexOf(element.closest('section')))"


@pytest.fixture
def present(visit):
    def open_deck(address):
        page = visit(address)
        page.wait_for_function("Reveal.isReady()")
        return page

    return open_deck


@pytest.fixture
def present_cells(present, site):
    """Opens a deck made of the given cells, with the built site's styles and scripts."""

    def open_deck(*cells):
        notebook = new_notebook(cells=[markdown("# Title", "slide"), *cells])
        page = present(EXAMPLE)
        html = deck_html(notebook, "chapters/made-up", "Book")
        address = f"{site}slides/made-up.html"
        page.route(
            address, lambda route: route.fulfill(body=html, content_type="text/html")
        )
        page.goto(address)
        page.wait_for_function("Reveal.isReady()")
        return page

    return open_deck


def markdown(text, slide_type):
    return new_markdown_cell(text, metadata={"slideshow": {"slide_type": slide_type}})


def code(source, printed, slide_type, *tags):
    metadata = {"slideshow": {"slide_type": slide_type}, "tags": list(tags)}
    return new_code_cell(
        source, metadata=metadata, outputs=[new_output("stream", text=printed)]
    )


def slide_number(page):
    return page.evaluate("Reveal.getIndices().h")


@pytest.mark.parametrize("chapter", CHAPTERS)
def test_deck(present, chapter):
    page = present(deck_of(chapter))
    assert page.evaluate(FAULTS) == []
    assert_maths_is_typeset(page, ".slides")
    titles = page.locator(".slides > section > :is(h1, h2)").all_text_contents()
    assert titles.index(RESERVE) <= 25  # after any that were too full have been split

    explorers = page.locator(".body .bm-explorer").all()
    assert len(explorers) == sum(
        cell.source.count("explore(")
        for cell in nbformat.read(SOURCES[chapter], 4).cells
        if cell.cell_type == "code"
        and cell.metadata.slideshow.slide_type not in ("skip", "notes")
    )
    for explorer in explorers:
        slide = explorer.locator("xpath=ancestor::section")
        assert "Predict, then try" in slide.locator(".claim").first.text_content()
        explorer.evaluate(GO_TO)
        assert_sliders_work(explorer)


def test_arrows_move_a_slider_and_a_clicker_moves_on(present):
    page = present(EXAMPLE)
    slider = page.locator(".bm-explorer input").first
    slider.evaluate(GO_TO)
    slide, position = slide_number(page), int(slider.input_value())
    slider.press("ArrowRight")
    assert (slide_number(page), int(slider.input_value())) == (slide, position + 1)
    slider.press("PageDown")
    assert (slide_number(page), int(slider.input_value())) == (slide + 1, position + 1)


def test_speakers_notes_work_from_a_folder_with_no_server(present):
    page = present((HTML / EXAMPLE).as_uri())
    page.locator("aside.notes math").first.evaluate(GO_TO)
    with page.expect_popup() as popup:
        page.keyboard.press("s")
    popup.value.locator(".speaker-controls-notes math").first.wait_for()


def test_cells_go_where_their_metadata_says():
    cells = [
        markdown("# Title", "slide"),
        markdown("## Section", "notes"),
        code("shown_code", "first_output", "slide"),
        markdown("spoken", "notes"),
        code("folded_code", "second_output", "-", "hide-input"),
        code("removed", "removed", "skip", "remove-cell"),
    ]
    title, slide = slides_of(new_notebook(cells=cells))
    assert (title.title, slide.title, slide.section) == ("Title", "Section", "Section")
    first, notes, second = slide.blocks
    assert notes.startswith("<aside") and "spoken" in notes
    assert "shown_code" in first and "first_output" in first
    assert "folded_code" not in second and "second_output" in second


def test_a_brief_replaces_prose_and_stands_beside_output():
    cells = [
        markdown("# Title", "slide"),
        markdown("long prose", "slide"),
        code("long_code", "result", "slide"),
    ]
    cells[1].metadata.lecture = {"headline": "The *point*", "brief": "in short"}
    cells[2].metadata.lecture = {"brief": "a claim", "code": False}
    _, prose, result = slides_of(new_notebook(cells=cells))
    assert prose.title == "The <em>point</em>"
    assert prose.blocks[0] == "<p>in short</p>\n" and "long prose" in prose.blocks[1]
    assert "result" in result.blocks[0] and "long_code" not in result.blocks[0]
    assert "a claim" in result.blocks[1]


def test_the_second_path_follows_the_main_one_with_its_own_notes():
    cells = [markdown(text, "slide") for text in ["# Title", "first", "last"]]
    cells[2:2] = [markdown("proof", "subslide"), markdown("aside", "notes")]
    cells[3].metadata.tags = ["deeper"]
    slides = slides_of(new_notebook(cells=cells))
    shown = [re.sub(r"<.*?>", "", "".join(slide.blocks)).split() for slide in slides]
    assert shown == [[], ["first"], ["last"], [], ["proof", "aside"]]
    assert slides[3].title == RESERVE


def test_what_is_too_long_is_split_and_nothing_is_lost(present_cells):
    words = [f"word{i}" for i in range(200)]
    page = present_cells(
        markdown("\n>\n".join(f"> {word}" for word in words[:30]), "slide"),
        markdown("|a|\n|-|\n" + "\n".join(f"|{w}|" for w in words[30:70]), "slide"),
        markdown("\n\n".join(words[70:100]), "slide"),
        code("\n".join(words[100:160]), "\n".join(words[160:]), "slide"),
    )
    assert page.evaluate(FAULTS) == []
    assert page.locator(".body :is(p, td, pre > span)").all_text_contents() == words


def test_what_cannot_be_split_is_reported(present_cells):
    page = present_cells(markdown("word " * 2000, "slide"))
    assert "overflows" in page.evaluate(FAULTS)[0]
