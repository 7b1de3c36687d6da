"""Drawings that recur throughout the book. Each draws on axes that the caller made."""

from collections.abc import Iterable
from typing import Any

import numpy as np
from matplotlib.axes import Axes
from numpy.typing import ArrayLike

from bmlib.coverage import Coverage
from bmlib.interval import Interval
from bmlib.series import SamplePath
from bmlib.widgets.figures import Colour

PROMISE = "_promise"  # a leading underscore keeps a line out of the legend


def draw_path(ax: Axes, path: SamplePath, **style: Any) -> None:
    """Draw a sample path as the step function it is.

    Parameters
    ----------
    ax
        The matplotlib axes to draw on.
    path
        A `SamplePath`.
    **style
        Passed to `Axes.step`, such as ``label="waiting"``.

    Examples
    --------
    >>> import bmlib
    >>> from bmlib.widgets import draw_path, figure
    >>> fig, ax = figure("The queue jumps to two, and then falls to one.")
    >>> draw_path(ax, bmlib.SamplePath([0, 6, 7], [0, 2, 1], end=10))
    """
    times, values = np.append(path.times, path.end), np.append(path.values, path.values[-1])
    ax.step(times, values, where="post", **{"color": Colour.DATA, "lw": 1, **style})


def draw_intervals(ax: Axes, intervals: Iterable[Interval], truth: float) -> None:
    """Draw intervals side by side against the truth; a miss has a cross for its centre.

    Parameters
    ----------
    ax
        The matplotlib axes to draw on.
    intervals
        An `Interval` from each study.
    truth
        The value that they should cover.

    Examples
    --------
    >>> import bmlib
    >>> from bmlib.widgets import draw_intervals, figure
    >>> fig, ax = figure("Two intervals, of which the second misses.")
    >>> draw_intervals(ax, [bmlib.Interval(5, 4, 6), bmlib.Interval(2, 1, 3)], 4.5)
    >>> ax.get_title(loc="left")
    '1 of 2 cover'
    """
    ends = np.array([(i.low, i.estimate, i.high) for i in intervals])
    low, estimate, high = ends.T
    number = np.arange(1, len(ends) + 1)
    covers = (low <= truth) & (truth <= high)
    for chosen, colour, marker in (covers, Colour.DATA, "."), (~covers, Colour.MISS, "x"):
        ax.vlines(number[chosen], low[chosen], high[chosen], color=colour, lw=1.4)
        ax.plot(number[chosen], estimate[chosen], marker, color=colour, ms=4.5)
    ax.axhline(truth, color=Colour.TRUTH, lw=1, ls="--")
    ax.set_title(f"{covers.sum()} of {covers.size} cover")
    _mark_off_scale(ax, number, estimate)


def _mark_off_scale(ax: Axes, x: np.ndarray, y: np.ndarray) -> None:
    """Put an arrowhead at the edge for each point beyond it, as the limits change."""
    style: dict[str, Any] = {"color": Colour.TRUTH, "clip_on": False, "in_layout": False}
    [below], [above] = ax.plot([], [], "v", **style), ax.plot([], [], "^", **style)

    def mark(ax: Axes) -> None:
        bottom, top = ax.get_ylim()
        for line, beyond, edge in (below, y < bottom, bottom), (above, y > top, top):
            line.set_data(x[beyond], np.full(beyond.sum(), edge))

    mark(ax)
    ax.callbacks.connect("ylim_changed", mark)


def draw_coverage(
    ax: Axes,
    x: ArrayLike,
    results: Iterable[Coverage],
    *,
    promised: float = 0.95,
    **style: Any,
) -> None:
    """Draw measured coverage against `x`, with error bars and a line at the promise.

    Parameters
    ----------
    ax
        The matplotlib axes to draw on.
    x
        The setting of each experiment, such as its run length.
    results
        A `Coverage` for each value of `x`.
    promised
        The height of the dashed line.
    **style
        Passed to `Axes.errorbar`, such as ``label="batch means"``.

    Examples
    --------
    >>> import bmlib
    >>> from bmlib.widgets import draw_coverage, figure
    >>> result = bmlib.coverage_experiment(
    ...     lambda rng: rng.normal(size=10), bmlib.mean_interval, truth=0, rng=1
    ... )
    >>> fig, ax = figure("The coverage of the t interval from ten values.")
    >>> draw_coverage(ax, [10], [result])
    """
    coverages = [result.coverage for result in results]
    low, estimate, high = np.array([(c.low, c.estimate, c.high) for c in coverages]).T
    style = {"color": Colour.DATA, "marker": "o", "ms": 4, "capsize": 2, **style}
    ax.errorbar(x, estimate, [estimate - low, high - estimate], **style)
    if all(line.get_label() != PROMISE for line in ax.lines):
        ax.axhline(promised, color=Colour.TRUTH, lw=1, ls="--", label=PROMISE)
    ax.set_ylabel("coverage")
