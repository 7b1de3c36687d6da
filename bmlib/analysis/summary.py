"""Every measure in every group of a table (chapter 14)."""

from collections.abc import Iterator, Mapping
from dataclasses import replace
from typing import Any

import numpy as np

from bmlib.analysis import doubts
from bmlib.analysis.overview import Row, Summary
from bmlib.analysis.verdict import Wanted, report_on
from bmlib.checks import as_probability
from bmlib.interval import Interval
from bmlib.methods.independent.replications import mean_interval
from bmlib.study.arrays import is_table
from bmlib.study.output import Output, doubts_of, notes_of, runs_of
from bmlib.study.request import Column, Columns, Request


def summarize(
    table: Any,
    *,
    by: Columns | None = None,
    column: Columns | None = None,
    run: Column | None = None,
    time: Column | None = None,
    where: Mapping[Column, Any] | None = None,
    start: Any = None,
    end: Any = None,
    time_persistent: bool = False,
    tally: bool = False,
    results: bool = False,
    skip_missing: bool = False,
    sheet: str | int | None = None,
    confidence_level: float = 0.95,
) -> Summary:
    """The mean of every measure in every group, with its interval across replications.

    Each replication gives one number, its result or its average, and these get the t
    interval. Nothing is deleted except by `start`, so the interval is for the mean of
    runs like these, which need not be a steady state's. A group with only one run gets
    what `analyze` gives with no warm-up. Each interval holds by itself, not all together.

    Parameters
    ----------
    table
        A pandas or polars frame, a dict of columns, a groupby, a file or a list of files.
    by
        One or more columns whose labels form the groups.
    column
        The measures. By default, all the columns of numbers that vary and are not a
        clock, a counter or a replication's number.
    run, time, where, start, end, time_persistent, tally, results, skip_missing, sheet
        What the table holds and which part to use, as for `read_output`.
    confidence_level
        The coverage wanted, 1 − α.

    Returns
    -------
    Summary
        A row for each measure in each group. Print it, or call its `to_frame`.

    Warns
    -----
    Summary.rows
        Each row has its own `warnings`: if one result dominates, if runs repeat, or if the
        table may have been misread. A measure that cannot be read gets no interval.

    References
    ----------
    Chapter 14 of the book.

    Examples
    --------
    >>> import bmlib
    >>> results = {
    ...     "servers": [1, 1, 1, 2, 2, 2],
    ...     "rep": [1, 2, 3, 1, 2, 3],
    ...     "wait": [8.2, 9.4, 8.8, 2.1, 2.6, 2.2],
    ... }
    >>> print(bmlib.summarize(results, by="servers"))
    servers  measure  mean, 95%    replications
    1        wait     8.8 ± 1.5    3
    2        wait     2.30 ± 0.66  3
    """
    if not (is_table(table) or isinstance(table, dict)):
        raise ValueError(
            "summarize needs named columns: a DataFrame, a dict or a file. For one "
            "measure, use analyze."
        )
    level = as_probability(confidence_level, "confidence_level")
    request = Request(
        column=column,
        run=run,
        time=time,
        where=where,
        by=by,
        start=start,
        end=end,
        time_persistent=time_persistent,
        tally=tally,
        results=results,
        skip_missing=skip_missing,
        sheet=sheet,
    )
    rows = tuple(_rows(table, request, level))
    if not any(row.interval for row in rows):
        raise ValueError(rows[0].warnings[0] if rows else "No column holds a measure.")
    return Summary(rows, level)


def _rows(table: Any, request: Request, level: float) -> Iterator[Row]:
    from bmlib.study.inputs import study_from  # pandas is slow to load

    study = study_from(table, request)
    for group, name, read in study.every_measure():
        try:
            output = read()
            interval = _interval(output, level)
        except ValueError as error:  # one bad column must not hide all the others
            yield Row(study.labels(group), name, None, 0, (str(error),))
        else:
            count = interval.n if output.results else len(runs_of(output))
            warnings = (*interval.warnings, *notes_of(output))
            yield Row(study.labels(group), name, interval, count, warnings)


def _interval(output: Output, level: float) -> Interval:
    runs = runs_of(output)
    if len(runs) == 1:
        return report_on(output, Wanted(0, [], {}, level)).interval
    averages = np.array([run.mean() for run in runs])
    interval = mean_interval(averages, confidence_level=level)
    own = *doubts.identical_runs(runs), *doubts.dominant_result(averages)
    return replace(interval, warnings=(*doubts_of(output), *interval.warnings, *own))
