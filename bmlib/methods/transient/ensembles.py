"""Several replications of a steady-state model: Welch's plot and deletion (chapter 5)."""

from collections.abc import Iterable, Mapping
from dataclasses import replace

import numpy as np
from numpy.typing import ArrayLike

from bmlib.checks import Floats, as_count
from bmlib.interval import Interval
from bmlib.methods.batches.batching import form_batches
from bmlib.methods.independent.replications import mean_interval
from bmlib.series import SamplePath

Runs = Iterable[ArrayLike | SamplePath]


def welch_average(
    runs: Runs, *, window: int = 0, batch_size: float | None = None
) -> Floats:
    """Average the runs position by position, then smooth: the curve of Welch's plot.

    Parameters
    ----------
    runs
        Independent replications with the same start: the rows of a table, or a list of
        series or of paths. The curve is as long as the shortest allows.
    window
        Each point is averaged with this many on either side, or as many as fit on its
        left. The last `window` points are dropped. With 0 it is the ensemble average.
    batch_size
        First average each run over batches of this size. Paths need it, as a time.

    Returns
    -------
    ndarray
        The curve, with a point for each observation or batch. Plot it, and end the warm-up
        where it levels off.

    References
    ----------
    Chapter 5 of the book.

    Welch (1983). The statistical analysis of simulation results.

    Examples
    --------
    >>> import bmlib
    >>> runs = [[0, 2, 4, 9], [2, 4, 12, 5]]
    >>> bmlib.welch_average(runs).tolist()
    [1.0, 3.0, 8.0, 7.0]
    >>> bmlib.welch_average(runs, window=1).tolist()
    [1.0, 4.0, 6.0]
    """
    runs, w = as_runs(runs, at_least=1), as_count(window, "window", at_least=0)
    if batch_size is None and isinstance(runs[0], SamplePath):
        raise ValueError("Paths need a batch_size: the length of time for each point.")
    size = 1 if batch_size is None else batch_size
    batched = [means for means, _ in _batch_each(runs, None, size, 0)]
    n = min(means.size for means in batched)
    ensemble: Floats = np.mean([means[:n] for means in batched], axis=0)
    if w == 0:
        return ensemble
    if n <= 2 * w:
        raise ValueError(f"window={w} needs {2 * w + 1} points, but the runs give {n}.")
    level = ensemble[-1]  # running totals of deviations lose fewer digits
    totals = np.append(0, np.cumsum(ensemble - level))
    centre = np.arange(n - w)
    reach = np.minimum(centre, w)
    sums = totals[centre + reach + 1] - totals[centre - reach]
    return np.asarray(level + sums / (2 * reach + 1))


def replication_deletion_interval(
    runs: Runs, *, warmup: float = 0, confidence_level: float = 0.95
) -> Interval:
    """Delete a warm-up from each run, average the rest, and form the t interval.

    With R runs it is Ȳ ± t·S/√R, where Ȳ and S are the mean and standard deviation of the
    runs' averages, and t has R − 1 degrees of freedom.

    Parameters
    ----------
    runs
        At least two independent replications: the rows of a table, or a list of series or
        of paths. They may differ in length, and count equally.
    warmup
        How much to delete from every run: observations, or time for paths. Choose it from
        pilot runs. Cutting each run by its own `mser` biases a queue's mean.
    confidence_level
        The coverage wanted, 1 − α.

    Returns
    -------
    Interval
        For the steady-state mean. Its `n` counts the observations kept in all the runs.

    Warns
    -----
    Interval.warnings
        If all the averages are equal, so that the interval has no width.

    References
    ----------
    Chapter 5 of the book.

    Banks, Carson, Nelson and Nicol. *Discrete-Event System Simulation*.

    Examples
    --------
    >>> import bmlib
    >>> runs = [[0, 4, 6], [0, 5, 7], [0, 3, 5]]
    >>> print(bmlib.replication_deletion_interval(runs, warmup=1))
    5.0 ± 2.5 (95%, replication-deletion, n = 6)
    """
    if np.ndim(warmup):
        raise ValueError(
            "warmup must be one number for all the runs, since a cut chosen from a run's "
            "own data can bias its mean. Choose it from welch_average of some pilot runs."
        )
    kept = _batch_each(as_runs(runs, at_least=2), 1, None, warmup)
    averages = [means[0] for means, _ in kept]
    interval = mean_interval(averages, confidence_level=confidence_level)
    return replace(interval, n=sum(n for _, n in kept), method="replication-deletion")


def as_runs(runs: Runs, *, at_least: int) -> list[ArrayLike | SamplePath]:
    """Check that `runs` is several series or several paths. Internal."""
    if hasattr(runs, "columns"):
        raise ValueError(
            "runs is a DataFrame, whose runs could be its rows or its columns; pass "
            "runs.to_numpy() for rows, or runs.to_numpy().T for columns."
        )
    if isinstance(runs, Mapping):
        raise ValueError("runs is a dict; pass list(runs.values()).")
    listed = list(runs) if isinstance(runs, Iterable) else [0]
    if any(np.isscalar(run) for run in listed):
        raise ValueError("runs is one series, but must be a list or table of several.")
    if len(listed) < at_least:
        raise ValueError(f"runs has {len(listed)}; at least {at_least} are needed.")
    if len({isinstance(run, SamplePath) for run in listed}) > 1:
        raise ValueError("runs mixes paths with plain series; pass one kind.")
    return listed


def _batch_each(
    runs: list[ArrayLike | SamplePath],
    batches: int | None,
    batch_size: float | None,
    warmup: float,
) -> list[tuple[Floats, int]]:
    batched = []
    for position, run in enumerate(runs):
        try:
            batched.append(form_batches(run, batches, batch_size, warmup, fewest=1))
        except ValueError as error:
            raise ValueError(f"In runs[{position}]: {error}") from None
    return batched
