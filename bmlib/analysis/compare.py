"""Comparing several systems from their replications (chapters 15 and 16)."""

from typing import Any

from bmlib.analysis.comparison import Comparison
from bmlib.analysis.comparison_doubts import about_copies, once_each
from bmlib.analysis.comparison_inputs import samples_from, system_named
from bmlib.checks import as_flag, as_probability
from bmlib.methods.decisions.differences import SORTED, were_sorted
from bmlib.methods.decisions.simultaneous import Differences, Name, sign_of
from bmlib.methods.independent.replications import mean_interval
from bmlib.study.output import Doubt
from bmlib.study.request import Columns, Request


def compare_systems(
    results: Any,
    *,
    paired: bool,
    best: str = "smallest",
    control: Name = None,
    confidence_level: float = 0.95,
    by: Columns | None = None,
    column: Columns | None = None,
    result_per_row: bool = False,
    **reading: Any,
) -> Comparison:
    """Intervals for the differences between systems, which all hold together.

    Each is a `difference_interval` with an equal share of the allowed error, so by
    Bonferroni's inequality the chance that any is wrong is at most 1 − `confidence_level`.

    Parameters
    ----------
    results
        A dict from each system's name to its results, one from each replication. Or a
        table, as for `summarize`, in which each replication is reduced to its average.
    paired
        Whether the systems had common random numbers. A table's rows are then paired by
        their replication's label, and never by their order.
    best
        Whether the "smallest" mean is best, or the "largest".
    control
        A system's name. Compare the others with it alone, which gives narrower intervals
        than comparing all pairs. Choose it before you see the results.
    confidence_level
        The chance wanted that all the intervals cover at once.
    by, column
        For a table: the columns that name the system, and the measure. With no `by`,
        each `column` is a system.
    result_per_row
        For a table: that each row is a whole replication, if that is not plain.
    **reading
        For a table: `run`, `time`, `where`, `start`, `end`, `time_persistent`, `tally`,
        `skip_missing` and `sheet`, as for `read_output`.

    Returns
    -------
    Comparison
        The `intervals` for the differences, and the `contenders` that may be best.

    Warns
    -----
    Comparison.warnings
        If the runs seem paired but were not said to be, or seem sorted, copied or
        dependent; if one result dominates; or if a table may have been misread.

    References
    ----------
    Chapters 15 and 16 of the book.

    Banks, Carson, Nelson and Nicol. *Discrete-Event System Simulation*.

    Examples
    --------
    >>> import bmlib
    >>> costs = {"old": [12.1, 15.3, 9.8, 14.0], "new": [11.2, 14.1, 9.1, 12.8]}
    >>> comparison = bmlib.compare_systems(costs, paired=True)
    >>> comparison.intervals["old", "new"].brief()
    '1.00 ± 0.39'
    >>> comparison.contenders
    ['new']
    """
    level, sign = as_probability(confidence_level, "confidence_level"), sign_of(best)
    request = Request(by=by, column=column, results=result_per_row, **reading)
    paired = as_flag(paired, "paired")
    samples, warnings, measure, description = samples_from(results, request, paired)
    if len(samples) < 2:
        raise ValueError(f"A comparison needs at least 2 systems, not {len(samples)}.")

    control = None if control is None else system_named(control, list(samples))
    intervals = Differences(samples, paired, control, level)
    means = {name: mean_interval(x, confidence_level=level) for name, x in samples.items()}
    warnings += once_each({name: [*map(Doubt, m.warnings)] for name, m in means.items()})
    warnings += about_copies(samples)
    if paired and were_sorted(*samples.values()):
        warnings.append(Doubt(SORTED))
    contenders = intervals.contenders(sign)
    return Comparison(
        intervals,
        contenders,
        means,
        paired,
        best,
        control,
        level,
        tuple(warnings),
        measure,
        description,
    )
