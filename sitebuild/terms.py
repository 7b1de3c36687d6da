"""Finds the terms that the book teaches, and the passages that teach each.

A glossary entry is taken on trust. Italics also mark emphasis, titles and buttons, and a
heading may be a whole question, so those must look like a term to count as one.
"""

import re
from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass, field

from sitebuild.layout import is_chapter
from sitebuild.passages import Italics, Passage

SMALL_WORD = re.compile(
    "a|an|the|and|or|but|not|no|of|in|on|at|to|by|for|from|with|as|than|is|are|was|be|do|"
    "does|did|it|its|this|that|these|their|our|your|we|you|own|all|any|each|every|some|"
    "same|other|many|several|few|more|most|less|least|too|very|enough|only|again|first|"
    "one|two|what|which|when|where|why|how|if"
)
JOINING_WORDS = {"of", "in", "and"}  # as in "rule of three" and "time in system"
MOST_WORDS = 5
FORMULA = re.compile(r"\\\(.*?\\\)")
BEFORE_A_NOUN = re.compile(r"(?:\b(?:an?|the|its|called|known as)|'s) $", re.IGNORECASE)


@dataclass
class Term:
    """A term as the index spells it, and where it is explained."""

    name: str
    explained: list[Passage] = field(default_factory=list)
    is_everyday: bool = False  # like "size", most of whose uses are not as a term
    is_in_glossary: bool = False


def plain(text: str) -> str:
    """Words as they are compared: without case, hyphens, plurals or the spelling -ize."""
    words = re.findall(r"[^\W_]+", re.sub(r"['’]s\b", "", FORMULA.sub(" ", text)).lower())
    return " ".join(re.sub(r"(?<=\w[^s])s$", "", w).replace("iz", "is") for w in words)


def mentions(text: str, term: str) -> int:
    """How often one `plain` text has another, as whole words."""
    return f" {text} ".count(f" {term} ")


def terms_of(passages: list[Passage]) -> dict[str, Term]:
    """Each term under its `plain` form, from the glossary, the italics and the headings."""
    taught = [passage for passage in passages if passage.section]
    prose = " ".join(" ".join(p.sentences) for p in passages if is_chapter(p.page))
    # A sentence's first word has a capital for no reason of its own, so is not counted.
    spellings = Counter(re.findall(r"(?<=[a-z,] )[^\W\d_]+", prose))
    terms: dict[str, Term] = {}

    def term(words: str, is_everyday: bool = False) -> Term:
        name = words[0].upper() + words[1:]
        return terms.setdefault(plain(words), Term(name, is_everyday=is_everyday))

    introduced: dict[str, list[Passage]] = {}
    for passage in taught:
        for italics in passage.italics:
            introduced.setdefault(plain(italics.words), []).append(passage)

    entries = [passage for passage in passages if passage.is_definition]
    defined = [(entry.title, False, entry) for entry in entries]
    defined += [(i.words, i.words.isalpha(), e) for e in entries for i in e.italics]
    for words, is_everyday, entry in defined:
        found = term(_without_markup(words), is_everyday)
        found.is_in_glossary = True
        for number in entry.cites:
            # The fold that has the term in italics, if one does, or else the section.
            places = [*introduced.get(plain(words), []), *taught]
            found.explained += [p for p in places if p.section == number][:1]

    for passage in taught:
        for italics in passage.italics:
            if _introduces_a_term(italics, spellings):
                found = term(_without_markup(italics.words), italics.words.isalpha())
                found.explained = found.explained or [passage]

    plain_prose = plain(prose)
    for passage in passages:
        is_title = is_chapter(passage.page) and not passage.anchor
        if is_title or passage.anchor.startswith("section-"):
            for words in _subjects(passage.title, spellings, with_names=is_title):
                if mentions(plain_prose, plain(words)) >= (1 if is_title else 2):
                    found = term(words)
                    found.explained = found.explained or [passage]
    return terms


def _introduces_a_term(italics: Italics, spellings: Counter[str]) -> bool:
    words = _without_markup(italics.words).split()
    if not re.fullmatch(r"[^\W\d_]{2}[\w'–/ -]*", " ".join(words)):
        return False
    starts_sentence = re.search(r"(?:^|[.?] )$", italics.before) is not None
    capitals = [word for word in words[starts_sentence:] if word[0].isupper()]
    if not all(_is_name(word, spellings) for word in capitals):
        return False
    if len(words) == 1 and not BEFORE_A_NOUN.search(italics.before):
        return False
    inner = [word for word in words[1:-1] if word not in JOINING_WORDS]
    return len(words) <= MOST_WORDS and not any(
        map(_is_small, [words[0], *inner, words[-1]])
    )


def _subjects(heading: str, spellings: Counter[str], with_names: bool) -> Iterator[str]:
    """Such as "Run length", from "9. Run length and sequential sampling"."""
    heading = heading.partition(" ")[2]
    for piece in re.split(r"[,:?]| and | or ", heading):
        words = piece.split()
        if len(words) > 1 and not any(map(_is_small, words)):
            yield " ".join(words)
    if with_names:
        names = re.findall(r"\b[A-Z][a-z]{2,}", heading)
        yield from (name for name in names if spellings[name] > spellings[name.lower()])


def _is_name(word: str, spellings: Counter[str]) -> bool:
    """Whether a word with a capital has it for a reason, as "Arena" and "Little's" do."""
    start = re.split(r"\W", word)[0]
    return word.endswith("'s") or spellings[start.lower()] < max(spellings[start], 1)


def _is_small(word: str) -> bool:
    return SMALL_WORD.fullmatch(word.lower()) is not None


def _without_markup(words: str) -> str:
    return re.sub(r"\\\((\w)\\\)", r"\1", words)  # as in "Student's t"
