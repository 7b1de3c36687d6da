"""Cuts the built pages into passages, which are what the index and the search lead to."""

import re
from collections.abc import Iterator
from dataclasses import dataclass

from bs4 import BeautifulSoup, Tag

from sitebuild.layout import GLOSSARY, is_chapter

# A quiz's choices are left out because most of them are false.
NOT_PROSE = (
    "script, .headerlink, .bm-links, .bm-index, .toctree-wrapper, .viewcode-link, "
    "div.math, .cell_output :is(pre, table, .bm-explorer, .bm-questions), "
    "details.right, details.wrong, details.hide > summary"
)
SENTENCE_END = re.compile(r"(?<=[a-z\d)%][.?!]) (?=[A-Z])")


@dataclass(frozen=True)
class Italics:
    """Some words in italics, with the text that leads up to them."""

    before: str
    words: str


@dataclass(frozen=True)
class Passage:
    """The text under one heading, or one entry of the glossary or of the reference."""

    page: str
    anchor: str  # empty for the text under the page's own title
    title: str
    page_title: str
    section: str  # such as "7.1", if the passage is a numbered section or part of one
    sentences: list[str]
    italics: list[Italics]
    names: list[str]  # of the library, as linked in its prose and its code
    cites: list[str]  # the numbers of the sections that it links to

    @property
    def address(self) -> str:
        """From the top of the site."""
        return f"{self.page}.html" + f"#{self.anchor}" * bool(self.anchor)

    @property
    def is_reference(self) -> bool:
        """Whether it is the entry for a function, class or method."""
        return self.anchor.startswith("bmlib.")

    @property
    def is_definition(self) -> bool:
        """Whether it is an entry of the glossary."""
        return self.page == GLOSSARY and self.anchor.startswith("term-")


def passages_of(page: str, html: str) -> Iterator[Passage]:
    """The passages of one built page, in order."""
    article = BeautifulSoup(html, "html.parser").select("article.bd-article")[0]
    for element in article.select(NOT_PROSE):
        element.extract()
    page_title = _text(article.select("h1")[0])
    parts = [
        (part, _heading(part), _section_number(part) * is_chapter(page))
        for part in article.select("section, dl.py:has(> dt[id]), p[id^=term-]")
    ]
    # Once all are cut loose, each holds its own text and none of its subsections'.
    for part, _, _ in parts:
        part.extract()
    for part, heading, section in parts:
        if heading is None:
            continue
        anchor = "" if heading.name == "h1" else str(heading.get("id") or part["id"])
        title = anchor if heading.name == "dt" else _text(heading).removesuffix(".")
        heading.extract()
        links = [str(link["href"]) for link in part.select("a[href]")]
        yield Passage(
            page,
            anchor,
            title,
            page_title,
            section,
            list(_sentences(part)),
            [_italics(words) for words in part.select("p em")],
            re.findall(r"#(bmlib\.[\w.]+)", " ".join(links)),
            _cited_sections(part),
        )


def _heading(part: Tag) -> Tag | None:
    return part.find(["h1", "h2", "h3", "h4", "dt", "strong"])


def _section_number(part: Tag) -> str:
    for section in part, *part.find_parents("section"):
        heading = section.find("h2", recursive=False)
        if heading and (number := re.match(r"\d+\.\d+(?= )", heading.get_text())):
            return number[0]
    return ""


def _sentences(part: Tag) -> Iterator[str]:
    for block in [part] if part.name == "p" else part.select("p, figcaption, tr"):
        if block.name == "tr":
            yield " · ".join(filter(None, map(_text, block.select("th, td"))))
        elif not block.find_parent("tr"):
            yield from filter(None, SENTENCE_END.split(_text(block)))


def _italics(words: Tag) -> Italics:
    before = words.previous_sibling
    return Italics(before.get_text().replace("’", "'") if before else "", _text(words))


def _cited_sections(part: Tag) -> list[str]:
    labels = (link.get_text() for link in part.select("a[href]"))
    found = (re.fullmatch(r"(?:[Ss]ection )?(\d+\.\d+)", label) for label in labels)
    return [number[1] for number in found if number]


def _text(element: Tag) -> str:
    return " ".join(element.get_text().replace("’", "'").split())
