"""Where a table's replications begin and end."""

import re
from dataclasses import dataclass, replace
from itertools import pairwise

import numpy as np

from bmlib.checks import Floats
from bmlib.reading.cells import HOUR, Kind
from bmlib.reading.table import Break, Positions, Table
from bmlib.study import clocks
from bmlib.study.columns import Roles
from bmlib.study.output import Doubt
from bmlib.study.request import Request
from bmlib.study.selection import combine

DATE_ADVICE = "write a clock's dates as 2024-05-31 14:30, and an output as plain numbers"


@dataclass(frozen=True)
class Replications:
    """A table whose rows are in order of replication, and then of time.

    Attributes
    ----------
    edges
        The row at which each replication begins, and then the number of rows.
    are_stages
        Whether they are really the stages of one run, each with a table of its own.
    """

    table: Table
    edges: Positions
    roles: Roles
    warnings: tuple[str, ...] = ()
    are_stages: bool = False

    def __len__(self) -> int:
        return self.edges.size - 1

    @property
    def times(self) -> Floats | None:
        """The time of every row, if there is a clock."""
        return None if self.roles.clock is None else self.table.numbers(self.roles.clock)

    def codes(self) -> Positions:
        """The replication of each row, from 0."""
        return np.repeat(np.arange(len(self)), np.diff(self.edges))

    def order_of_labels(self) -> Positions:
        """The replications by their numbers, since parallel runs finish in any order."""
        run, firsts = self.roles.run, self.table.rows(self.edges[:-1])
        if (
            run is None
            or firsts.kinds[run] is Kind.TEXT
            or firsts.frame[run].duplicated().any()
        ):
            return np.arange(len(self))
        return np.argsort(firsts.numbers(run))

    def split(self, values: Floats) -> list[Floats]:
        """A value for every row, as one array for each replication."""
        return np.split(values, self.edges[1:-1])

    def rows(self, is_kept: np.ndarray) -> "Replications":
        """Only these rows. A replication that keeps none is gone."""
        if is_kept.all():
            return self
        edges = np.unique(np.append(0, is_kept.cumsum())[self.edges])
        return replace(self, table=self.table.rows(is_kept), edges=edges)

    def warned(self, *warnings: str) -> "Replications":
        """The same, with more to say."""
        return replace(self, warnings=(*self.warnings, *warnings))


def split_replications(table: Table, roles: Roles, request: Request) -> Replications:
    """Split at each new file, table, marker and label, and where the clock restarts."""
    whole = Replications(table, np.array([0, len(table)]), roles)
    if request.results:
        return replace(whole, edges=np.arange(len(table) + 1))
    found = _at_labels(_at_markers(_at_breaks(_with_sound_clock(whole, request))))
    return found if found.times is None else _at_restarts(found, request)


def require_numbers(table: Table, column: int, is_bad: np.ndarray, hint: str = "") -> None:
    """Refuse a missing value or text in these rows, naming the first."""
    if is_bad.any():
        row, count = int(is_bad.argmax()), int(is_bad.sum())
        cell = table.cell(row, column)
        found = f"{cell[:40]!r}, not a finite number," if cell else "a missing value"
        more = f" ({count:,} {table.unit}s are like this)" if count > 1 else ""
        is_date = re.match(r"\d+[/:.-]\d+[/:.-]\d", cell)
        cure = DATE_ADVICE if is_date else hint or f"correct it or remove the {table.unit}"
        raise ValueError(
            f"{sentence_case(table.place(row))} has {found} in column "
            f"{table.label(column)}{more}; {cure}."
        )


def sentence_case(text: str) -> str:
    """With a capital first letter, and the rest as it was."""
    return text[:1].upper() + text[1:]


def _with_sound_clock(whole: Replications, request: Request) -> Replications:
    """A clock with missing times is an error if needed, and is otherwise set aside."""
    clock, times = whole.roles.clock, whole.times
    if clock is None or times is None or np.isfinite(times).all():
        return whole
    is_bad = ~np.isfinite(times)
    is_needed = request.time is not None or request.needs_clock
    if is_needed and request.skip_missing and not is_bad.all():
        note = f"Left out {is_bad.sum():,} rows with no time in {whole.table.label(clock)}."
        return whole.rows(~is_bad).warned(note)
    try:
        require_numbers(whole.table, clock, is_bad)
    except ValueError as error:
        if is_needed:
            raise
        note = f"Column {whole.table.label(clock)} was not used as a clock. {error}"
    return replace(whole, roles=replace(whole.roles, clock=None)).warned(note)


def _at_breaks(whole: Replications) -> Replications:
    table, times = whole.table, whole.times
    if not (table.breaks or table.files):
        return whole
    starts = {
        int(table.frame.index.searchsorted(n)): how for n, how in table.breaks.items()
    }
    starts = {row: how for row, how in starts.items() if 0 < row < len(table)}
    files = table.frame.index.searchsorted(list(table.files), side="right")
    # If the clock carries on below a repeated header, so does the run.
    carried_on = {
        row: how
        for row, how in starts.items()
        if times is not None and how is not Break.HEADING and times[row] >= times[row - 1]
    }
    if len(starts) + 1 == len(table):  # a header for each row: each was a run of its own
        carried_on = {}
    are_stages = Break.PROSE in carried_on.values() and len(carried_on) == len(starts)
    if are_stages and not table.files:
        return replace(whole, edges=np.union1d(whole.edges, list(starts)), are_stages=True)
    rows = np.array([*(starts.keys() - carried_on.keys()), *files], dtype=np.intp)
    return replace(whole, edges=np.union1d(whole.edges, rows))


def _at_markers(found: Replications) -> Replications:
    if found.times is None or not (markers := clocks.end_markers(found.times)).any():
        return found
    marked = replace(found, edges=np.union1d(found.edges, np.flatnonzero(markers) + 1))
    kept = marked.rows(~markers)
    if empty := len(marked) - len(kept):
        return kept.warned(f"Replications with no observations were left out: {empty:,}.")
    return kept


def _at_labels(found: Replications) -> Replications:
    if (run := found.roles.run) is None:
        return found
    cells = found.table.frame[run].array
    cells = np.asarray(getattr(cells, "codes", cells))
    starts = np.append(0, np.flatnonzero(cells[1:] != cells[:-1]) + 1)
    labels = found.table.rows(starts).labels(run)[1]
    if len(labels) == 1:
        return found
    if len(labels) == starts.size and "" not in labels:  # each run's rows come together
        return replace(found, edges=np.union1d(found.edges, starts))
    codes, labels = found.table.labels(run)
    if "" in labels:
        hint = "give every row its replication's label"
        require_numbers(found.table, run, codes == labels.index(""), hint)
    if len(found) > 1:
        codes = combine(found.codes(), codes)
    table = found.table
    if np.any(codes[1:] < codes[:-1]):  # parallel runs write their rows in turn
        table = table.rows(np.argsort(codes, kind="stable"))
    return replace(found, table=table, edges=np.append(0, np.bincount(codes).cumsum()))


def _at_restarts(found: Replications, request: Request) -> Replications:
    times, table = found.times, found.table
    assert times is not None
    is_back = times[1:] < times[:-1]
    is_back[found.edges[1:-1] - 1] = False
    if not is_back.any():
        return found
    restarts: list[int] = []
    slips: list[int] = []
    for first, end in pairwise(found.edges.tolist()):
        here = clocks.restarts_and_slips(times[first:end])
        # A clock that falls as often as it rises is in no order at all.
        is_shuffled = end - first > clocks.STRIDE and not clocks.mostly_rises(
            [times[first:end]]
        )
        restarts += [] if is_shuffled else (first + here[0]).tolist()
        slips += (first + (np.union1d(*here) if is_shuffled else here[1])).tolist()
    found = replace(found, edges=np.union1d(found.edges, np.array(restarts, dtype=np.intp)))
    found = found.warned(*_about_midnight(found, times, restarts))
    if not slips:
        return found
    fault = f"Time runs backwards at {table.place(slips[0])}"
    if request.time_persistent:
        raise ValueError(
            f"{fault}, but not far enough to start a new replication; sort the rows by "
            "time, or if they are of several resources choose one with --where."
        )
    in_order = replace(found, table=table.rows(np.lexsort((times, found.codes()))))
    return in_order.warned(f"{fault}, so the rows were put in order of time.")


def _about_midnight(found: Replications, times: Floats, restarts: list[int]) -> list[str]:
    """Notice a time of day that goes back because a day has ended."""
    table, clock = found.table, found.roles.clock
    if clock is None or table.kinds[clock] is not Kind.DURATION:
        return []
    doubts: list[str] = [
        Doubt(
            f"The clock passes midnight at {table.place(row)}, which was taken to start a "
            "new replication. If it is one run, add the date to each time."
        )
        for row in restarts
        if 23 * HOUR <= times[row - 1] <= 24 * HOUR and times[row] < HOUR
    ]
    return doubts[:1]
