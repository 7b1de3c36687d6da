"""The index: the book's terms and the library's names, each with its sections."""

import re
from collections.abc import Iterator
from dataclasses import dataclass
from html import escape
from itertools import groupby

from sitebuild.layout import is_chapter
from sitebuild.passages import Passage
from sitebuild.terms import Term, mentions, plain

MOST_USES = 5  # listed for an entry, beyond the sections that explain it
PUBLIC_NAME = re.compile(r"bmlib\.(?:widgets\.)?(\w+)")


@dataclass(frozen=True)
class Entry:
    """A line of the index. A function's has the address of its reference."""

    name: str
    explained: list[Passage]
    used: list[Passage]
    reference: str = ""


def entries(passages: list[Passage], terms: dict[str, Term]) -> list[Entry]:
    """In dictionary order."""
    found = [*_for_terms(passages, terms), *_for_names(passages)]
    listed = [entry for entry in found if entry.explained or entry.used or entry.reference]
    return sorted(listed, key=lambda entry: _in_dictionary_order(entry.name))


def as_html(index: list[Entry], site: str) -> str:
    """A row of letters, and under each letter its entries. `site` leads to the top."""

    def line(entry: Entry) -> str:
        name = escape(entry.name)
        if entry.reference:
            name = f'<a href="{site}{entry.reference}"><code>{name}</code></a>'
        places = {_label(place): place for place in [*entry.used, *entry.explained]}
        links = [
            f'<a href="{site}{place.address}">'
            f"{f'<b>{label}</b>' if place in entry.explained else label}</a>"
            for label, place in sorted(places.items(), key=lambda p: _numbers(p[0]))
        ]
        return f"<li>{', '.join([name, *links])}</li>"

    by_letter = {
        letter: "".join(map(line, group))
        for letter, group in groupby(index, lambda e: _in_dictionary_order(e.name)[0])
    }
    letters = " ".join(f'<a href="#index-{letter}">{letter}</a>' for letter in by_letter)
    lists = "".join(f'<ul id="index-{k}">{lines}</ul>' for k, lines in by_letter.items())
    return f'<nav class="bm-links" aria-label="Letters">{letters}</nav><div>{lists}</div>'


def _for_terms(passages: list[Passage], terms: dict[str, Term]) -> Iterator[Entry]:
    chapters = [
        (p, plain(p.title)) for p in passages if is_chapter(p.page) and not p.anchor
    ]
    texts = [(p, plain(" ".join([p.title, *p.sentences]))) for p in passages if p.section]
    for key, term in terms.items():
        if term.is_everyday:
            yield Entry(term.name, term.explained, [])
            continue
        titled = [chapter for chapter, title in chapters if mentions(title, key)]
        # A chapter that is named for the term stands for all its own uses of it.
        uses = [
            (passage, mentions(text, key))
            for passage, text in texts
            if all(passage.page != chapter.page for chapter in titled)
            and all(passage.section != place.section for place in term.explained)
        ]
        yield Entry(term.name, [*term.explained, *titled], _most(uses))


def _for_names(passages: list[Passage]) -> Iterator[Entry]:
    sections = [passage for passage in passages if passage.section]
    for entry in passages:
        if name := PUBLIC_NAME.fullmatch(entry.anchor):
            derived = [
                section
                for section in sections
                if section.section in entry.cites and section.anchor.startswith("section-")
            ]
            uses = [(section, section.names.count(entry.anchor)) for section in sections]
            yield Entry(name[1], derived, _most(uses), entry.address)


def _most(uses: list[tuple[Passage, int]]) -> list[Passage]:
    """The passages with the most uses, and no two from one section."""
    best: dict[str, Passage] = {}
    for passage, count in sorted(uses, key=lambda use: -use[1]):
        if count:
            best.setdefault(passage.section, passage)
    return list(best.values())[:MOST_USES]


def _label(place: Passage) -> str:
    return place.section or f"chapter&nbsp;{place.title.partition('.')[0]}"


def _numbers(label: str) -> list[int]:
    return [int(number) for number in re.findall(r"\d+", label)]


def _in_dictionary_order(name: str) -> str:
    return re.sub(r"[^A-Z0-9 ]", "", re.sub("[-–_]", " ", name.upper())) or name
