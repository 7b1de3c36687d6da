"""Willink's adjustment of the t interval for skewed data (chapter 13)."""

import math
from dataclasses import replace

import numpy as np
from numpy.typing import ArrayLike

from bmlib.checks import Floats, as_series
from bmlib.interval import Interval
from bmlib.methods.critical_values import t_critical
from bmlib.methods.independent.replications import mean_interval
from bmlib.moments import average, sample_std, scaled


def skew_adjusted_interval(x: ArrayLike, *, confidence_level: float = 0.95) -> Interval:
    """A confidence interval for the mean of independent, skewed observations.

    It is [X̄ − G(t)·se, X̄ − G(−t)·se], where G(ζ) = (∛(1 + 6β(ζ − β)) − 1)/(2β) and β is
    the sample skewness divided by 6√n. It reaches further on the side of the long tail.

    Parameters
    ----------
    x
        At least three independent observations, such as one result from each replication.
    confidence_level
        The intended probability that the interval holds the true mean.

    Returns
    -------
    Interval
        Its estimate is the mean of `x`. It is lopsided, so report both ends.

    Warns
    -----
    Interval.warnings
        Nothing is raised. The result says if the observations are all equal.

    References
    ----------
    Chapter 13 of the book.

    Willink, R. (2005). A confidence interval and test for the mean of an asymmetric
    distribution.

    Examples
    --------
    >>> import bmlib
    >>> print(bmlib.skew_adjusted_interval([1, 1, 2, 2, 3, 4, 6, 13]))
    4.0 [1.8, 15.5] (95%, skew-adjusted t, n = 8)
    """
    x = as_series(x, at_least=3)
    plain = mean_interval(x, confidence_level=confidence_level)
    standard_error = sample_std(x) / math.sqrt(x.size)
    below, above = reaches(t_critical(confidence_level, x.size - 1), skewness_of_mean(x))
    low, high = (
        plain.estimate - below * standard_error,
        plain.estimate + above * standard_error,
    )
    return replace(plain, low=low, high=high, method="skew-adjusted t")


def skewness_of_mean(x: Floats) -> float:
    """The estimated skewness of the mean of `x`: that of one value, over √n. Internal."""
    deviations, scale = scaled(x - average(x))
    n = x.size
    if scale == 0 or n < 3:
        return 0.0
    third_moment = n * np.sum(deviations**3) / ((n - 1) * (n - 2))
    return float(third_moment / deviations.std(ddof=1) ** 3 / math.sqrt(n))


def reaches(t: float, skewness: float) -> tuple[float, float]:
    """G(t) and −G(−t): how many standard errors to go below and above. Internal."""
    beta = skewness / 6

    def g(zeta: float) -> float:
        # (r − 1)/(2β) rewritten with r³ − 1 = (r − 1)(r² + r + 1), so that β may be 0.
        root = math.cbrt(1 + 6 * beta * (zeta - beta))
        return 3 * (zeta - beta) / (root**2 + root + 1)

    return g(t), -g(-t)
