"""Marks where printed reports and long names may break on a narrow screen.

The text is not changed, and on a wide screen neither is its look. `book.css` does the rest.
"""

import re
from html import escape
from typing import Any

from bs4 import BeautifulSoup
from sphinx.application import Sphinx

GAP = re.compile(r"(?<=\S) {2,}(?=\S)")  # between two columns
LABELLED = re.compile(r"(\S+(?: \S+)*)( {2,})(\S.*)", re.DOTALL)
FITS_A_PHONE = 44  # characters
FULL_LINE = 60  # prose that the next word takes this far was broken for want of room


def setup(app: Sphinx) -> None:
    """Mark each page as it is written."""
    app.connect("html-page-context", _mark_page)


def report_html(text: str) -> str:
    """Printed text as spans: a table keeps its columns, and anything else may wrap."""
    return "".join(map(_block_html, re.findall(r"(?s).+?(?:\n\n+|\Z)", text)))


def _block_html(block: str) -> str:
    lines = block.splitlines(keepends=True)
    is_narrow = max(map(len, block.splitlines())) <= FITS_A_PHONE
    gaps = max(len(GAP.findall(line)) for line in lines)
    # A line that is indented to the second column continues the one before it.
    items = re.findall(r"\S.*\n?(?: +\S.*\n?)*\n*", block)
    labelled = [found for item in items if (found := LABELLED.fullmatch(item))]
    has_labels = "".join(found[0] for found in labelled) == block
    if gaps == 1 and has_labels and not is_narrow:
        return "".join(
            _line(f"<b>{escape(found[1])}</b>{_soft(found[2])}{_joined(found[3])}")
            for found in labelled
        )
    if gaps or is_narrow:
        return f'<span class="bm-columns">{escape(block)}</span>'
    with_next_word = re.findall(r"(?m)^(?=(.*\n *\S+))", block)
    if block.rstrip().endswith(".") and all(len(s) >= FULL_LINE for s in with_next_word):
        return f'<span class="bm-paragraph">{_joined(block)}</span>'
    return "".join(_line(escape(line)) for line in re.findall(r".+\n*|\n+", block))


def _line(html: str) -> str:
    return f'<span class="bm-line">{html}</span>'


def _joined(text: str) -> str:
    return re.sub(r"\n *(?=\S)", lambda space: _soft(space[0]), escape(text))


def _soft(space: str) -> str:
    return f'<span class="bm-soft">{space}</span>'


def _mark_page(
    app: Sphinx, page: str, template: str, context: dict[str, Any], doctree: object
) -> None:
    if doctree is None:
        return
    body = BeautifulSoup(context["body"], "html.parser")
    for printed in body.select(".cell_output pre"):
        html = f"<pre>{report_html(printed.get_text())}</pre>"  # or spaces would be lost
        printed.replace_with(BeautifulSoup(html, "html.parser"))
    for name in body.select("td code span.pre"):
        html = escape(name.get_text()).replace("_", "_<wbr>")
        name.replace_with(BeautifulSoup(html, "html.parser"))
    context["body"] = str(body)
