"""Lines below the header that are not rows of data: headings, totals, prose and damage."""

import re
from bisect import bisect_left
from collections import Counter
from dataclasses import dataclass
from enum import Enum, auto

import pandas as pd

from bmlib.reading.cells import is_missing_value, is_text, is_value
from bmlib.reading.dialect import SPACES, split_line
from bmlib.reading.header import cell_at
from bmlib.reading.layout import Layout
from bmlib.reading.names import plain, shortened
from bmlib.reading.table import Break

SUMMARY = re.compile(
    r"\s*(grand |sub)?(totals?|sum|summe|gesamt|mean|average|avg|std ?dev)\s*:?\s*", re.I
)
NOT_A_LABEL = re.compile(rf"{SUMMARY.pattern}|.*:\s*", re.I)  # as a row's first cell
RUN_HEADING = re.compile(r"\W*(replication|rep|run)\W*\d+\W*", re.I)

REPORT = (
    "The file seems to be a report, with more text than data. Export the observations "
    "themselves, or a table with one row for each replication."
)


class Role(Enum):
    """What a line is."""

    BLANK = auto()
    HEADER = auto()  # the names, again
    HEADING = auto()  # such as "Replication 2"
    SUMMARY = auto()
    PROSE = auto()
    MISFIT = auto()  # values, but too many or too few
    WORDED = auto()  # data, unless at the foot: a word where the first column has numbers


@dataclass(frozen=True)
class Stray:
    """A line that may not be data."""

    line: int
    role: Role
    cells: list[str]

    def __str__(self) -> str:
        return shortened(" ".join(self.cells))


def examine(line: int, text: str, layout: Layout) -> Stray | None:
    """Look closely at a line that pandas could not read cleanly. None means data."""
    cells = split_line(text, layout.separator)
    role = _role(cells, layout)
    return role and Stray(line, role, cells)


def _role(row: list[str], layout: Layout) -> Role | None:
    if len(row) != 1 and not "".join(row).strip():  # a lone "" is a missing value
        return Role.BLANK
    words = plain(" ".join(row))
    if words and words == plain(" ".join(layout.names)):
        return Role.HEADER
    if RUN_HEADING.fullmatch(words) and not _fits(row, layout):
        return Role.HEADING
    if _is_summary(row, layout):
        return Role.SUMMARY
    if _is_prose(row, layout):
        return Role.PROSE
    width = len(layout.names)
    is_long = "".join(row[width:]).strip() and not row[width].lstrip().startswith("#")
    # Between spaces a missing cell leaves no trace, so it could be any of them.
    if is_long or (layout.separator == SPACES and len(row) < width):
        return Role.MISFIT
    return Role.WORDED if 0 in layout.kinds and is_text(row[0]) else None


def _fits(row: list[str], layout: Layout) -> bool:
    return len(row) == len(layout.names) > 1 and 0 not in layout.kinds


def _is_summary(row: list[str], layout: Layout) -> bool:
    first = next((cell for cell in row if cell.strip()), "")
    in_place_of_values = [cell_at(row, column) for column in layout.kinds]
    labels = [] if plain(first) in layout.labels and 0 not in layout.kinds else [first]
    return any(SUMMARY.fullmatch(cell) for cell in labels + in_place_of_values[:1])


def _is_prose(row: list[str], layout: Layout) -> bool:
    """A title or a footnote, as opposed to a row of data with something wrong in it."""
    width = len(layout.names)
    cells = [cell_at(row, column) for column in layout.kinds] + row[width:]
    values, texts = sum(map(is_value, cells)), sum(map(is_text, cells))
    if row[0].rstrip().endswith(":") and plain(row[0]) not in layout.labels:
        return True
    if 0 in layout.kinds:
        begins_with_word = is_text(row[0]) and (len(row) != width or not values)
        return begins_with_word or (texts > values and len(row) != width)
    is_labelled_missing = _fits(row, layout) and (width == 2 or any(row[1:]))
    return not values and not is_labelled_missing and not all(map(is_missing_value, row))


@dataclass(frozen=True)
class Account:
    """What became of the strays.

    Attributes
    ----------
    left_out
        Totals, and text below a table.
    breaks
        Each line that begins a new table, and how.
    """

    left_out: list[Stray]
    breaks: dict[int, Break]
    blank_lines: int


def account_for(strays: list[Stray], lines: "pd.Index[int]", layout: Layout) -> Account:
    """Text may follow a table, but not lie within one. `lines` are the rows of data."""
    worded = [stray for stray in strays if stray.role is Role.WORDED]
    clean = lines.difference([stray.line for stray in worded]) if worded else lines
    if clean.empty:
        raise ValueError("The file has a header but no data below it.")
    places = [stray.line for stray in strays]
    starts = [s.line for s in strays if s.role in (Role.HEADER, Role.HEADING)]
    left_out: list[Stray] = []
    breaks: dict[int, Break] = {}
    headings = {stray.line for stray in strays if stray.role is Role.HEADING}
    between = Break.HEADER
    last = max(int(lines[-1]), *places[-1:], 0) + 1
    for start, end in zip([0, *starts], [*starts, last], strict=True):
        within = strays[bisect_left(places, start + 1) : bisect_left(places, end)]
        within = [stray for stray in within if stray.role is not Role.BLANK]
        first, after = clean.searchsorted([start, end]).tolist()
        # After other text, "run 5900" may be an order that a log has echoed.
        if start in headings and between is not Break.PROSE:
            between = Break.HEADING
        if first < after:
            breaks[start], between = between, Break.HEADER
        foot = int(clean[after - 1]) if first < after else start
        try:
            below = _below_table(within, foot, layout)
        except ValueError:
            if sum(stray.role is Role.PROSE for stray in strays) > lines.size / 2:
                raise ValueError(REPORT) from None
            raise
        if between is Break.HEADER and any(stray.role is Role.PROSE for stray in below):
            between = Break.PROSE
        left_out += below
    breaks.pop(next(iter(breaks)))  # the first table breaks from nothing
    blank = [s for s in strays if s.role is Role.BLANK and lines[0] < s.line < lines[-1]]
    return Account(left_out, breaks, len(blank))


def _below_table(strays: list[Stray], foot: int, layout: Layout) -> list[Stray]:
    """The strays to leave out of one table, whose last clean row is on line `foot`."""
    worded = [stray for stray in strays if stray.role is Role.WORDED]
    words_are_data = any(s.line < foot for s in worded) or _are_designs(strays, layout)
    for stray in strays:
        is_names = all(map(is_text, stray.cells)) and stray.cells[0] == layout.names[0]
        if is_names and len(stray.cells) > 1 and stray.line < foot:
            raise ValueError(
                f"Line {stray.line:,} begins a table with other columns; save each table "
                "in a file of its own."
            )
    left_out, after_prose = [], False
    for stray in strays:
        if stray.role is Role.PROSE and stray.line < foot:
            raise ValueError(
                f"Line {stray.line:,} has {stray} among the data; correct it, or start "
                "the line with # to make it a comment."
            )
        if stray.role is Role.MISFIT and not after_prose:
            raise ValueError(
                f"Line {stray.line:,} has {len(stray.cells)} cells where the table has "
                f"{len(layout.names)}, so its columns cannot be told apart; correct it, "
                "or quote any text with separators."
            )
        after_prose |= stray.role is Role.PROSE
        if stray.role is not Role.WORDED or after_prose or not words_are_data:
            left_out.append(stray)
    return left_out


def _are_designs(strays: list[Stray], layout: Layout) -> bool:
    """A design called "unlimited" has several rows, as the designs 1 and 2 above it do."""
    counts = Counter(s.cells[0] for s in strays if s.role in (Role.WORDED, Role.SUMMARY))
    return min(counts.values(), default=0) > 1 and any(map(is_value, layout.labels))


def note_left_out(strays: list[Stray]) -> list[str]:
    """Name the totals and text below the header that were not taken as data."""
    listed = ", ".join(f"line {stray.line:,} ({stray})" for stray in strays[:3])
    more = f" and {len(strays) - 3:,} more" if len(strays) > 3 else ""
    return [f"Left out as totals or text: {listed}{more}."] if strays else []
