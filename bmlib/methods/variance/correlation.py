"""Autocorrelation, and what it does to the mean and to S²/n (chapter 4).

Except for `autocorrelation`, these functions are exact theory. They take `rho`, the true
autocorrelations ρ₀ = 1, ρ₁, …, ρₙ₋₁ of a run of n observations, so its length says n.
"""

import math

import numpy as np
from numpy.typing import ArrayLike
from scipy import fft
from scipy.special import stdtr

from bmlib.checks import Floats, as_count, as_series
from bmlib.methods.critical_values import t_critical
from bmlib.moments import average, scaled

ROUNDING = 1e-9


def autocorrelation(x: ArrayLike, *, max_lag: int | None = None) -> Floats:
    """Estimate the autocorrelations of one run.

    The estimate at lag j is Σ(Xᵢ − X̄)(Xᵢ₊ⱼ − X̄) / Σ(Xᵢ − X̄)². It is biased towards less
    correlation than there is, badly so unless the run is many times the lag.

    Parameters
    ----------
    x
        Observations in the order they were made. They must not all be equal.
    max_lag
        The largest lag wanted; by default n − 1.

    Returns
    -------
    ndarray
        The estimates at lags 0, 1, …, `max_lag`. The first is always 1.

    References
    ----------
    Chapter 4 of the book.

    Examples
    --------
    >>> import bmlib
    >>> bmlib.autocorrelation([1, 2, 3, 4], max_lag=2).round(3).tolist()
    [1.0, 0.25, -0.3]
    """
    if max_lag is not None:
        max_lag = as_count(max_lag, "max_lag", at_least=0)
    x = as_series(x, at_least=max(2, (max_lag or 0) + 1))
    deviations, scale = scaled(x - average(x))
    if scale == 0:
        raise ValueError("x is constant, so it has no autocorrelation; use a longer run.")
    padded = fft.next_fast_len(2 * x.size - 1, real=True)  # so that no lag wraps around
    products = fft.irfft(np.abs(fft.rfft(deviations, padded)) ** 2, padded)[: x.size]
    return np.asarray(products[: None if max_lag is None else max_lag + 1] / products[0])


def variance_inflation(rho: ArrayLike) -> float:
    """The factor cₙ by which correlation multiplies the variance of a mean.

    Var(X̄) = cₙ·γ₀/n, where γ₀ is the variance of one observation, and
    cₙ = 1 + 2·Σ(1 − j/n)ρⱼ over the lags j from 1 to n − 1.

    Parameters
    ----------
    rho
        The true autocorrelations ρ₀ = 1, ρ₁, …, ρₙ₋₁. Its length is the run length n.

    Returns
    -------
    float
        cₙ, which is 1 for independent data. As n grows, it tends to the correlation time.

    References
    ----------
    Chapter 4 of the book.

    Banks, Carson, Nelson and Nicol. *Discrete-Event System Simulation*.

    Examples
    --------
    >>> import bmlib
    >>> bmlib.variance_inflation([1, 0.5, 0.25, 0.125])
    2.0625
    """
    rho = as_autocorrelations(rho)
    n = rho.size
    j = np.arange(1, n)
    inflation = 1 + 2 * float(np.sum((1 - j / n) * rho[1:]))
    if inflation < -ROUNDING:
        raise ValueError(
            "No process has these autocorrelations: they give the mean a negative "
            "variance. Check the formula they came from."
        )
    return min(max(inflation, 0.0), float(n))


def effective_sample_size(rho: ArrayLike) -> float:
    """How many independent observations would give the mean the same variance.

    Parameters
    ----------
    rho
        The true autocorrelations ρ₀ = 1, ρ₁, …, ρₙ₋₁. Its length is the run length n.

    Returns
    -------
    float
        n/cₙ, where cₙ is the `variance_inflation`.

    References
    ----------
    Chapter 4 of the book.

    Examples
    --------
    A run of 1,000 observations, with ρⱼ = 0.9ʲ:

    >>> import numpy as np
    >>> import bmlib
    >>> round(bmlib.effective_sample_size(0.9 ** np.arange(1000)))
    53
    """
    rho = as_autocorrelations(rho)
    inflation = variance_inflation(rho)
    return rho.size / inflation if inflation else math.inf


def bias_factor(rho: ArrayLike) -> float:
    """The factor B by which S²/n misjudges the variance of a mean.

    E[S²/n] = B·Var(X̄), with B = (n/cₙ − 1)/(n − 1), where cₙ is the `variance_inflation`.

    Parameters
    ----------
    rho
        The true autocorrelations ρ₀ = 1, ρ₁, …, ρₙ₋₁. Its length is the run length n.

    Returns
    -------
    float
        B. It is 1 for independent data, and below 1 when the naive interval is too narrow.

    References
    ----------
    Chapter 4 of the book.

    Banks, Carson, Nelson and Nicol. *Discrete-Event System Simulation*.

    Examples
    --------
    >>> import numpy as np
    >>> import bmlib
    >>> round(bmlib.bias_factor(0.9 ** np.arange(1000)), 3)
    0.052
    """
    rho = as_autocorrelations(rho, at_least=2)
    return (effective_sample_size(rho) - 1) / (rho.size - 1)


def predicted_coverage(rho: ArrayLike, *, confidence_level: float = 0.95) -> float:
    """Roughly how often the naive interval X̄ ± t·S/√n covers the mean.

    This allows for the bias of S²/n and nothing else. It is exact for independent normal
    data and in the limit of a long run, and otherwise an approximation.

    Parameters
    ----------
    rho
        The true autocorrelations ρ₀ = 1, ρ₁, …, ρₙ₋₁. Its length is the run length n.
    confidence_level
        The coverage that the naive interval promises.

    Returns
    -------
    float
        ``P(|T| ≤ t·√B)``, where B is the `bias_factor`, and T has Student's t distribution
        with n − 1 degrees of freedom.

    References
    ----------
    Chapter 4 of the book.

    Examples
    --------
    >>> import numpy as np
    >>> import bmlib
    >>> round(bmlib.predicted_coverage(0.9 ** np.arange(10_000)), 2)
    0.35
    """
    rho = as_autocorrelations(rho, at_least=2)
    degrees_of_freedom = rho.size - 1
    reach = t_critical(confidence_level, degrees_of_freedom) * math.sqrt(bias_factor(rho))
    return 2 * float(stdtr(degrees_of_freedom, reach)) - 1


def as_autocorrelations(rho: ArrayLike, *, at_least: int = 1) -> Floats:
    """Check that `rho` starts at lag 0 and holds correlations. Internal."""
    rho = as_series(rho, "rho", at_least=at_least)
    if abs(rho[0] - 1) > ROUNDING or np.abs(rho).max() > 1 + ROUNDING:
        raise ValueError(
            "rho must hold the autocorrelations at lags 0, 1, ..., n - 1: "
            "first 1, then values between -1 and 1."
        )
    return rho
