"""Arena's automatic batching (chapter 8).

On the three runs in Rossetti's book this gives Arena's averages, and its half-widths to
within 0.5%; the difference is that our t is exact. Those long runs do not test the level
of the one-sided test, which we take to be 0.05, or the thresholds for Insufficient.
"""

import math
from dataclasses import dataclass
from typing import Literal

import numpy as np
from numpy.typing import ArrayLike

from bmlib.checks import Floats, as_probability, as_real, as_series
from bmlib.interval import Interval
from bmlib.methods.batches.batch_size import Lag1Test, lag1_test
from bmlib.methods.batches.streaming import DoublingBatches
from bmlib.methods.critical_values import t_interval
from bmlib.moments import sample_std
from bmlib.series import SamplePath

FEWEST_BATCHES = 20
FEWEST_OBSERVATIONS = 320  # or changes of a time-persistent variable
SHORTEST_TIME = 5.0

Status = Literal["ok", "insufficient", "correlated"]


@dataclass(frozen=True)
class ArenaReport:
    """The state of an `ArenaBatcher`, with the Arena function that each field mirrors.

    Attributes
    ----------
    status
        "ok", "insufficient" or "correlated".
    batches
        The number of full batches (TNUMBAT, DNUMBAT).
    batch_size
        Observations (TBATSIZ) or time (DBATSIZ) in each.
    leftover
        Observations or time in the batch still being filled.
    n
        The number of observations, or of changes of level.
    mean
        The mean of all the data, leftover included; None if there is none.
    test
        The lag-1 test of the batch means; None while the data is insufficient.
    interval
        `mean`, plus or minus the half-width from the full batches; None unless the
        status is "ok".

    Examples
    --------
    >>> import bmlib
    >>> batcher = bmlib.ArenaBatcher()
    >>> batcher.extend(range(100))
    >>> report = batcher.report()
    >>> report.status, report.batches, report.leftover, report.mean
    ('insufficient', 6, 4, 49.5)
    """

    status: Status
    batches: int
    batch_size: float
    leftover: float
    n: int
    mean: float | None
    test: Lag1Test | None
    interval: Interval | None

    @property
    def half_width(self) -> float:
        """THALF or DHALF. It is infinite unless "ok", so no stopping test passes then."""
        return np.inf if self.interval is None else self.interval.half_width

    def __str__(self) -> str:
        verdict = self.interval.brief() if self.interval else self.status.capitalize()
        return f"{verdict} ({self.batches} batches of {self.batch_size:,.12g})"


class ArenaBatcher:
    """Collects one statistic as a run goes, in 20 to 39 batches and constant memory.

    Give it observations (a tally), or times and levels (time-persistent data), in pieces
    of any size. As in Arena, the interval is centred on the mean of all the data, and its
    half-width comes from the full batches.

    References
    ----------
    Chapter 8 of the book.

    Rossetti. *Simulation Modeling and Arena*.

    Examples
    --------
    >>> import bmlib
    >>> batcher = bmlib.ArenaBatcher()
    >>> batcher.extend(range(319))
    >>> print(batcher.report())
    Insufficient (19 batches of 16)
    >>> batcher.add(319)
    >>> print(batcher.report())
    Correlated (20 batches of 16)
    """

    def __init__(self) -> None:
        self._batches = arena_batches()

    def add(self, value: float, *, time: float | None = None) -> None:
        """Record one observation, or one change of level.

        Parameters
        ----------
        value
            The observation, or the new level.
        time
            For time-persistent data, when the level became `value`. To bring a level up to
            date before a report, add it again at the current time.

        Examples
        --------
        >>> import bmlib
        >>> batcher = bmlib.ArenaBatcher()
        >>> batcher.add(2, time=0)
        >>> batcher.add(0, time=1)
        >>> batcher.add(0, time=4)
        >>> batcher.report().mean
        0.5
        """
        if time is None:
            self._batches.add(value)
        else:
            time = as_real(time, "time")
            self._batches.follow(np.array([time]), as_series([value], "value"), time)

    def extend(self, values: ArrayLike | SamplePath) -> None:
        """Record many observations at once, or the next stretch of a path.

        Parameters
        ----------
        values
            Observations in order, or a `SamplePath` that carries on from the last one.

        Examples
        --------
        >>> import bmlib
        >>> batcher = bmlib.ArenaBatcher()
        >>> batcher.extend(range(32))
        >>> batcher.batch_means.tolist()
        [7.5, 23.5]
        """
        self._batches.extend(values)

    @property
    def batch_means(self) -> Floats:
        """The means of the full batches."""
        return self._batches.means

    def report(self, *, confidence_level: float = 0.95) -> ArenaReport:
        """What Arena would print now. Collection can go on afterwards.

        Parameters
        ----------
        confidence_level
            The coverage wanted, 1 − α.

        Returns
        -------
        ArenaReport
            Its `status` is "insufficient", "correlated" or "ok". Only with "ok" does it
            have an `interval`.

        Examples
        --------
        >>> import bmlib
        >>> batcher = bmlib.ArenaBatcher()
        >>> batcher.extend(bmlib.arena_mm1(1, 1 / 0.7, duration=10_000).delays)
        >>> print(batcher.report())
        1.85 ± 0.37 (38 batches of 256)
        """
        return arena_report(
            self._batches, as_probability(confidence_level, "confidence_level")
        )


def arena_batches() -> DoublingBatches:
    """Empty batches, sized so that the twentieth fills as the data becomes enough."""
    first_size = FEWEST_OBSERVATIONS // FEWEST_BATCHES
    return DoublingBatches(FEWEST_BATCHES, first_size, SHORTEST_TIME / FEWEST_BATCHES)


def arena_report(run: DoublingBatches, confidence_level: float) -> ArenaReport:
    """Apply Arena's two checks to the batches. Internal."""
    k, b, means = run.batches, run.batch_size, run.means
    status: Status = "insufficient"
    test = interval = None
    if k >= FEWEST_BATCHES and run.n >= FEWEST_OBSERVATIONS:
        test = lag1_test(means)
        status = "correlated" if test.correlated else "ok"
    if status == "ok":
        # The open batch counts towards the centre, but not towards the spread.
        error = sample_std(means) / math.sqrt(k)
        interval = t_interval(
            run.mean, error, k - 1, confidence_level, run.n, "Arena's batch means"
        )
    mean = run.mean if run.amount else None
    return ArenaReport(
        status, k, b, max(run.amount - k * b, 0), run.n, mean, test, interval
    )
