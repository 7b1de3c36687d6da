"""Akhavan-Niaki's weighted batch means (chapter 10)."""

import math
from collections.abc import Sequence

import numpy as np
from numpy.typing import ArrayLike
from scipy import linalg

from bmlib.checks import Floats, as_series, require_choice
from bmlib.interval import Interval
from bmlib.methods.batches.batching import EQUAL_BATCH_MEANS, form_batches
from bmlib.methods.critical_values import z_critical
from bmlib.methods.variance.correlation import autocorrelation
from bmlib.moments import average, sample_std
from bmlib.series import SamplePath

MOST_BATCHES = 2000  # the eigenvectors take time k³
ABOUT_ZERO = 1e-8


def weighted_batch_means_interval(
    x: ArrayLike | SamplePath,
    *,
    batches: int,
    signs: str | Sequence[int] = "positive",
    warmup: float = 0,
    confidence_level: float = 0.95,
) -> Interval:
    """The interval (W·Y ± z·√trace Σ)/ΣW, where W is the sum of Σ's unit eigenvectors.

    Y holds the k batch means, and Σ is the Toeplitz matrix of their autocovariances with
    divisor k. With many short batches it covers more often than ordinary batch means,
    but in chapter 10's trials an ordinary interval of the same width covers more often
    still, and its estimate is more accurate.

    Parameters
    ----------
    x
        Observations in the order they were made, or a `SamplePath`.
    batches
        The number of batches k, from 2 to 2,000.
    signs
        An eigenvector's sign is arbitrary, and the interval depends on it. "positive"
        makes each one's sum positive or, where that is zero, its first non-zero entry;
        this gives the narrowest interval, and the same one on every machine. A list of
        k values ±1 flips those vectors, in order of increasing eigenvalue; for random
        signs, pass `rng.choice([-1, 1], k)`. "solver" keeps whatever the linear algebra
        library returns, as Niaki probably did. With many batches, random or solver's
        signs cover more often than "positive", but ΣW can come near zero: the median
        half-width is two or three times as large, and its mean over runs never settles.
    warmup
        How much to delete first: observations, or time for a path.
    confidence_level
        The coverage wanted, 1 − α.

    Returns
    -------
    Interval
        For the steady-state mean. Its estimate is the weighted mean W·Y/ΣW.

    Warns
    -----
    Interval.warnings
        If all the batch means are equal, so that the interval has no width.

    References
    ----------
    Chapter 10 of the book.

    Akhavan-Niaki. Confidence interval estimation of the mean of stationary stochastic
    processes: a comparison of batch means and weighted batch means approach.

    Examples
    --------
    >>> import bmlib
    >>> delays = [2, 4, 5, 3, 1, 3, 6, 4]
    >>> print(bmlib.weighted_batch_means_interval(delays, batches=4))
    2.9 ± 1.7 (95%, weighted batch means, n = 8)
    """
    z, name = z_critical(confidence_level), "weighted batch means"
    means, used = form_batches(x, batches, None, warmup, fewest=2)
    k, mean = means.size, average(means)
    if k > MOST_BATCHES:
        raise ValueError(
            f"batches must be at most {MOST_BATCHES} for this method, not {k}."
        )
    flips = _as_flips(signs, k)
    if means.min() == means.max():
        return Interval(
            mean, mean, mean, confidence_level, used, name, (EQUAL_BATCH_MEANS,)
        )

    # Σ and the correlation matrix have the same eigenvectors.
    values, vectors = np.linalg.eigh(linalg.toeplitz(autocorrelation(means)))
    weights = vectors.sum(axis=1) if flips is None else _oriented(values, vectors) @ flips
    total = float(weights.sum())
    if abs(total) < 1e-6 * k:
        raise ValueError(
            "With these signs the weights add up to about zero, so the interval would be "
            "unbounded; use signs='positive'."
        )
    estimate = mean + float(weights @ (means - mean)) / total
    root_trace = sample_std(means) * math.sqrt(k - 1)  # trace Σ = Σ(Yⱼ − Ȳ)²
    half_width = z * root_trace / abs(total)
    low, high = estimate - half_width, estimate + half_width
    return Interval(estimate, low, high, confidence_level, used, name)


def _as_flips(signs: str | Sequence[int], k: int) -> Floats | None:
    if isinstance(signs, str):
        require_choice(signs, "signs", ["positive", "solver"])
        return np.ones(k) if signs == "positive" else None
    flips = as_series(signs, "signs")
    if flips.size != k or np.any(np.abs(flips) != 1):
        raise ValueError(f"signs must hold {k} values, one for each batch, each 1 or -1.")
    return flips


def _oriented(values: Floats, vectors: Floats) -> Floats:
    """The eigenvectors, as columns, with the solver's arbitrary choices undone."""
    k = values.size
    guides = np.vstack([np.ones(k), np.eye(k)])  # the sum, then each entry in turn
    alignments = guides @ vectors
    first = np.argmax(np.abs(alignments) > ABOUT_ZERO, axis=0)
    oriented: Floats = vectors * np.sign(alignments[first, np.arange(k)])

    # Equal eigenvalues leave a whole rotation open. The same guides settle that too.
    eigenspace = np.cumsum(np.diff(values, prepend=-np.inf) > ABOUT_ZERO)
    for shared in np.flatnonzero(np.bincount(eigenspace) > 1):
        columns = np.flatnonzero(eigenspace == shared)
        shadows = alignments[:, columns] @ vectors[:, columns].T
        for column in columns:  # Gram–Schmidt on the guides' shadows in the eigenspace
            lengths = np.linalg.norm(shadows, axis=1)
            chosen = np.argmax(lengths > ABOUT_ZERO)
            oriented[:, column] = shadows[chosen] / lengths[chosen]
            shadows -= np.outer(shadows @ oriented[:, column], oriented[:, column])
    return oriented
