"""Reading simulation output from a file, as people really save it (chapter 14)."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from typing import Any

import numpy as np

from bmlib.reading.sources import Source
from bmlib.study.output import Output, runs_of
from bmlib.study.request import Column, Columns, Request


def read_output(
    source: Source | Sequence[Source],
    *,
    column: Columns | None = None,
    time: Column | None = None,
    time_persistent: bool = False,
    replication: int | None = None,
    run: Column | None = None,
    where: Mapping[Column, Any] | None = None,
    start: Any = None,
    end: Any = None,
    tally: bool = False,
    results: bool = False,
    skip_missing: bool = False,
    sheet: str | int | None = None,
) -> Output:
    """Read one output measure from text, a workbook, JSON Lines or Parquet.

    The encoding, separator, decimal mark and header are found from the content. Arena's
    end-of-replication rows, a repeated header, a clock that restarts and a column that
    numbers the runs all split the data into replications.

    Parameters
    ----------
    source
        A file's name or an open file, or a list of them with a replication in each. A file
        may be compressed. It may hold up to 500 MB, and a workbook may be up to 50 MB.
    column
        The output's name, in any case, or its number from 1. It is needed only if there
        is a choice. A list of columns reads each as a replication.
    time_persistent, tally, results
        What the values are, if that is not plain: each holds until the next time, as a
        queue's length does; or each is an observation within a run; or each is the result
        of a whole replication.
    replication
        Keep only this replication, counting from 1.
    run, time
        The columns of the replication and of the clock, if they are not found unaided.
    where
        Keep the rows with these labels, such as ``{"node": 1}``. A list allows several.
    start, end
        Keep only this stretch of the clock. A path is taken to be 0 from `start` until its
        first row, and to hold its last value until `end`.
    skip_missing
        Leave out missing values, and count them. Otherwise one is an error.
    sheet
        A workbook's sheet, by name or by number from 1.

    Returns
    -------
    Output
        The values, in `data`, and a `description` of what was read. Pass it to `analyze`.

    Warns
    -----
    Output.warnings
        If rows were left out, or if the table may not hold what it was taken to hold.

    References
    ----------
    Chapter 14 of the book.

    Examples
    --------
    Text stands in for a file here. With a real one, pass its name.

    >>> from io import StringIO
    >>> import bmlib
    >>> file = StringIO("time,wait\\n1.5,0\\n2.5,0.75\\n4,1.5\\n")
    >>> output = bmlib.read_output(file)
    >>> output.data.tolist()
    [0.0, 0.75, 1.5]
    >>> print(output)
    Column 'wait' with clock 'time', lines 2 to 4: 3 observations.
    """
    from bmlib.study.inputs import study_from  # pandas is slow to load

    request = Request(
        column=column,
        run=run,
        time=time,
        where=where,
        start=start,
        end=end,
        time_persistent=time_persistent,
        tally=tally,
        results=results,
        skip_missing=skip_missing,
        replication=replication,
        sheet=sheet,
    )
    output = next(iter(study_from(source, request).outputs().values()))
    return _owning_its_data(output)


def _owning_its_data(output: Output) -> Output:
    """A table's columns are read-only views, but what we hand over may be changed."""
    runs = [r.copy() if isinstance(r, np.ndarray) else r for r in runs_of(output)]
    return replace(output, data=runs if isinstance(output.data, list) else runs[0])
