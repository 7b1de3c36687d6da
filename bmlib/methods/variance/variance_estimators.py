"""Other ways to estimate the variance parameter σ² from one run (chapter 11).

Each is centred on the mean of all of `x`, and takes at most n log n time. For a
`SamplePath`, sizes and lags are lengths of time.
"""

import math
from collections.abc import Callable

import numpy as np
from numpy.typing import ArrayLike
from scipy import fft, linalg

from bmlib.checks import FUZZ, Floats, as_count, as_positive, require_choice
from bmlib.interval import Interval
from bmlib.methods.critical_values import t_interval
from bmlib.moments import average, scaled
from bmlib.series import SamplePath, as_observations

Estimate = tuple[float, float]  # σ² and its degrees of freedom

WINDOWS: dict[str, Callable[[Floats], Floats]] = {
    "bartlett": lambda s: 1 - s,
    "parzen": lambda s: np.where(s < 0.5, 1 - 6 * s**2 + 6 * s**3, 2 * (1 - s) ** 3),
}


def overlapping_batch_means_interval(
    x: ArrayLike | SamplePath, *, batch_size: float, confidence_level: float = 0.95
) -> Interval:
    """Batch means with a batch starting at every observation.

    The variance parameter σ² is estimated by b·n/(n − b) times the average of (Yᵢ − X̄)²
    over all n − b + 1 batch means Yᵢ, with about 1.5·(n/b − 1) degrees of freedom.

    Parameters
    ----------
    x
        One run in steady state: observations in order, or a `SamplePath`.
    batch_size
        b, at most half the run: observations, or time for a path.
    confidence_level
        The coverage wanted, 1 − α.

    Returns
    -------
    Interval
        X̄ ± t·√(σ²/n), for the steady-state mean.

    Warns
    -----
    Interval.warnings
        If the interval has no width.

    References
    ----------
    Chapter 11 of the book.

    Meketon and Schmeiser (1984). Overlapping batch means: something for nothing?

    Examples
    --------
    >>> import bmlib
    >>> delays = [2, 4, 5, 3, 1, 3, 6, 4]
    >>> print(bmlib.overlapping_batch_means_interval(delays, batch_size=2))
    3.5 ± 1.8 (95%, overlapping batch means, n = 8)
    """
    values, b = _with_length(x, batch_size, "batch_size")
    name = "overlapping batch means"
    return _interval(
        x, values, lambda d: overlapping_estimate(d, b), confidence_level, name
    )


def overlapping_estimate(deviations: Floats, b: int) -> Estimate:
    """σ² from the deviations of a run from its mean. Internal."""
    n = deviations.size
    totals = np.append(0, deviations.cumsum())
    means = (totals[b:] - totals[:-b]) / b
    # The factor in b is 1.5 for long batches, and 1 at b = 1, where nothing overlaps.
    degrees_of_freedom = (n / b - 1) * 3 * b**2 / (2 * b**2 + 1)
    return b * n / (n - b) * float(np.mean(means**2)), degrees_of_freedom


def spectral_interval(
    x: ArrayLike | SamplePath,
    *,
    max_lag: float,
    window: str = "parzen",
    confidence_level: float = 0.95,
) -> Interval:
    """Add up the estimated autocovariances, with weights that fade to 0 at `max_lag`.

    With weights ``wⱼ = w(|j|/max_lag)``, the variance parameter σ² is estimated by
    ``Σwⱼγ̂ⱼ / (1 − Σ(1 − |j|/n)wⱼ/n)``, with n/Σwⱼ² degrees of freedom. The divisor allows
    for measuring from X̄, and makes the estimate unbiased for independent data.

    Parameters
    ----------
    x
        One run in steady state: observations in order, or a `SamplePath`.
    max_lag
        At most half the run: observations, or time for a path. For the degrees of freedom
        of ten batches, take about n/5 with "parzen" and n/6 with "bartlett".
    window
        The shape w of the weights: "parzen" (a bell) or "bartlett" (a triangle). Neither
        can give a negative estimate.
    confidence_level
        The coverage wanted, 1 − α.

    Returns
    -------
    Interval
        X̄ ± t·√(σ²/n), for the steady-state mean.

    Warns
    -----
    Interval.warnings
        If the interval has no width.

    References
    ----------
    Chapter 11 of the book.

    Flegal and Jones (2010). Batch means and spectral variance estimators in Markov chain
    Monte Carlo.

    Examples
    --------
    >>> import bmlib
    >>> delays = [2, 4, 5, 3, 1, 3, 6, 4]
    >>> print(bmlib.spectral_interval(delays, max_lag=2, window="bartlett"))
    3.5 ± 1.6 (95%, spectral, n = 8)
    """
    require_choice(window, "window", WINDOWS)
    values, lags = _with_length(x, max_lag, "max_lag")
    n, j = values.size, np.arange(1, lags)
    weights = WINDOWS[window](j / lags)
    centring = 1 - (1 + 2 * weights @ (1 - j / n)) / n

    def estimate(d: Floats) -> Estimate:
        gamma = autocovariances(d, lags - 1)
        windowed = gamma[0] + 2 * weights @ gamma[1:]
        return float(windowed / centring), float(n / (1 + 2 * weights @ weights))

    return _interval(x, values, estimate, confidence_level, "spectral")


def autoregressive_interval(
    x: ArrayLike | SamplePath, *, order: int | None = None, confidence_level: float = 0.95
) -> Interval:
    """Fit an autoregressive model to the run, and use that model's variance parameter.

    The model predicts each observation from the p before it, with coefficients φ₁, …, φₚ
    and error ε, so that σ² = Var(ε)/(1 − Σφ)². The fit is by the Yule–Walker equations.

    Parameters
    ----------
    x
        One run in steady state: observations in order, or a `SamplePath`.
    order
        The number of coefficients, p. By default Akaike's criterion chooses it, up to
        10·log₁₀ n.
    confidence_level
        The coverage wanted, 1 − α.

    Returns
    -------
    Interval
        X̄ ± t·√(σ²/n), for the steady-state mean.

    Warns
    -----
    Interval.warnings
        If the interval has no width.

    References
    ----------
    Chapter 11 of the book.

    Law (1983). Statistical analysis of simulation output data.

    Examples
    --------
    >>> import bmlib
    >>> run = bmlib.AR1(0.9, mean=10).sample(10_000, rng=1)
    >>> print(bmlib.autoregressive_interval(run))
    9.89 ± 0.19 (95%, autoregressive, n = 10,000)
    """
    if order is not None:
        order = as_count(order, "order", at_least=0)
    values, _ = as_observations(x, at_least=2 * (order or 1) + 2)
    n = values.size
    highest = min(int(10 * math.log10(n)), n // 4) if order is None else order

    def estimate(d: Floats) -> Estimate:
        gamma = autocovariances(d, highest)
        rho = gamma / gamma[0]
        # A trace of noise keeps the equations solvable when the run is a smooth curve.
        matrix = linalg.toeplitz(rho) + FUZZ * np.eye(rho.size)
        # Cholesky's diagonal holds Var(ε)/γ₀ for the fit of every order at once.
        noises = np.linalg.cholesky(matrix).diagonal() ** 2
        akaike = n * np.log(noises) + 2 * np.arange(highest + 1)
        p = int(np.argmin(akaike)) if order is None else order
        amplification = 1 / (1 - np.linalg.solve(matrix[:p, :p], rho[1 : p + 1]).sum())
        inflation = float(noises[p] * amplification**2)
        # The delta method: errors in Σφ and in the noise both carry into σ².
        spread = float(np.linalg.solve(matrix[:p, :p], np.ones(p)).sum())
        return float(gamma[0]) * inflation, max(n / (1 + 2 * spread * inflation), 1)

    return _interval(x, values, estimate, confidence_level, "autoregressive")


def standardized_series_interval(
    x: ArrayLike | SamplePath, *, batches: int, confidence_level: float = 0.95
) -> Interval:
    """Schruben's area estimator, pooled with the batch means of the same batches.

    The slope within each of the k batches gives one more degree of freedom, for 2k − 1
    in all, so a single batch will do.

    Parameters
    ----------
    x
        One run in steady state: observations in order, or a `SamplePath`.
    batches
        The number of batches, k.
    confidence_level
        The coverage wanted, 1 − α.

    Returns
    -------
    Interval
        X̄ ± t·√(σ²/n), for the steady-state mean, with the pooled estimate of σ².

    Warns
    -----
    Interval.warnings
        If the interval has no width.

    References
    ----------
    Chapter 11 of the book.

    Schruben (1983). Confidence interval estimation using standardized time series.

    Glynn and Iglehart (1990). Simulation output analysis using standardized time series.

    Examples
    --------
    >>> import bmlib
    >>> delays = [2, 4, 5, 3, 1, 3, 6, 4]
    >>> print(bmlib.standardized_series_interval(delays, batches=2))
    3.5 ± 1.8 (95%, standardized time series, n = 8)
    """
    k = as_count(batches, "batches")
    values, _ = as_observations(x, at_least=2 * k)
    b = values.size // k
    slope = np.arange(b) - (b - 1) / 2

    def estimate(d: Floats) -> Estimate:
        rows = d[: k * b].reshape(k, b)
        areas = np.sum((rows @ slope) ** 2) / (slope @ slope)
        between = b * k * rows.mean(axis=1).var()
        return float(areas + between) / (2 * k - 1), 2 * k - 1

    return _interval(x, values, estimate, confidence_level, "standardized time series")


def autocovariances(deviations: Floats, max_lag: int) -> Floats:
    """γ̂₀, …, γ̂_max_lag, with divisor n. Internal."""
    # Padding by max_lag is enough to keep the end of the run from meeting its start.
    size = fft.next_fast_len(deviations.size + max_lag, real=True)
    waves = fft.rfft(deviations, size)
    products = fft.irfft(waves.real**2 + waves.imag**2, size)
    return np.asarray(products[: max_lag + 1] / deviations.size)


def _with_length(x: ArrayLike | SamplePath, length: float, name: str) -> tuple[Floats, int]:
    """The observations, and `length` as a count that fits into them at least twice."""
    if not isinstance(x, SamplePath):
        count = as_count(length, name)
        return as_observations(x, at_least=2 * count)[0], count
    if as_positive(length, name) > x.duration / 2:
        raise ValueError(
            f"{name} must be at most half the path's duration, {x.duration:g}."
        )
    # With this many slices, rounding `length` to a whole number of them is harmless.
    values, unit = as_observations(x, at_least=1000)
    return values, max(1, round(length / unit))


def _interval(
    x: ArrayLike | SamplePath,
    values: Floats,
    estimate: Callable[[Floats], Estimate],
    confidence_level: float,
    name: str,
) -> Interval:
    """The t interval from `values`, which are `x` as evenly spaced observations."""
    mean = average(values)
    deviations, scale = scaled(values - mean)
    sigma_squared, degrees_of_freedom = estimate(deviations) if scale else (0, 1)
    standard_error = scale * math.sqrt(max(sigma_squared, 0) / values.size)
    n = x.times.size if isinstance(x, SamplePath) else values.size
    return t_interval(mean, standard_error, degrees_of_freedom, confidence_level, n, name)
