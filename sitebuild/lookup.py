"""Makes the index and the search from the finished pages, so neither can fall behind them.

Sphinx's own search knows only whole pages, and needs a server for its snippets.
"""

import json
from pathlib import Path
from typing import Any

from bs4 import BeautifulSoup
from sphinx.application import Sphinx

from sitebuild import book_index, mathjax
from sitebuild.layout import ASSET_FOLDER, INDEX, SEARCH_DATA, is_chapter
from sitebuild.passages import Passage, passages_of
from sitebuild.styles import TEMPLATES
from sitebuild.terms import Term, terms_of


def setup(app: Sphinx) -> None:
    """Replace the search page as it is written, and read the others once all are."""
    app.connect("html-page-context", _search_page)
    app.connect("build-finished", _write)


def search_data(passages: list[Passage], terms: dict[str, Term]) -> str:
    """What `assets/search.js` looks through. A page on `file://` may load only a script."""

    def taught(passage: Passage) -> list[Term]:
        return [term for term in terms.values() if passage in term.explained]

    records = [
        {
            "address": passage.address,
            "title": passage.title,
            "page": passage.page_title,
            "kind": _kind(passage),
            "explains": [t.name for t in taught(passage) if t.is_in_glossary],
            "introduces": [t.name for t in taught(passage) if not t.is_in_glossary],
            "names": sorted(set(passage.names)),
            "sentences": passage.sentences,
        }
        for passage in passages
        if passage.sentences and passage.page != INDEX
    ]
    return f"const PASSAGES = {json.dumps(records, separators=(',', ':'))};\n"


def _kind(passage: Passage) -> str:
    if is_chapter(passage.page):
        return "section" if passage.section else "other" if passage.anchor else "chapter"
    if passage.is_reference:
        return "reference"
    if passage.is_definition:
        return "definition"
    return "appendix" if passage.page.startswith("chapters/appendices/") else "other"


def _search_page(
    app: Sphinx, page: str, template: str, context: dict[str, Any], doctree: object
) -> str | None:
    if page != "search":
        return None
    context["title"] = "Search"
    context["body"] = TEMPLATES.get_template("search.html").render(
        assets=ASSET_FOLDER, data=SEARCH_DATA, mathjax=f"_static/{mathjax.ADDRESS}"
    )
    return "page.html"


def _write(app: Sphinx, error: Exception | None) -> None:
    if error is not None or app.builder.format != "html":
        return
    site = Path(app.outdir)
    # Chapters come before the appendices and solutions, whose folders sort after them.
    pages = {page: site / f"{page}.html" for page in sorted(app.env.found_docs)}
    passages = [
        passage
        for page, path in pages.items()
        for passage in passages_of(page, path.read_text(encoding="utf-8"))
    ]
    terms = terms_of(passages)
    (site / SEARCH_DATA).write_text(search_data(passages, terms), encoding="utf-8")
    if INDEX in pages:
        index = book_index.entries(passages, terms)
        _fill(pages[INDEX], book_index.as_html(index, site="../" * INDEX.count("/")))


def _fill(path: Path, index: str) -> None:
    page = BeautifulSoup(path.read_text(encoding="utf-8"), "html.parser")
    [place] = page.select(".bm-index")
    place.clear()
    place.append(BeautifulSoup(index, "html.parser"))
    path.write_text(str(page), encoding="utf-8")
