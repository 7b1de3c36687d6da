"""Turns "(4.13)", "Theorem 6.1", "section 2.4" and the library's names into links.

The notebooks stay plain Markdown. A reference to nothing is a warning, and so fails the
build. Another book's section is written "§5.4", and its chapter "chapter 9 of …".
"""

import re
from collections.abc import Callable
from html import escape
from pathlib import Path
from typing import Any

from bs4 import BeautifulSoup, Tag
from docutils.nodes import make_id  # type: ignore[import-untyped]
from sphinx.application import Sphinx
from sphinx.environment import BuildEnvironment
from sphinx.util.logging import getLogger

from sitebuild.contents import Contents, anchor_of
from sitebuild.layout import GLOSSARY

logger = getLogger(__name__)

Address = Callable[[str, str], str | None]  # from a kind and a number
LEFT_ALONE = (
    "a, pre, code, script, h1, h2, h3, summary, dt, strong[id], .math, .cell_output"
)
NUMBER = r"\d+(?:\.\d+)*"
REFERENCE = re.compile(
    r"\((?P<equation>[1-9]\d?\.[1-9]\d?)\)"
    rf"|\b(?P<plural>[Ss]ection|[Cc]hapter|Exercise|Theorem)s (?P<list>{NUMBER}"
    rf"(?:(?:, | and | or | to ){NUMBER})+)"
    r"|\b(?P<kind>[Ss]ection|Exercise|Theorem|Lemma|Corollary|[Cc]hapter|[Aa]ppendix)"
    rf" (?P<number>{NUMBER}|[A-Z]\b)"
)
OF_ANOTHER_BOOK = re.compile(
    r" of (?:[A-Z]|$)"
)  # its title may be in an element of its own


def setup(app: Sphinx) -> None:
    """Read the numbers once every page is known, and link each page as it is written."""
    linker = _Linker()
    app.connect("env-updated", linker.read)
    app.connect("html-page-context", linker.link)


def add_anchors(page: Tag) -> None:
    """Give an id to each numbered equation, section and theorem."""
    for formula in page.select("div.math"):
        if tag := re.search(r"\\tag\{(\d+\.\d+)\}", formula.get_text()):
            formula["id"] = anchor_of("equation", tag[1])
    for heading in page.select("h2"):
        if number := re.match(r"(\d+\.\d+) ", heading.get_text()):
            heading["id"] = anchor_of("section", number[1])
    for name in page.select("blockquote p > strong:first-child"):
        if result := re.match(r"(Theorem|Lemma|Corollary) (\d+\.\d+)", name.get_text()):
            name["id"] = anchor_of(result[1].lower(), result[2])


def add_term_anchors(glossary: Tag) -> None:
    """Give an id to each entry: a paragraph that opens with its term in bold."""
    for entry in glossary.select("section > p"):
        if entry.strong and entry.contents[0] is entry.strong:
            entry["id"] = make_id(f"term {entry.strong.get_text()}")


def add_links(page: Tag, address: Address) -> list[str]:
    """Link every reference in the prose, and return those that point nowhere."""
    missing = []

    def link(kind: str, number: str, text: str) -> str:
        if (href := address(kind.lower(), number)) is None:
            missing.append(f"{kind} {number}")
            return text
        return f'<a class="bm-reference" href="{escape(href)}">{text}</a>'

    def replacement(found: re.Match[str]) -> str:
        kind = found["plural"] or found["kind"] or "equation"
        if kind.lower() == "chapter" and OF_ANOTHER_BOOK.match(found.string, found.end()):
            return found[0]
        if found["plural"]:
            return re.sub(NUMBER, lambda number: link(kind, number[0], number[0]), found[0])
        return link(kind, found["equation"] or found["number"], found[0])

    for text in page.find_all(string=REFERENCE):
        if text.parent and not text.parent.css.closest(LEFT_ALONE):
            linked = REFERENCE.sub(replacement, escape(text, quote=False))
            text.replace_with(BeautifulSoup(linked, "html.parser"))
    return missing


def _link_names(page: BeautifulSoup, address: Address) -> None:
    """The library's names, in backticks and after `bmlib.` in a listing."""
    names = list(page.select(":is(p, td) > code"))
    for name in page.select("pre > span.n + span.o + span.n"):
        before = name.find_previous_siblings("span", limit=2)
        if [span.get_text() for span in before] == [".", "bmlib"]:
            names.append(name)
    for name in names:
        if href := address("name", name.get_text().removeprefix("bmlib.")):
            name.wrap(page.new_tag("a", href=href))


def _put_solutions_last(page: Tag) -> None:
    """Below an exercise's answer boxes, the link to its solution tempts less."""
    for link in page.select("section[id^=exercise-] > p"):
        if link.get_text() == "Worked solution" and link.parent:
            link.parent.append(link)


class _Linker:
    def read(self, app: Sphinx, environment: BuildEnvironment) -> None:
        sources = {
            page: Path(environment.doc2path(page)) for page in environment.found_docs
        }
        self._targets = Contents.read(sources).targets()
        for name, _, _, page, anchor, _ in environment.get_domain("py").get_objects():
            if found := re.fullmatch(r"bmlib\.(?:widgets\.)?(\w+)", name):
                self._targets["name", found[1]] = page, anchor

    def link(
        self, app: Sphinx, page: str, template: str, context: dict[str, Any], doctree: Any
    ) -> None:
        def address(kind: str, number: str) -> str | None:
            if (kind, number) not in self._targets:
                return None
            target, anchor = self._targets[kind, number]
            return app.builder.get_relative_uri(page, target) + f"#{anchor}" * bool(anchor)

        if doctree is None:  # the search page, and the library's source
            return
        body = BeautifulSoup(context["body"], "html.parser")
        add_anchors(body)
        missing = add_links(body, address)
        if page == GLOSSARY:
            add_term_anchors(body)
        _link_names(body, address)
        _put_solutions_last(body)
        for reference in missing:
            logger.warning(f"There is no {reference} in this book.", location=page)
        context["body"] = str(body)
