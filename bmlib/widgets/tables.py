"""Small tables of results."""

import html
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from numbers import Integral, Real
from typing import Any

from bmlib.coverage import Coverage
from bmlib.interval import Interval


def table(
    headings: Sequence[str], rows: Iterable[Iterable[Any]], *, decimals: int = 3
) -> "Table":
    """A table to end a cell with. Intervals and coverage results are shown briefly.

    Parameters
    ----------
    headings
        One for each column.
    rows
        Each has a value for each column: a number, text, an `Interval` or a `Coverage`.
    decimals
        The decimal places for a float.

    Returns
    -------
    Table
        It shows itself as text in a terminal, and as HTML in a notebook.

    Examples
    --------
    >>> import bmlib
    >>> from bmlib.widgets import table
    >>> interval = bmlib.Interval(3.94, 3.46, 4.42)
    >>> table(["b", "interval", "error"], [[4096, interval, 0.06]])
        b     interval  error
    4,096  3.94 ± 0.48  0.060
    """
    body = [[_text(value, decimals) for value in row] for row in rows]
    for number, row in enumerate(body):
        if len(row) != len(headings):
            raise ValueError(
                f"Row {number} has {len(row)} values for {len(headings)} headings."
            )
    return Table([_text(heading, decimals) for heading in headings], body)


@dataclass(frozen=True, repr=False)
class Table:
    """What `table` returns: text in a terminal, HTML in a notebook."""

    headings: list[str]
    rows: list[list[str]]

    def __repr__(self) -> str:
        lines = [self.headings, *self.rows]
        widths = [max(map(len, column)) for column in zip(*lines, strict=True)]
        return "\n".join("  ".join(map(str.rjust, line, widths)) for line in lines)

    def _repr_html_(self) -> str:
        body = "".join(_row_html(row, "td") for row in self.rows)
        return (
            f'<table class="bm-table"><thead>{_row_html(self.headings, "th")}</thead>'
            f"<tbody>{body}</tbody></table>"
        )


def _row_html(cells: list[str], tag: str) -> str:
    return "<tr>" + "".join(f"<{tag}>{html.escape(c)}</{tag}>" for c in cells) + "</tr>"


def _text(value: Any, decimals: int) -> str:
    if isinstance(value, Coverage):
        coverage = value.coverage
        return f"{coverage.estimate:.3f} ± {coverage.half_width:.3f}"
    if isinstance(value, Interval):
        return value.brief()
    if isinstance(value, bool) or not isinstance(value, Real):
        return str(value)
    if isinstance(value, Integral):
        return f"{int(value):,}"
    return f"{float(value):z,.{decimals}f}"
