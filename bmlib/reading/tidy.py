"""A short cut for a large file with nothing odd in it: pandas reads it on every core."""

from pathlib import Path

import pandas as pd

from bmlib.reading.cells import Kind
from bmlib.reading.dialect import COMMENT, SPACES
from bmlib.reading.layout import Layout
from bmlib.reading.strays import NOT_A_LABEL
from bmlib.reading.table import EXACT_LIMIT, Table

# Earlier versions use one core, and are no quicker than reading by blocks.
IS_QUICKER = tuple(map(int, pd.__version__.split(".")[:2])) >= (3, 1)


def read_tidy(path: Path, layout: Layout) -> Table | None:
    """The table, or None if any line below the header needs a closer look."""
    if not IS_QUICKER or set(layout.kinds.values()) != {Kind.NUMBER}:
        return None
    kinds = {
        column: layout.kinds.get(column, Kind.TEXT) for column in range(len(layout.names))
    }
    try:
        frame = pd.read_csv(
            path,
            sep=r"\s+" if layout.separator == SPACES else layout.separator,
            decimal=layout.decimal,
            header=None,
            skiprows=layout.first_line - 1,
            dtype={
                c: "category" if kind is Kind.TEXT else float for c, kind in kinds.items()
            },
            na_values=[""],
            keep_default_na=False,
            skip_blank_lines=False,
            compression=None,
        )
    except ValueError:
        return None
    if list(frame) != list(kinds) or not all(_is_tidy(frame[column]) for column in kinds):
        return None
    frame.index = pd.RangeIndex(layout.first_line, layout.first_line + len(frame))
    return Table(frame, list(layout.names), kinds)


def _is_tidy(cells: "pd.Series[float]") -> bool:
    if cells.dtype == float:
        return bool(cells.to_numpy().max() < EXACT_LIMIT)  # false with a NaN, too
    return not cells.hasnans and all(map(_is_label, cells.cat.categories))


def _is_label(text: object) -> bool:
    if not isinstance(text, str) or '"' in text or not text.isprintable():
        return False
    return not (NOT_A_LABEL.fullmatch(text) or COMMENT.match(text))
