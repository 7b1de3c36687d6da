"""The result of `summarize`: a row for each measure in each group."""

import textwrap
from collections.abc import Iterator
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any

from bmlib.analysis.wording import AS_TEXT, LINE_WIDTH, aligned, html_table, tagged
from bmlib.interval import Interval

if TYPE_CHECKING:
    import pandas as pd

NUMBERS = "estimate", "low", "high", "half_width"


@dataclass(frozen=True)
class Row:
    """One measure in one group. If it has no interval, its warning says why."""

    group: dict[str, Any]
    measure: str
    interval: Interval | None
    replications: int
    warnings: tuple[str, ...]

    @property
    def trustworthy(self) -> bool:
        """Whether there is an interval that passed every check."""
        return self.interval is not None and not self.interval.warnings

    def fields(self) -> dict[str, Any]:
        """All but the group, as plain values."""
        return {
            "measure": self.measure,
            **{name: getattr(self.interval, name, None) for name in NUMBERS},
            "replications": self.replications,
            "method": getattr(self.interval, "method", None),
            "trustworthy": self.trustworthy,
            "warnings": list(self.warnings),
        }


@dataclass(frozen=True, repr=False)
class Summary:
    """What `summarize` found. Print it, end a cell with it, or call `to_frame`.

    Attributes
    ----------
    rows
        Each has a `group` (its labels by column name), a `measure`, an `interval`, the
        number of `replications`, its `warnings` and whether it is `trustworthy`.
    confidence_level
        The level of each interval by itself.

    Examples
    --------
    >>> import bmlib
    >>> results = {"rep": [1, 2, 3], "wait": [8.2, 9.4, 8.8]}
    >>> for row in bmlib.summarize(results).rows:
    ...     print(row.measure, row.interval.brief(), row.trustworthy)
    wait 8.8 ± 1.5 True
    """

    rows: tuple[Row, ...]
    confidence_level: float

    def __iter__(self) -> Iterator[Row]:
        return iter(self.rows)

    def __len__(self) -> int:
        return len(self.rows)

    @property
    def trustworthy(self) -> bool:
        """Whether every row is."""
        return all(row.trustworthy for row in self.rows)

    def to_frame(self) -> "pd.DataFrame":
        """The summary as a pandas frame.

        Returns
        -------
        DataFrame
            The groups' columns, then measure, estimate, low, high, half_width,
            replications, method, trustworthy and warnings.

        Examples
        --------
        >>> import bmlib
        >>> results = {"rep": [1, 2, 3], "wait": [8.2, 9.4, 8.8]}
        >>> frame = bmlib.summarize(results).to_frame()
        >>> frame[["measure", "estimate", "half_width"]].round(2)
          measure  estimate  half_width
        0    wait       8.8        1.49
        """
        import pandas as pd

        fields = pd.DataFrame([row.fields() for row in self.rows])
        fields["warnings"] = fields["warnings"].str.join(" ")
        groups = pd.DataFrame([row.group for row in self.rows])
        groups = groups.rename(columns=lambda n: f"{n} (group)" if n in fields else n)
        return pd.concat([groups, fields], axis=1)

    def _cells_and_footnotes(self) -> tuple[list[list[str]], list[str]]:
        """Many rows often share a warning, so each is written once, below the table."""
        texts = dict.fromkeys(text for row in self.rows for text in row.warnings)
        numbers = {text: number for number, text in enumerate(texts, 1)}
        mean = f"mean, {100 * self.confidence_level:.10g}%"
        cells = [[*self.rows[0].group, "measure", mean, "replications", "see"]]
        for row in self.rows:
            marks = ", ".join(f"[{numbers[text]}]" for text in row.warnings)
            is_doubtful = row.interval is not None and not row.trustworthy
            brief = row.interval.brief() if row.interval else "none"
            count = f"{row.replications:,}" if row.interval else ""
            see = f"{'do not rely on it: ' * is_doubtful}{marks}"
            cells.append([*map(str, row.group.values()), row.measure, brief, count, see])
        one_line = [[" ".join(cell.split()) for cell in line] for line in cells]
        footnotes = [f"[{number}] {text}" for text, number in numbers.items()]
        return [line if texts else line[:-1] for line in one_line], footnotes

    def __repr__(self) -> str:
        cells, footnotes = self._cells_and_footnotes()
        whole_words: dict[str, Any] = {"break_on_hyphens": False, "break_long_words": False}
        below = [
            textwrap.fill(text, LINE_WIDTH, subsequent_indent="    ", **whole_words)
            for text in footnotes
        ]
        return "\n".join([aligned(cells), *[""] * bool(below), *below])

    def _repr_html_(self) -> str:
        cells, footnotes = self._cells_and_footnotes()
        return f"<div {AS_TEXT}>{html_table(cells)}{tagged(footnotes, 'p')}</div>"
