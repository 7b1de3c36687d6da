"""Intervals from independent observations, such as replication averages (chapter 2)."""

import math

import numpy as np
from numpy.typing import ArrayLike

from bmlib.checks import FUZZ, as_count, as_positive, as_real, as_series, require_choice
from bmlib.interval import Interval
from bmlib.methods.critical_values import (
    NO_VARIATION,
    t_critical,
    t_interval,
    tail_probability,
    z_critical,
)
from bmlib.methods.independent.quantiles import order_statistics
from bmlib.moments import average, sample_std


def mean_interval(x: ArrayLike, *, confidence_level: float = 0.95) -> Interval:
    """The t confidence interval for a mean, X̄ ± t·S/√n.

    S is the sample standard deviation, and t has n − 1 degrees of freedom. The values must
    be independent. On successive observations of one run this is the naive interval, and is
    usually far too narrow.

    Parameters
    ----------
    x
        At least two independent values, such as one average from each replication.
    confidence_level
        The coverage wanted, 1 − α.

    Returns
    -------
    Interval
        The sample mean X̄, and the interval around it.

    Warns
    -----
    Interval.warnings
        If all the values are equal, so that the interval has no width.

    References
    ----------
    Chapter 2 of the book.

    Banks, Carson, Nelson and Nicol. *Discrete-Event System Simulation*.

    Examples
    --------
    >>> import bmlib
    >>> interval = bmlib.mean_interval([4.1, 3.6, 5.0, 4.4, 3.9])
    >>> print(interval)
    4.20 ± 0.66 (95%, t, n = 5)
    >>> round(interval.low, 2), round(interval.high, 2)
    (3.54, 4.86)
    """
    x = as_series(x, at_least=2)
    standard_error = sample_std(x) / math.sqrt(x.size)
    return t_interval(average(x), standard_error, x.size - 1, confidence_level, x.size, "t")


def prediction_interval(
    x: ArrayLike, *, method: str = "order", confidence_level: float = 0.95
) -> Interval:
    """An interval for the *next* independent observation, not for the mean.

    Parameters
    ----------
    x
        Independent observations from one distribution.
    method
        "order" runs from the r-th smallest to the r-th largest value, with
        r = ⌊(n + 1)·α/2⌋, and its estimate is the median. It holds for any distribution,
        and needs 39 values at 95%. "normal" is X̄ ± t·S·√(1 + 1/n), for normal data only.
    confidence_level
        The chance wanted, 1 − α, that the next observation falls inside.

    Returns
    -------
    Interval
        A range for one more observation. More data does not shrink it to a point.

    Warns
    -----
    Interval.warnings
        If there are too few values for "order", which makes the ends infinite, or if the
        interval has no width.

    References
    ----------
    Chapter 2 of the book.

    Banks, Carson, Nelson and Nicol. *Discrete-Event System Simulation*.

    Examples
    --------
    >>> import bmlib
    >>> print(bmlib.prediction_interval(range(1, 80)))
    40 ± 38 (95%, order-statistic prediction, n = 79)
    """
    require_choice(method, "method", ["order", "normal"])
    x = as_series(x, at_least=2)
    n = x.size
    if method == "normal":
        spread = sample_std(x) * math.sqrt(1 + 1 / n)
        return t_interval(
            average(x), spread, n - 1, confidence_level, n, "normal prediction"
        )

    tail = tail_probability(confidence_level) * (1 + FUZZ)
    r = math.floor((n + 1) * tail)
    low, high = order_statistics(x, [r, n + 1 - r])
    warnings: tuple[str, ...] = (NO_VARIATION,) if low == high else ()
    if r == 0:
        warnings = (
            f"{n} values are too few to bound the next one at this level; it takes "
            f"{math.ceil(1 / tail) - 1:,}. For normal data, use method='normal'.",
        )
    name = "order-statistic prediction"
    return Interval(float(np.median(x)), low, high, confidence_level, n, name, warnings)


def replications_needed(
    std: float,
    half_width: float,
    *,
    pilot: int | None = None,
    method: str = "t",
    confidence_level: float = 0.95,
) -> int:
    """The total number of replications, pilot included, for a stated half-width.

    Parameters
    ----------
    std
        The standard deviation S₀ of the pilot's replication averages.
    half_width
        The half-width wanted, ε. For a relative error e, pass ``|mean|·e/(1 + e)``.
    pilot
        The number of replications already made, R₀. The answer is never less.
    method
        "t" finds the least R with t·S₀/√R ≤ ε, where t has R − 1 degrees of freedom.
        "z" is the first guess (z·S₀/ε)². "ratio" is R₀·(h₀/ε)², where h₀ is the pilot's
        half-width; it is the largest, as it allows for the error in S₀.
    confidence_level
        The coverage wanted, 1 − α.

    Returns
    -------
    int
        The total R. Make R − R₀ more, and check the half-width again, since S₀ is only an
        estimate.

    References
    ----------
    Chapter 2 of the book.

    Banks, Carson, Nelson and Nicol. *Discrete-Event System Simulation*.

    Rossetti. *Simulation Modeling and Arena*.

    Examples
    --------
    >>> import bmlib
    >>> bmlib.replications_needed(std=0.072, half_width=0.04, pilot=4)
    15
    """
    require_choice(method, "method", ["t", "z", "ratio"])
    if method == "ratio" and pilot is None:
        raise ValueError("method='ratio' needs the pilot's size, such as pilot=10.")
    fewest = 2 if pilot is None else as_count(pilot, "pilot", at_least=2)
    ratio = as_real(std, "std", at_least=0) / as_positive(half_width, "half_width")
    if ratio > 1e7:
        raise ValueError(
            f"half_width is {ratio:.1g} times smaller than std, which would take over "
            "10^14 replications; check that the two are in the same units."
        )

    def enough_for(critical_value: float) -> int:
        return max(fewest, math.ceil((critical_value * ratio) ** 2 * (1 - FUZZ)))

    if method == "ratio":
        return enough_for(t_critical(confidence_level, fewest - 1))
    total = enough_for(z_critical(confidence_level))
    # This ends within a few steps, because t falls towards z as the total grows.
    while method == "t" and total < enough_for(t_critical(confidence_level, total - 1)):
        total += 1
    return total
