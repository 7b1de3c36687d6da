"""Time-persistent data: a quantity that holds its value until the next event."""

import numpy as np
from numpy.typing import ArrayLike

from bmlib.checks import FUZZ, Floats, as_probability, as_real, as_series
from bmlib.moments import scaled


class SamplePath:
    """A step function of time, such as a queue's length.

    The path equals ``values[i]`` from ``times[i]`` until ``times[i + 1]``, and the last
    value until `end`. Equal times are allowed: all but the last of them last no time.

    Parameters
    ----------
    times, values
        When the quantity changed, in order, and what it changed to.
    end
        When observation stopped. By default the last of `times`, so that the last value
        gets no weight.

    References
    ----------
    Chapter 1 of the book.

    Examples
    --------
    Nobody waits for 6 minutes, then two people for 1 minute, then one for 3:

    >>> import bmlib
    >>> path = bmlib.SamplePath([0, 6, 7], [0, 2, 1], end=10)
    >>> path.mean()
    0.5
    """

    def __init__(
        self, times: ArrayLike, values: ArrayLike, *, end: float | None = None
    ) -> None:
        self._times = _frozen_copy(as_series(times, "times"))
        self._values = _frozen_copy(as_series(values, "values"))
        if self._times.size != self._values.size:
            raise ValueError(
                f"There are {self._times.size} times but {self._values.size} values; "
                "give one value for each time."
            )
        backwards = np.flatnonzero(np.diff(self._times) < 0)
        if backwards.size:
            i = backwards[0] + 1
            raise ValueError(
                f"Time runs backwards at position {i}, from {self._times[i - 1]} to "
                f"{self._times[i]}; sort the events, or make one path per replication."
            )
        last = float(self._times[-1])
        self._end = last if end is None else as_real(end, "end")
        if self._end < last:
            raise ValueError(
                f"end={end} is before the last event, at {last}; "
                "to shorten a path, use .between(start, end)."
            )
        if self.duration == 0:
            raise ValueError("The path lasts no time; give an end after its first event.")

    @property
    def times(self) -> Floats:
        """The event times (read-only)."""
        return self._times

    @property
    def values(self) -> Floats:
        """The value that began at each event (read-only)."""
        return self._values

    @property
    def start(self) -> float:
        """When observation began."""
        return float(self._times[0])

    @property
    def end(self) -> float:
        """When observation stopped."""
        return self._end

    @property
    def duration(self) -> float:
        """The length of time observed, T."""
        return self.end - self.start

    def mean(self) -> float:
        """The time average, in which each value counts for as long as it lasts.

        Returns
        -------
        float
            (1/T) ∫ X(t) dt, where T is the `duration`.

        Examples
        --------
        >>> import bmlib
        >>> bmlib.SamplePath([0, 9], [0, 10], end=10).mean()
        1.0
        """
        return float(time_averages(self, np.array([self.start, self.end]))[0])

    def std(self) -> float:
        """How much the path moves. That is not how accurate its mean is.

        Returns
        -------
        float
            The square root of (1/T) ∫ (X(t) − mean)² dt.

        Examples
        --------
        >>> import bmlib
        >>> bmlib.SamplePath([0, 5], [1, 3], end=10).std()
        1.0
        """
        held = holding_times(self)
        deviations, scale = scaled(self.values[held > 0] - self.mean())
        return scale * float(np.sqrt(np.average(deviations**2, weights=held[held > 0])))

    def quantile(self, p: float) -> float:
        """A time-weighted quantile.

        Parameters
        ----------
        p
            A fraction of the time, strictly between 0 and 1.

        Returns
        -------
        float
            The lowest level that the path is at or below for that fraction of the time.

        Examples
        --------
        >>> import bmlib
        >>> bmlib.SamplePath([0, 6, 7], [0, 2, 1], end=10).quantile(0.8)
        1.0
        """
        p = as_probability(p, "p")
        order = np.argsort(self.values)
        time_below = holding_times(self)[order].cumsum() / self.duration
        return float(self.values[order[np.searchsorted(time_below, p * (1 - FUZZ))]])

    def between(self, start: float, end: float | None = None) -> "SamplePath":
        """A part of the path, such as what follows a warm-up.

        Parameters
        ----------
        start, end
            Two times within the path. By default, `end` is the path's own.

        Returns
        -------
        SamplePath
            That part, on the same clock.

        Examples
        --------
        >>> import bmlib
        >>> bmlib.SamplePath([0, 6, 7], [0, 2, 1], end=10).between(6)
        SamplePath(2 events from 6 to 10)
        """
        start = as_real(start, "start")
        end = self.end if end is None else as_real(end, "end")
        if not self.start <= start < end <= self.end:
            raise ValueError(
                f"Cannot take the part from {start:g} to {end:g}; choose a stretch of "
                f"time within the path, which runs from {self.start:g} to {self.end:g}."
            )
        first = np.searchsorted(self.times, start, side="left")
        if first == self.times.size or self.times[first] > start:
            first -= 1  # the value in force at `start` began earlier
        kept = slice(first, np.searchsorted(self.times, end, side="right"))
        return SamplePath(np.maximum(self.times[kept], start), self.values[kept], end=end)

    def __repr__(self) -> str:
        return f"SamplePath({self.times.size:,} events from {self.start:g} to {self.end:g})"


Run = Floats | SamplePath


def as_run(x: ArrayLike | SamplePath, name: str = "x", *, at_least: int) -> Run:
    """A path as it is, or else a checked series, which may share memory. Internal."""
    return x if isinstance(x, SamplePath) else as_series(x, name, at_least=at_least)


def values_of(run: Run) -> Floats:
    """The run's observations, or a path's value at each event. Internal."""
    return run.values if isinstance(run, SamplePath) else run


def holding_times(path: SamplePath) -> Floats:
    """How long each of the path's values lasts, which may be no time. Internal."""
    return np.diff(path.times, append=path.end)


def time_averages(path: SamplePath, edges: Floats) -> Floats:
    """The path's time average between each edge and the next. Internal."""
    # Add an event at every edge, so that no rectangle straddles two windows.
    places = np.searchsorted(path.times, edges, side="right")
    times = np.insert(path.times, places, edges)
    heights = np.insert(path.values, places, path.values[places - 1])
    at_edges = places + np.arange(edges.size)

    widths = np.diff(times[: at_edges[-1] + 1])
    heights = heights[: widths.size]
    areas = np.add.reduceat(heights * (widths / path.duration), at_edges[:-1])
    averages = areas / (np.diff(edges) / path.duration)

    # Rounding must not make a constant stretch look as if it varied.
    held = np.where(widths > 0, heights, np.nan)  # fmin and fmax skip NaN
    lowest, highest = (f.reduceat(held, at_edges[:-1]) for f in (np.fmin, np.fmax))
    return np.asarray(np.clip(averages, lowest, highest))


def as_observations(x: ArrayLike | SamplePath, *, at_least: int) -> tuple[Floats, float]:
    """Evenly spaced observations, and the time that each stands for. Internal.

    A path becomes its averages over equal slices of time, as many as it has events.
    """
    if not isinstance(x, SamplePath):
        return as_series(x, at_least=at_least), 1
    slices = max(x.times.size, at_least)
    return time_averages(x, np.linspace(x.start, x.end, slices + 1)), x.duration / slices


def _frozen_copy(values: Floats) -> Floats:
    copy = values.copy()
    copy.flags.writeable = False
    return copy
