"""Writes a reveal.js deck for each chapter, from the notebook that the build has run.

Only a browser knows how much fits on a slide, so `assets/fit.js` splits the full ones.
"""

from dataclasses import dataclass, field
from pathlib import Path

import nbformat
from nbformat import NotebookNode
from sphinx.application import Sphinx

from sitebuild import mathjax
from sitebuild.cells import MARKDOWN, cell_html, markdown_html
from sitebuild.folds import is_deeper
from sitebuild.layout import ASSET_FOLDER, deck_of, is_chapter
from sitebuild.styles import TEMPLATES, publish_assets

RESERVE = "Reserve: the second path and the quiz"


@dataclass
class Slide:
    """A title, then blocks of HTML and speaker's notes in the notebook's order."""

    title: str
    section: str = ""  # shown at the foot; the slides that divide a deck have none
    blocks: list[str] = field(default_factory=list)


def setup(app: Sphinx) -> None:
    """Write the decks after the pages."""
    app.connect("build-finished", _write_decks)


def slides_of(notebook: NotebookNode) -> list[Slide]:
    """The title, the main path's slides, and then the reserve."""
    title, *cells = notebook.cells
    section = _inline(title.source.lstrip("# "))
    main, reserve = [Slide(section)], [Slide(RESERVE)]
    for cell in cells:
        slide_type = cell.metadata.get("slideshow", {}).get("slide_type", "skip")
        if cell.cell_type == "markdown" and cell.source.startswith("## "):
            section = _inline(cell.source.partition("\n")[0].lstrip("# "))
        slides = reserve if is_deeper(cell) or slide_type == "subslide" else main
        if slide_type in ("slide", "subslide"):
            headline = _inline(cell.metadata.get("lecture", {}).get("headline", ""))
            slides.append(Slide(headline or section, section))
        if slide_type != "skip":
            slides[-1].blocks.extend(_blocks(cell, is_projected=slide_type != "notes"))
    return main + reserve if len(reserve) > 1 else main


def deck_html(notebook: NotebookNode, chapter: str, book_title: str) -> str:
    """A chapter's whole deck, to be saved at `deck_of(chapter)`."""
    return TEMPLATES.get_template("deck.html").render(
        slides=slides_of(notebook),
        chapter=chapter,
        book_title=book_title,
        assets=f"../{ASSET_FOLDER}",
        mathjax=f"../_static/{mathjax.ADDRESS}",
    )


def _inline(text: str) -> str:
    return str(MARKDOWN.renderInline(text))


def _blocks(cell: NotebookNode, is_projected: bool) -> list[str]:
    """A brief takes the place of prose, and stands beside the output of code."""
    whole = cell_html(cell)
    brief = markdown_html(cell.metadata.get("lecture", {}).get("brief", ""))
    notes = f'<aside class="notes">{whole}</aside>'
    if not is_projected:
        return [notes]
    if not brief:
        return [whole]
    if cell.cell_type == "code":
        return [whole, f'<div class="claim">{brief}</div>']
    return [brief, notes]


def _write_decks(app: Sphinx, error: Exception | None) -> None:
    if error is not None or app.builder.format != "html":
        return
    site = Path(app.outdir)
    publish_assets(site)
    executed = site.parent / "jupyter_execute"
    for chapter in filter(is_chapter, app.env.found_docs):
        notebook = nbformat.read(executed / f"{chapter}.ipynb", as_version=4)
        for cell in notebook.cells:  # a link within the chapter must lead to its page
            cell.source = cell.source.replace("](#", f"]({Path(chapter).name}.ipynb#")
        deck = site / deck_of(chapter)
        deck.parent.mkdir(exist_ok=True)
        deck.write_text(deck_html(notebook, chapter, app.config.html_title), "utf-8")
