"""Intervals for a probability, from independent yes-or-no observations (chapter 3)."""

import math

import numpy as np
from numpy.typing import ArrayLike
from scipy.special import betaincinv

from bmlib.checks import as_series, require_choice
from bmlib.interval import Interval
from bmlib.methods.critical_values import tail_probability, z_critical

FEW_OUTCOMES = 10  # chapter 3 shows the normal interval's coverage below this count


def proportion_interval(
    x: ArrayLike, *, method: str = "wilson", confidence_level: float = 0.95
) -> Interval:
    """A confidence interval for the probability of an event.

    With m events in n runs, the estimate is p̂ = m/n. Wilson's interval, the default, is
    (m + z²/2 ± z·√(m(n − m)/n + z²/4)) / (n + z²).

    Parameters
    ----------
    x
        For each independent run, whether the event happened: True or False, 1 or 0.
    method
        "wilson" has coverage near the stated level on average. "exact" (Clopper and
        Pearson's) never covers less than stated, and is wider. "normal" is the textbook
        p̂ ± z·√(p̂(1 − p̂)/(n − 1)), cut to [0, 1]; it fails near 0 and 1.
    confidence_level
        The coverage wanted, 1 − α.

    Returns
    -------
    Interval
        The fraction p̂, and an interval that lies within [0, 1].

    Warns
    -----
    Interval.warnings
        With "normal", if either outcome was seen fewer than 10 times.

    References
    ----------
    Chapter 3 of the book.

    Wilson (1927). Probable inference, the law of succession, and statistical inference.

    Clopper and Pearson (1934). The use of confidence or fiducial limits illustrated in the
    case of the binomial.

    Brown, Cai and DasGupta (2001). Interval estimation for a binomial proportion.

    Examples
    --------
    >>> import bmlib
    >>> was_late = [True] * 3 + [False] * 47
    >>> print(bmlib.proportion_interval(was_late))
    0.060 [0.021, 0.162] (95%, Wilson, n = 50)
    """
    require_choice(method, "method", _METHODS)
    x = as_series(x, at_least=2 if method == "normal" else 1)
    others = np.flatnonzero((x != 0) & (x != 1))
    if others.size:
        raise ValueError(
            f"x has {x[others[0]]:g} at position {others[0]}, but must hold only 0 and 1, "
            "or False and True; pass a comparison such as x > 10."
        )
    events, n = int(x.sum()), x.size
    name, ends = _METHODS[method]
    low, high = ends(events, n, confidence_level)
    # Exactly 0 or 1, where rounding would leave an end a hair inside the estimate.
    low = max(low, 0.0) if events > 0 else 0.0
    high = min(high, 1.0) if events < n else 1.0

    warnings = []
    if method == "normal" and min(events, n - events) < FEW_OUTCOMES:
        warnings.append(
            f"The event happened in {events} of {n} runs. With so few of one outcome "
            "the normal interval is unreliable; use method='wilson' or 'exact'."
        )
    return Interval(events / n, low, high, confidence_level, n, name, tuple(warnings))


def _normal(events: int, n: int, confidence_level: float) -> tuple[float, float]:
    p = events / n
    half_width = z_critical(confidence_level) * math.sqrt(p * (1 - p) / (n - 1))
    return p - half_width, p + half_width


def _wilson(events: int, n: int, confidence_level: float) -> tuple[float, float]:
    z = z_critical(confidence_level)
    centre = (events + z**2 / 2) / (n + z**2)
    half_width = z * math.sqrt(events * (n - events) / n + z**2 / 4) / (n + z**2)
    return centre - half_width, centre + half_width


def _exact(events: int, n: int, confidence_level: float) -> tuple[float, float]:
    # A binomial tail is a beta distribution function of p, so we invert that.
    tail = tail_probability(confidence_level)
    low = betaincinv(events, n - events + 1, tail) if events > 0 else 0
    high = betaincinv(events + 1, n - events, 1 - tail) if events < n else 1
    return float(low), float(high)


_METHODS = {
    "wilson": ("Wilson", _wilson),
    "exact": ("exact binomial", _exact),
    "normal": ("normal approximation", _normal),
}
