"""Publishes the library's wheel, notebooks that install it, and the course as one zip."""

import os
import re
import sys
from functools import cache
from importlib.metadata import packages_distributions
from pathlib import Path
from urllib.parse import quote, urlsplit
from zipfile import ZIP_DEFLATED, ZipFile

import nbformat
from hatchling.builders.wheel import WheelBuilder
from nbformat import NotebookNode
from nbformat.v4 import new_code_cell, new_markdown_cell
from sphinx.application import Sphinx
from sphinx.config import Config

from sitebuild.course import readme, reference_page, with_reference_links
from sitebuild.layout import COURSE, ROOT, WHEEL_FOLDER, notebook_of

ADDRESS_VARIABLE = "BOOK_URL"
IMPORT = re.compile(r"^(?:import|from) (\w+)", re.MULTILINE)
INSTRUCTIONS = """\
> **Before you run this notebook.** It needs Python 3.11 or later and the book's \
library, `bmlib`. Download `{wheel}` from the *Library* link at the top of the page that \
this notebook came from, and put it in the same folder as the notebook. Run this line \
once in a new cell, then restart the kernel:
>
> ```
> %pip install {packages}
> ```
>
> The `bmlib` on PyPI is an unrelated package, so install from this file and not by name."""
INSTALLATION = """\
# Installs the book's library, for Python 3.11 or later. The bmlib on PyPI is unrelated.
%pip install --quiet {packages}"""

distributions = cache(packages_distributions)


def setup(app: Sphinx) -> None:
    """Build the wheel before the pages that link to it, and copy the notebooks after."""
    app.add_config_value("book_wheel", "", rebuild="html")
    app.connect("config-inited", _build_wheel)
    app.connect("build-finished", _publish_notebooks)


def with_instructions(notebook: NotebookNode, wheel: str) -> NotebookNode:
    """A copy of the notebook with a cell, under its title, on what to install."""
    text = INSTRUCTIONS.format(wheel=wheel, packages=_packages(notebook, wheel))
    return _with_cell(notebook, new_markdown_cell(text))


def with_installation(notebook: NotebookNode, wheel: str) -> NotebookNode:
    """A copy that installs the wheel from this address or path, if it has any code."""
    if not any(cell.cell_type == "code" for cell in notebook.cells):
        return notebook
    code = INSTALLATION.format(packages=_packages(notebook, wheel))
    return _with_cell(notebook, new_code_cell(code))


def site_address() -> str:
    """Where the site will be published, with no final slash; empty if that is unknown."""
    address = os.environ.get(ADDRESS_VARIABLE, "").strip().rstrip("/")
    parts = urlsplit(address)
    is_plain = parts.netloc and not (parts.query or parts.fragment)
    if address and not (parts.scheme in ("http", "https") and is_plain):
        raise SystemExit(
            f"{ADDRESS_VARIABLE} must be like https://example.org/book, not {address!r}."
        )
    return quote(address, safe=":/%")  # it goes on a command line


def _packages(notebook: NotebookNode, wheel: str) -> str:
    code = "\n".join(cell.source for cell in notebook.cells if cell.cell_type == "code")
    modules = set(IMPORT.findall(code)) - sys.stdlib_module_names - {"bmlib"}
    others = sorted({distributions().get(module, [module])[0] for module in modules})
    return " ".join([wheel, *others])


def _with_cell(notebook: NotebookNode, cell: NotebookNode) -> NotebookNode:
    cell.update(id="how-to-install", metadata={"slideshow": {"slide_type": "skip"}})
    cells = [*notebook.cells[:1], cell, *notebook.cells[1:]]
    return NotebookNode({**notebook, "cells": cells})


def _build_wheel(app: Sphinx, config: Config) -> None:
    site_address()  # refuse a bad one before the notebooks are run, not after
    folder = Path(app.outdir) / WHEEL_FOLDER
    [wheel] = WheelBuilder(str(ROOT)).build(directory=str(folder), versions=["standard"])
    config.book_wheel = Path(wheel).name


def _publish_notebooks(app: Sphinx, error: Exception | None) -> None:
    if error is not None or app.builder.format != "html":
        return
    site, wheel, top = Path(app.outdir), app.config.book_wheel, Path(COURSE).stem
    titles = {}
    with ZipFile(site / COURSE, "w", ZIP_DEFLATED) as course:
        course.write(site / WHEEL_FOLDER / wheel, f"{top}/{wheel}")
        for page in sorted(app.env.found_docs):
            source = Path(app.env.doc2path(page))
            name = f"{page}.ipynb" if source.suffix == ".ipynb" else f"{page}.html"
            titles[name] = app.env.titles[page].astext()
            if source.suffix != ".ipynb":
                course.writestr(f"{top}/{name}", reference_page(site, page))
                continue
            # The source, because its stored outputs are the ones made for Jupyter.
            notebook = nbformat.read(source, as_version=4)
            if address := site_address():
                alone = with_installation(notebook, f"{address}/{WHEEL_FOLDER}/{wheel}")
            else:
                alone = with_instructions(notebook, wheel)
            nbformat.write(alone, site / notebook_of(page))
            in_course = with_installation(notebook, "../" * page.count("/") + wheel)
            in_course = with_reference_links(in_course)
            course.writestr(f"{top}/{name}", nbformat.writes(in_course))
        course.writestr(f"{top}/README.md", readme(app.config.html_title, titles, wheel))
