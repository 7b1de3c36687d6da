"""The teaching guide's plans teach each thing before a lesson relies on it."""

import re
from collections import defaultdict
from functools import cache

import nbformat
import pytest

from sitebuild.folds import is_deeper
from sitebuild.references import NUMBER, REFERENCE
from tests.helpers import ROOT

GUIDE = ROOT / "chapters/appendices/e-teaching.ipynb"
HEADING = re.compile(r"## (\d+\.\d+)?|### (Exercise \d+\.\d+)")
RESULT = re.compile(r"> \*\*(?:Theorem|Lemma|Corollary) (\d+\.\d+)")


def markdown_cells(path):
    return [c for c in nbformat.read(path, 4).cells if c.cell_type == "markdown"]


def chapter_of(number):
    return int(re.search(r"\d+", number)[0])


@cache
def book():
    """Each part's main path, and the part that holds each equation and theorem.

    A part is a chapter's opening ("4"), a section ("4.2") or an exercise ("Exercise 4.2").
    """
    main_path, home = defaultdict(str), {}
    for path in ROOT.glob("chapters/[0-9][0-9]-*.ipynb"):
        part = str(int(path.name[:2]))
        for cell in markdown_cells(path):
            if heading := HEADING.match(cell.source):
                part = heading[1] or heading[2]  # None for a summary, a quiz and so on
            for number in re.findall(r"\\tag\{(\d+\.\d+)\}", cell.source):
                home["equation", number] = part
            for number in RESULT.findall(cell.source):
                home["theorem", number] = part
            if part and not is_deeper(cell):
                main_path[part] += cell.source + "\n\n"
    return dict(main_path), home


def references(text):
    """Each reference's kind and number, with ranges such as "2.1 to 2.3" spelt out."""
    for found in REFERENCE.finditer(re.sub(r"\$\$.*?\$\$|\$.*?\$", "", text, flags=re.S)):
        kind = (found["plural"] or found["kind"] or "equation").lower()
        numbers = found["list"] or found["number"] or found["equation"]
        for first, last in re.findall(rf"({NUMBER})(?: to ({NUMBER}))?", numbers):
            chapter, dot, start = first.rpartition(".")
            for i in range(int(start), int((last or first).rpartition(".")[2]) + 1):
                yield kind, f"{chapter}{dot}{i}"


def parts_named(entry):
    """The parts that an entry of a plan names. Any section brings its chapter's opening."""
    main_path, _ = book()
    parts = set()
    for kind, number in references(entry):
        if kind == "exercise":
            parts.add(f"Exercise {number}")
        elif kind == "section":
            parts |= {number, str(chapter_of(number))}
        else:
            parts |= {number} | {p for p in main_path if p.startswith(f"{number}.")}
    return parts


def parts_cited(part):
    """The parts of earlier chapters that this one cites. Later ones are only pointers."""
    main_path, home = book()
    for kind, number in references(main_path[part]):
        if chapter_of(number) >= chapter_of(part):
            continue
        if kind in ("chapter", "exercise"):
            yield str(chapter_of(number))
        elif kind == "section":
            yield number
        else:
            yield home["equation" if kind == "equation" else "theorem", number]


def plan(title):
    """The rows of the table under this heading, each keyed by the columns' names."""
    (text,) = [
        c.source for c in markdown_cells(GUIDE) if c.source.startswith(f"## {title}")
    ]
    lines = [line for line in text.splitlines() if line.startswith("|")]
    names, _, *rows = [re.split(r"\s*\|\s*", line.strip("| ")) for line in lines]
    return [dict(zip(names, row, strict=True)) for row in rows]


def not_provided(lesson, provided):
    """What a row's teaching and exercises cite, beyond themselves and these parts."""
    parts = parts_named(lesson["Teach"])
    assert parts, lesson
    parts |= parts_named(lesson.get("Laboratory") or lesson["Homework"])
    return {(p, c) for p in parts for c in parts_cited(p) if c not in parts | provided}


@pytest.mark.parametrize(("title", "length"), [("Four lectures", 4), ("Twelve weeks", 12)])
def test_no_lesson_cites_what_has_not_been_taught(title, length):
    lessons, taught = plan(title), set()
    assert len(lessons) == length
    for lesson in lessons:
        assert not not_provided(lesson, taught), lesson
        taught |= parts_named(lesson["Teach"])


def test_each_week_lists_its_needs_and_comes_after_them():
    taught = set()
    for week in plan("Twelve weeks"):
        needs = parts_named(week["Needs"])
        assert needs <= taught, week
        assert not not_provided(week, needs), week
        taught |= parts_named(week["Teach"])


def test_a_missing_prerequisite_is_noticed():
    week = {"Teach": "Chapter 13", "Laboratory": "None"}
    missing = not_provided(week, parts_named("Chapters 1 to 10 and 12; section 11.2"))
    assert {cited for _, cited in missing} == {"11.1"}
