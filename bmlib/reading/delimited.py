"""Delimited text becomes a table: pandas parses, and every line is accounted for."""

import csv
import io
import os
from collections import deque
from collections.abc import Iterator
from concurrent.futures import Future, ThreadPoolExecutor
from contextlib import suppress
from itertools import chain
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd

from bmlib.reading.cells import Kind, is_value
from bmlib.reading.conversion import convert
from bmlib.reading.decoding import end_of_whole_rows
from bmlib.reading.dialect import SPACES, split_line, without_comments
from bmlib.reading.layout import Layout, find_layout
from bmlib.reading.strays import (
    NOT_A_LABEL,
    Role,
    Stray,
    account_for,
    examine,
    note_left_out,
)
from bmlib.reading.table import Table, stacked, with_values_found
from bmlib.reading.tidy import read_tidy

FEWEST_ACROSS = 10  # values on a file's only line, for it to be a series and not a row
THREADS = min(os.cpu_count() or 1, 4)
LAYOUT_SIZE = 500_000  # characters from which the layout is judged


def read_delimited(
    blocks: Iterator[str], separator: str | None = None, path: Path | None = None
) -> Table:
    """The table in these blocks of whole lines. A `path` to them allows a short cut."""
    first = next(blocks, "")
    if across := _series_across(first):
        return read_delimited(iter(["\n".join(across) + "\n"]), "\t").numbered_as("value")
    layout = _layout_of(first, separator)
    *above, below_header = first.split("\n", layout.first_line - 1)
    # pandas would count the lines above differently if a quotation spanned some.
    is_countable = not any(line.count('"') % 2 for line in above)
    table = read_tidy(path, layout) if path and is_countable else None
    if table is None:
        table = _read_closely(chain([below_header], blocks), layout)
    table.notes[:0] = layout.notes
    if layout.decimal == "," and layout.decimal_is_shown:
        table.remarks.insert(0, "Decimal commas.")
    return with_values_found(table, layout.decimal)


def _read_closely(blocks: Iterator[str], layout: Layout) -> Table:
    parts: list[Table] = []
    strays: list[Stray] = []
    for part, found in _read_blocks(blocks, layout):
        parts.append(part)
        strays += found
    if not parts:
        raise ValueError("The file has a header but no data below it.")
    table = stacked(parts)
    account = account_for(strays, table.frame.index, layout)
    table = table.without([stray.line for stray in account.left_out])
    table.breaks, table.notes = account.breaks, note_left_out(account.left_out)
    if account.blank_lines:
        table.remarks.append(
            f"Blank or comment lines in the table: {account.blank_lines:,}."
        )
    return table


def _layout_of(text: str, separator: str | None) -> Layout:
    top = text[: end_of_whole_rows(text[:LAYOUT_SIZE]) or None]
    layout = find_layout(top, separator)
    if '"' in top:
        with suppress(ValueError):  # a title or a comment may leave a quotation open
            if (joined := _with_rows_on_one_line(top, 1, layout.separator)) != top:
                return find_layout(joined, separator)
    return layout


def _series_across(text: str) -> list[str]:
    """The values on a file's only line, such as a printed list; otherwise none."""
    text = without_comments(text).strip()
    if "\n" in text:
        return []
    text = text.strip("[]")
    separator = next((mark for mark in ["\t", ";", ","] if mark in text), SPACES)
    cells = split_line(text.rstrip(separator), separator)
    return cells if len(cells) >= FEWEST_ACROSS and all(map(is_value, cells)) else []


def _read_blocks(
    blocks: Iterator[str], layout: Layout
) -> Iterator[tuple[Table, list[Stray]]]:
    """Parse a few blocks at once, since pandas lets other threads run while it does."""
    line = layout.first_line
    waiting: deque[Future[tuple[Table, list[Stray]]]] = deque()
    with ThreadPoolExecutor(THREADS) as threads:
        for block in filter(None, blocks):
            count = int(
                np.count_nonzero(np.frombuffer(block.encode(), np.uint8) == ord("\n"))
            )
            waiting.append(threads.submit(_read_block, block, line, count, layout))
            line += count
            if len(waiting) > THREADS:  # so that the file's text is never all in memory
                yield waiting.popleft().result()
        yield from (block.result() for block in waiting)


def _read_block(
    text: str, first_line: int, count: int, layout: Layout
) -> tuple[Table, list[Stray]]:
    """The rows of data among these `count` lines, and the other lines."""
    text, width = without_comments(text), len(layout.names)
    frame = _parse(text, layout)
    if frame is None or len(frame) != count:
        text = _with_rows_on_one_line(text, first_line, layout.separator)
        frame = _parse(text, layout)
    if frame is None or len(frame) != count:
        raise ValueError(_unclosed(first_line, "or after it"))
    frame.index = pd.RangeIndex(first_line, first_line + count)
    is_odd = frame[width].notna().to_numpy(copy=True)
    del frame[width]
    table = Table(frame, list(layout.names), dict.fromkeys(range(width), Kind.TEXT))
    for column, kind in layout.kinds.items():
        table.kinds[column] = kind
        if frame[column].dtype.kind not in "iuf":
            is_shown = layout.decimal_is_shown
            table.store(
                column, convert(frame[column], kind, layout.decimal, is_shown=is_shown)
            )
    is_odd |= _may_be_strays(table, layout)
    if not is_odd.any():
        return table, []
    lines = text.split("\n")
    examined = (
        examine(first_line + i, lines[i], layout) for i in np.flatnonzero(is_odd).tolist()
    )
    strays = [stray for stray in examined if stray]
    return (
        table.without([s.line for s in strays if s.role is not Role.WORDED]),
        strays,
    )


def _parse(text: str, layout: Layout, labels: Any = "category") -> pd.DataFrame | None:
    """A row for each line, blank or not, and one more column for any cells too many."""
    columns = list(range(len(layout.names) + 1))
    # With a header and `usecols`, pandas passes a row of any length, for us to judge.
    header = layout.separator.join(map(str, columns))
    types: dict[Any, Any] = {
        column: labels if column not in layout.kinds else object
        for column in columns[:-1]
        if layout.kinds.get(column) is not Kind.NUMBER
    }
    try:
        frame = pd.read_csv(
            io.BytesIO(f"{header}\n{text}".encode()),
            sep=r"\s+" if layout.separator == SPACES else layout.separator,
            decimal=layout.decimal,
            header=0,
            names=columns,
            usecols=columns,
            dtype=types,
            na_values=[""],
            keep_default_na=False,
            skip_blank_lines=False,
            skipinitialspace=" " in text,
            low_memory=False,
        )
    except pd.errors.ParserError:
        return None
    texts = [column for column in columns[:-1] if column not in layout.kinds]
    if labels is object:
        return frame.astype(dict.fromkeys(texts, "category"))
    # If a block's labels all look like numbers, pandas would make 01 and 1 the same.
    if any(frame[column].cat.categories.dtype.kind in "biuf" for column in texts):
        return _parse(text, layout, object)
    return frame


def _may_be_strays(table: Table, layout: Layout) -> Any:
    """The rows that deserve a closer look. In most files there are none."""
    frame = table.frame
    missing = np.array([frame[column].isna() for column in layout.kinds], ndmin=2)
    is_odd: Any = missing.all(axis=0) if layout.kinds else np.ones(len(frame), bool)
    if 0 in layout.kinds:
        is_odd |= missing[0]
    else:
        is_odd |= frame[0].isin(
            [w for w in frame[0].cat.categories if NOT_A_LABEL.fullmatch(w)]
        )
    if layout.separator == SPACES:
        is_odd |= frame[len(layout.names) - 1].isna()
    for column in list(layout.kinds)[:1]:
        if column in table.unread:
            is_odd |= frame.index.isin(table.unread[column].index)
    return np.asarray(is_odd)


def _with_rows_on_one_line(text: str, first_line: int, separator: str) -> str:
    """A quoted cell may span lines. Join them, and add blanks to keep the numbering."""
    lines = text.split("\n")[:-1]
    # One line more than there is shows whether the last quotation mark was left open.
    reader = csv.reader([*lines, ""], delimiter=separator, skipinitialspace=True)
    start = 0
    try:
        for _ in reader:
            if (end := reader.line_num) > start + 1:
                row = " ".join(lines[start:end])
                if end > len(lines) or row.count('"') % 2 or _swallows_rows(row, separator):
                    raise csv.Error
                lines[start:end] = [row] + [""] * (end - start - 1)
            start = end
    except csv.Error:
        raise ValueError(_unclosed(first_line + start)) from None
    return "\n".join(lines) + "\n"


def _swallows_rows(row: str, separator: str) -> bool:
    """Whether two unmatched quotation marks have made one cell of the rows between."""
    inner = (cell.split(separator) for cell in split_line(row, separator))
    return any(sum(any(map(is_value, p.split()[:1])) for p in parts) > 2 for parts in inner)


def _unclosed(line: int, or_later: str = "") -> str:
    return (
        f"Line {line:,}{or_later and ', ' + or_later + ','} has a quotation mark that is "
        "never closed, or is far too long; save one observation on each line."
    )
