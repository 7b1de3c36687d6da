"""The whole procedure of the book in one call (chapter 14)."""

from collections.abc import Iterable, Mapping
from dataclasses import replace
from typing import Any, overload

from bmlib.analysis.findings import as_precision
from bmlib.analysis.report import Report, Reports
from bmlib.analysis.verdict import Wanted, report_on
from bmlib.checks import as_probability
from bmlib.study.arrays import is_table, output_from
from bmlib.study.request import Column, Columns, Request, as_list


@overload
def analyze(x: Any, *, by: None = None, **options: Any) -> Report: ...
@overload
def analyze(x: Any, *, by: Columns, **options: Any) -> Reports: ...
def analyze(  # type: ignore[misc]
    x: Any,
    *,
    warmup: float | str = "auto",
    quantiles: float | Iterable[float] = (),
    half_width: float | None = None,
    relative_half_width: float | None = None,
    confidence_level: float = 0.95,
    column: Columns | None = None,
    run: Column | None = None,
    time: Column | None = None,
    where: Mapping[Column, Any] | None = None,
    by: Columns | None = None,
    start: Any = None,
    end: Any = None,
    time_persistent: bool = False,
    tally: bool = False,
    results: bool = False,
    skip_missing: bool = False,
    replication: int | None = None,
    sheet: str | int | None = None,
) -> Report | Reports:
    """Estimate one measure's mean, and say whether to trust it and how much more to run.

    One run gets `steady_state_interval`. Five or more replications get the t interval
    across their averages. Two to four give too few averages, so they are joined end to
    end after deletion and treated as one run. Quantiles are those of all the kept data
    together, since an average of the runs' own quantiles is biased. One result from each
    replication gets `mean_interval`, and no warm-up.

    Parameters
    ----------
    x
        One run (a series or a `SamplePath`), or independent replications with the same
        start: the rows of an array, or a list of series or of paths of any lengths.
        Or a table: a pandas or polars frame, a groupby, a file, a list of files, or what
        `read_output` returns.
    warmup
        How much to delete from each run: observations, or time for a path. "auto" asks
        `mser`, which for replications looks at their ensemble average. Nothing is
        deleted if that starts at a level that it keeps returning to, nor after a `start`
        other than 0.
    quantiles
        The probabilities of any quantiles wanted, such as ``[0.5, 0.9]``.
    half_width, relative_half_width
        The precision wanted, if any: in the data's units, or as a fraction of the mean.
        It changes only the advice on how much more to run.
    confidence_level
        The coverage wanted, 1 − α.
    column, run, time, where, start, end, skip_missing, replication, sheet
        For a table: which columns and rows to use, as for `read_output`.
    by
        One or more columns of a table. The result is then a dict with a report for each
        group, as it is for a groupby whose key does not number replications.
    time_persistent, tally, results
        What the values are, as for `read_output`. An array may be marked as `tally` or
        `results` too.

    Returns
    -------
    Report
        The `interval`, the `warmup` deleted, and whether it is `trustworthy`. Print it for
        the verdict and the advice. With `by`, a dict of reports.

    Warns
    -----
    Report.warnings
        If the data shows no steady state, is too short, has a heavy tail or a dominant
        value, or repeats a run; or if a table may have been misread.

    References
    ----------
    Chapter 14 of the book.

    Examples
    --------
    One run of a queue that starts with 200 customers, and whose true mean delay is 3.2; and
    then the results of five replications:

    >>> import bmlib
    >>> delays = bmlib.MM1(1, 1.25).delays(100_000, start=200, rng=1)
    >>> report = bmlib.analyze(delays)
    >>> report.warmup > 200, 3.2 in report.interval, report.trustworthy
    (True, True, True)
    >>> print(bmlib.analyze([4.1, 3.6, 5.0, 4.4, 3.9], results=True).interval)
    4.20 ± 0.66 (95%, t, n = 5)
    """
    wanted = Wanted(
        warmup,
        [as_probability(p, "A quantile's probability") for p in as_list(quantiles)],
        as_precision(half_width, relative_half_width),
        as_probability(confidence_level, "confidence_level"),
    )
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
        replication=replication,
        sheet=sheet,
    )
    if not is_table(x):
        return report_on(output_from(x, request), wanted)

    from bmlib.study.inputs import study_from  # pandas is slow to load

    request = replace(request, warms_up=warmup not in ("auto", 0))
    study = study_from(x, request, counts_are_runs=True)
    found = []
    for group, output in study.outputs().items():
        with study.naming(group):
            found.append(
                (study.labels(group), study.title(group), report_on(output, wanted))
            )
    return Reports(found) if study.by else found[0][2]
