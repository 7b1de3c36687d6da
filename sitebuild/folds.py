"""Folds away a chapter's second path: each subsection whose cells are tagged `deeper`."""

import re
from collections.abc import Collection
from pathlib import Path
from typing import Any

import nbformat
from bs4 import BeautifulSoup
from nbformat import NotebookNode
from sphinx.application import Sphinx

from sitebuild.layout import is_chapter

DEEPER = "deeper"


def setup(app: Sphinx) -> None:
    """Fold each page as it is written."""
    app.add_css_file("folds.css")
    app.add_js_file("folds.js")
    app.connect("html-page-context", _fold_page)


def is_deeper(cell: NotebookNode) -> bool:
    """Whether the cell is on the second path."""
    return DEEPER in cell.metadata.get("tags", [])


def fold_titles(notebook: NotebookNode) -> list[str]:
    """The headings of the notebook's folded subsections."""
    return [
        cell.source.partition("\n")[0].removeprefix("### ")
        for cell in notebook.cells
        if is_deeper(cell) and cell.source.startswith("### ")
    ]


def fold(page: BeautifulSoup, titles: Collection[str]) -> None:
    """Put each of these subsections in a closed `<details>`, under its heading."""
    wanted = set(map(_letters, titles))
    for heading in page.select("section > h3"):
        section = heading.parent
        if section is None or _letters(heading.get_text()) not in wanted:
            continue
        details = page.new_tag("details", attrs={"class": DEEPER})
        details.extend(list(section.contents))
        details.insert(0, heading.wrap(page.new_tag("summary")))
        for link in heading.select(".headerlink"):
            link.extract()  # a summary is a button, and may not hold a link
        section.append(details)


def _letters(title: str) -> str:
    """What Markdown and typesetting leave alone: a page has curly quotes, for one."""
    return re.sub(r"[\W_]", "", title)


def _fold_page(
    app: Sphinx, page: str, template: str, context: dict[str, Any], doctree: object
) -> None:
    if is_chapter(page):
        notebook = nbformat.read(Path(app.env.doc2path(page)), as_version=4)
        body = BeautifulSoup(context["body"], "html.parser")
        fold(body, fold_titles(notebook))
        context["body"] = str(body)
