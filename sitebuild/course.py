"""What the course's zip holds besides its notebooks: a README, and the reference."""

import re
from pathlib import Path
from posixpath import dirname
from urllib.parse import urljoin, urlsplit

from bs4 import BeautifulSoup
from nbformat import NotebookNode

from sitebuild.styles import TEMPLATES

LINK_TO_REFERENCE = re.compile(r"(\]\([^)#:]+)\.rst(?=[)#])")


def readme(book_title: str, titles: dict[str, str], wheel: str) -> str:
    """How to start, then a link to each page. `titles` has them by file, in order."""
    return TEMPLATES.get_template("course-readme.md").render(
        book_title=book_title, titles=titles, wheel=wheel
    )


def with_reference_links(notebook: NotebookNode) -> NotebookNode:
    """A copy whose links to the reference lead to its pages, and not to their sources."""
    cells = [
        NotebookNode({**cell, "source": LINK_TO_REFERENCE.sub(r"\1.html", cell.source)})
        if cell.cell_type == "markdown"
        else cell
        for cell in notebook.cells
    ]
    return NotebookNode({**notebook, "cells": cells})


def reference_page(site: Path, page: str) -> str:
    """A built page of the reference, as one file that needs nothing of the site's."""
    html = (site / f"{page}.html").read_text(encoding="utf-8")
    article = BeautifulSoup(html, "html.parser").select("article.bd-article")[0]
    for element in article.select("script, .headerlink, .bm-links, .viewcode-link"):
        element.extract()
    for link in article.select("a[href]"):
        target = urlsplit(urljoin(f"{page}.html", str(link["href"])))
        if not target.scheme and dirname(target.path) != dirname(page):
            link.unwrap()
    return TEMPLATES.get_template("course-reference.html").render(
        title=article.select("h1")[0].get_text(), article=str(article)
    )
