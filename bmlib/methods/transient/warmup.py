"""MSER: choosing how much of one run to delete (chapter 5)."""

import math
from dataclasses import dataclass, field
from functools import reduce

import numpy as np
from numpy.typing import ArrayLike
from scipy.special import fdtrc

from bmlib.checks import Floats
from bmlib.methods.batches.batching import batch_means, form_batches
from bmlib.moments import average, scaled
from bmlib.series import SamplePath, as_observations

FEWEST_BATCHES = 4
TREND_BATCHES, TREND_LEVEL = 12, 0.001
LATE_CUT_LEVEL = 0.015

TREND = (
    "The run still has a trend after the warm-up, so it shows no steady state. The system "
    "may be overloaded, or the run far too short."
)
STILL_SETTLING = (
    "The best cut lies in the second half of the run, so the run is too short to show a "
    "steady state, or has a trend and no steady state."
)
CONSTANT_TAIL = (
    "The run ends with a long constant stretch. Check that the model has not stopped or "
    "got stuck."
)


@dataclass(frozen=True)
class Warmup:
    """What `mser` found.

    Attributes
    ----------
    deleted
        How much to delete: a number of observations, or a length of time for a path.
    settled
        False if the run shows no steady state. Then no deletion makes its mean reliable.
    warnings
        Plain sentences that say why.
    cuts, scores
        Each cut that was considered, and the square root of its MSER statistic.

    Examples
    --------
    >>> import bmlib
    >>> bmlib.mser([50, 40, 30, 20, 10] + [1, 2] * 20)
    Warmup(deleted=5, settled=True, warnings=())
    """

    deleted: float
    settled: bool
    warnings: tuple[str, ...]
    cuts: Floats = field(repr=False, compare=False)
    scores: Floats = field(repr=False, compare=False)


def mser(x: ArrayLike | SamplePath, *, batch_size: float | None = None) -> Warmup:
    """The marginal standard error rule: cut where what is left has the least S²/n.

    With k batch means, it minimises Σ(Yⱼ − Ȳ)²/(k − d)² over the batches j > d, for d up
    to k/2. It takes linear time.

    Parameters
    ----------
    x
        One run, or the `welch_average` of several.
    batch_size
        By default 5 observations (MSER-5), or for a path the time of about 5 events.

    Returns
    -------
    Warmup
        How much to delete, in `deleted`, and whether the run then `settled`.

    Warns
    -----
    Warmup.warnings
        If a trend remains, if the best cut lies in the second half of the run, or if the
        run ends with a long constant stretch.

    References
    ----------
    Chapter 5 of the book.

    White (1997). An effective truncation heuristic for bias reduction in simulation output.

    Hoad, Robinson and Davies (2010). Automating warm-up length estimation.

    Examples
    --------
    >>> import bmlib
    >>> run = [50, 40, 30, 20, 10] + [1, 2] * 20
    >>> bmlib.mser(run).deleted
    5
    """
    if batch_size is None:
        batch_size = 5
        if isinstance(x, SamplePath):
            batch_size = x.duration / max(x.times.size // 5, FEWEST_BATCHES)
    means, _ = form_batches(x, None, batch_size, 0, fewest=FEWEST_BATCHES)
    size = float(batch_size) if isinstance(x, SamplePath) else int(batch_size)

    # A constant tail has no error at all, and would lure the cut towards it.
    varying = np.flatnonzero(means != means[-1])
    k = int(varying[-1]) + 2 if varying.size else 1
    warnings = [CONSTANT_TAIL] if means.size - k > max(means.size / 10, 2) else []
    if k <= means.size / 2:  # the whole of the varying part is the warm-up
        k, d, settled = means.size, k - 1, True
        scores = _scores(means)[: k // 2 + 1]
    else:
        # The last few scores rest on too little data to mean anything.
        scores = _scores(means[:k])[: min(3 * k // 4, k - 2) + 1]
        d = int(np.argmin(scores[: k // 2 + 1]))
        has_trend = _has_trend(_stretch(x, d * size, k * size))
        settled = not (has_trend or _late_cut_is_better(scores, d, k))
        if not settled:
            warnings.insert(0, TREND if has_trend else STILL_SETTLING)
    cuts = np.arange(scores.size, dtype=np.float64) * size
    return Warmup(d * size, settled, tuple(warnings), cuts, scores)


def _scores(means: Floats) -> Floats:
    """√(Σ(Yⱼ − Ȳ)²)/(k − d) for every d, from running totals."""
    # Measure from the late part of the run and add from the end, so that a wild first
    # value spoils no score but its own.
    late = means[means.size // 2 :]
    level = average(late)
    scale = scaled(late - level)[1] or 1.0
    kept = np.arange(1, means.size + 1)
    with np.errstate(over="ignore", invalid="ignore"):
        y = (means[::-1] - level) / scale
        squares = np.cumsum(y**2) - np.cumsum(y) ** 2 / kept
        scores = scale * np.sqrt(np.maximum(squares, 0)) / kept
    return np.asarray(np.where(np.isnan(scores), np.inf, scores)[::-1])


def _late_cut_is_better(scores: Floats, d: int, k: int) -> bool:
    """Whether the least score is beyond the cut `d`, and lower by more than chance.

    A few batches at the end of a short run often lie close together by chance. So an F test
    asks whether the batches between the two cuts stray further than those after both.
    """
    late = int(scores.argmin())
    if late == d or not scores[late]:
        return late != d and k - late > FEWEST_BATCHES
    ratio = scores[d] / scores[late] * (k - d) / (k - late)  # of the sums of squares' roots
    between, after = late - d, k - late - 1
    f = (min(ratio, 1e100) ** 2 - 1) * after / between
    return bool(fdtrc(between, after, f) < LATE_CUT_LEVEL)


def _stretch(x: ArrayLike | SamplePath, start: float, end: float) -> Floats:
    observations, step = as_observations(x, at_least=FEWEST_BATCHES)
    return observations[int(start / step) : math.ceil(end / step)]


def _has_trend(x: Floats) -> bool:
    """Kendall's test on a few long batches, which MSER needs for a gentle slope."""
    coarse = batch_means(x, batches=min(TREND_BATCHES, x.size))
    if coarse.min() == coarse.max():
        return False
    changes = np.subtract.outer(coarse, coarse)[np.tril_indices(coarse.size, -1)]
    exceptions = min(np.sum(changes <= 0), np.sum(changes >= 0))
    return bool(
        2 * _inversion_probabilities(coarse.size)[: exceptions + 1].sum() < TREND_LEVEL
    )


def _inversion_probabilities(n: int) -> Floats:
    """The chance that 0, 1, 2, ... pairs of n shuffled values are out of order."""
    # The j-th value is below 0 to j − 1 of the earlier ones, each equally often. SciPy's
    # kendalltau does the same, but importing it would double the command's start-up time.
    return reduce(np.convolve, (np.full(j, 1 / j) for j in range(1, n + 1)))
