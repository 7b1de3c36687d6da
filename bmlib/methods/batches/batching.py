"""The method of batch means (chapter 6)."""

import math
from dataclasses import replace

import numpy as np
import scipy  # which loads its slow subpackages only when they are used
from numpy.typing import ArrayLike

from bmlib.checks import Floats, as_count, as_positive, as_real, as_series, block_sums
from bmlib.interval import Interval
from bmlib.methods.independent.replications import mean_interval
from bmlib.methods.variance.correlation import ROUNDING, as_autocorrelations
from bmlib.series import SamplePath, time_averages

EQUAL_BATCH_MEANS = (
    "All the batch means are equal, so the interval has no width. The output may be "
    "constant or periodic, or something rare may not have happened yet."
)


def batch_means(
    x: ArrayLike | SamplePath,
    *,
    batches: int | None = None,
    batch_size: float | None = None,
    warmup: float = 0,
) -> Floats:
    """Cut one run into consecutive batches and average each.

    Parameters
    ----------
    x
        Observations in the order they were made, or a `SamplePath`.
    batches, batch_size
        The number of batches k, or their size b: give exactly one. The tail that fills no
        batch is left out.
    warmup
        How much to delete first. Like `batch_size`, it counts observations, or is a
        length of time for a `SamplePath`.

    Returns
    -------
    ndarray
        The k batch means, in order. For a path, each is a time average.

    References
    ----------
    Chapter 6 of the book.

    Leemis and Park. *Discrete-Event Simulation: A First Course*.

    Examples
    --------
    >>> import bmlib
    >>> bmlib.batch_means([1, 3, 5, 7, 9, 11, 100], batch_size=2).tolist()
    [2.0, 6.0, 10.0]
    >>> path = bmlib.SamplePath([0, 6, 7], [0, 2, 1], end=10)
    >>> bmlib.batch_means(path, batches=2).tolist()
    [0.0, 1.0]
    """
    return form_batches(x, batches, batch_size, warmup, fewest=1)[0]


def batch_means_interval(
    x: ArrayLike | SamplePath,
    *,
    batches: int | None = None,
    batch_size: float | None = None,
    warmup: float = 0,
    confidence_level: float = 0.95,
) -> Interval:
    """The interval Ȳ ± t·S/√k from k batch means, for a steady-state mean.

    Ȳ and S are the mean and standard deviation of the batch means, and t has k − 1 degrees
    of freedom. This treats the batch means as independent and normal, which needs batches
    far longer than the correlation time.

    Parameters
    ----------
    x
        Observations in the order they were made, or a `SamplePath`.
    batches, batch_size
        The number of batches k, or their size b: give exactly one. The tail that fills no
        batch is left out.
    warmup
        How much to delete first. Like `batch_size`, it counts observations, or is a length
        of time for a `SamplePath`.
    confidence_level
        The coverage wanted, 1 − α.

    Returns
    -------
    Interval
        Its `n` counts the observations (for a path, the events) that fell in a batch.

    Warns
    -----
    Interval.warnings
        If all the batch means are equal. It does not check that the batches are long
        enough.

    References
    ----------
    Chapter 6 of the book.

    Leemis and Park. *Discrete-Event Simulation: A First Course*.

    Schmeiser (1982). Batch size effects in the analysis of simulation output.

    Examples
    --------
    >>> import bmlib
    >>> delays = [2, 4, 5, 3, 1, 3, 6, 4]
    >>> print(bmlib.batch_means_interval(delays, batches=4))
    3.5 ± 2.1 (95%, batch means, n = 8)
    """
    means, used = form_batches(x, batches, batch_size, warmup, fewest=2)
    interval = mean_interval(means, confidence_level=confidence_level)
    warnings = (EQUAL_BATCH_MEANS,) if interval.warnings else ()
    return replace(interval, n=used, method="batch means", warnings=warnings)


def batch_means_autocorrelation(rho: ArrayLike, *, batch_size: int) -> Floats:
    """The exact autocorrelations of batch means, from those of the observations.

    Means of batches m apart have covariance ``(γ₀/b)·Σ (1 − |j|/b)·ρ(mb + j)``, summed over
    ``|j| < b``.

    Parameters
    ----------
    rho
        The true autocorrelations of n observations, at lags 0, …, n − 1.
    batch_size
        The number of observations in a batch, b.

    Returns
    -------
    ndarray
        The autocorrelations of the k = ⌊n/b⌋ batch means, at lags 0, …, k − 1.

    References
    ----------
    Chapter 6 of the book.

    Examples
    --------
    >>> import bmlib
    >>> rho = [1, 0.5, 0.25, 0.125]
    >>> bmlib.batch_means_autocorrelation(rho, batch_size=2).round(6).tolist()
    [1.0, 0.375]
    """
    b = as_count(batch_size, "batch_size")
    rho = as_autocorrelations(rho, at_least=b)
    triangle = 1 - np.abs(np.arange(1 - b, b)) / b
    from_negative_lags = np.concatenate([rho[b - 1 : 0 : -1], rho])
    covariances = scipy.signal.convolve(from_negative_lags, triangle, mode="valid")[::b]
    if covariances[0] <= ROUNDING:
        raise ValueError(
            f"With these autocorrelations a mean of {b} observations does not vary, so "
            "it has no correlation with anything; try another batch_size."
        )
    return np.asarray(covariances / covariances[0])


def form_batches(
    x: ArrayLike | SamplePath,
    batches: int | None,
    batch_size: float | None,
    warmup: float,
    *,
    fewest: int,
) -> tuple[Floats, int]:
    """At least `fewest` batch means, and how many observations they used. Internal."""
    if (batches is None) == (batch_size is None):
        raise ValueError("Give exactly one of batches and batch_size, such as batches=20.")
    if batches is not None:
        batches = as_count(batches, "batches", at_least=fewest)
    if isinstance(x, SamplePath):
        return _batches_of_time(x, batches, batch_size, warmup, fewest)
    return _batches_of_observations(x, batches, batch_size, warmup, fewest)


def _batches_of_observations(
    x: ArrayLike, batches: int | None, batch_size: float | None, warmup: float, fewest: int
) -> tuple[Floats, int]:
    d = as_count(warmup, "warmup", at_least=0)
    if batches is not None:
        x = as_series(x, at_least=d + batches, check_finite=False)
        k, b = batches, (x.size - d) // batches
    else:
        b = as_count(batch_size, "batch_size")
        x = as_series(x, at_least=d + fewest * b, check_finite=False)
        k = (x.size - d) // b
    means = block_sums(x, np.arange(d, x.size, b))[:k] / b
    if means.min() == means.max():  # rounding must not move a constant series' mean
        used = x[d : d + k * b]
        means = np.clip(means, used.min(), used.max())
    return means, k * b


def _batches_of_time(
    path: SamplePath,
    batches: int | None,
    batch_size: float | None,
    warmup: float,
    fewest: int,
) -> tuple[Floats, int]:
    start = path.start + as_real(warmup, "warmup", at_least=0)
    if start >= path.end:
        raise ValueError(
            f"warmup={warmup} deletes the whole path, which lasts {path.duration:g}; "
            "delete less or run for longer."
        )
    end = path.end
    if batches is None:
        length = as_positive(batch_size, "batch_size")
        # In floating point 0.3/0.1 is just under 3, which must still make three batches.
        batches = math.floor(
            (end - start + 4 * math.ulp(end) + 4 * math.ulp(start)) / length
        )
        if batches < fewest:
            raise ValueError(
                f"The path lasts {end - start:g} after warm-up; at least "
                f"{fewest * length:g} is needed for {fewest} batches of {length:g}."
            )
        end = min(start + batches * length, end)
    edges = np.linspace(start, end, batches + 1)
    if not np.all(np.diff(edges) > 0):
        raise ValueError("The batches are shorter than the clock can tell; use fewer.")
    return time_averages(path, edges), path.between(start, end).times.size
