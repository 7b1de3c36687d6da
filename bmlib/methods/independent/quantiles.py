"""Quantiles of independent observations, by order statistics (chapter 3)."""

import math
from collections.abc import Sequence

import numpy as np
import scipy  # which loads its slow subpackages only when they are used
from numpy.typing import ArrayLike

from bmlib.checks import FUZZ, Floats, as_probability, as_series, require_choice
from bmlib.interval import Interval
from bmlib.methods.critical_values import tail_probability, z_critical

TIED_ENDS = (
    "Both ends fall on the same tied value, so the interval has no width. "
    "That is normal for counts, or for delays of which many are zero."
)


def quantile_interval(
    x: ArrayLike, p: float, *, method: str = "exact", confidence_level: float = 0.95
) -> Interval:
    """A confidence interval for the p quantile, estimated by the ⌈np⌉-th smallest value.

    Parameters
    ----------
    x
        Independent observations. For one long run, see `steady_state_quantile_interval`.
    p
        The fraction of the distribution at or below the quantile.
    method
        "exact" chooses the ends' ranks from the binomial distribution, and covers at
        least as often as stated for any distribution, ties included. "normal" takes the
        ranks n·(p ± z·√(p(1 − p)/(n − 1))), rounded outward; it has no such guarantee.
    confidence_level
        The coverage wanted, 1 − α.

    Returns
    -------
    Interval
        The sample quantile, between two other values of `x`. An end that the data cannot
        bound is infinite.

    Warns
    -----
    Interval.warnings
        If an end is infinite, with how many values it would take; or if both ends fall on
        one tied value.

    References
    ----------
    Chapter 3 of the book.

    Banks, Carson, Nelson and Nicol. *Discrete-Event System Simulation*.

    Hyndman and Fan (1996). Sample quantiles in statistical packages.

    Examples
    --------
    >>> import bmlib
    >>> print(bmlib.quantile_interval(range(1, 101), p=0.9))
    90.0 ± 6.0 (95%, exact quantile, n = 100)
    """
    require_choice(method, "method", ["exact", "normal"])
    x, p = as_series(x), as_probability(p, "p")
    n = x.size
    if method == "exact":
        tail = tail_probability(confidence_level)
        ranks = _lower_rank(n, p, tail), n + 1 - _lower_rank(n, 1 - p, tail)
        # Even the smallest value exceeds the quantile with probability (1 − p)ⁿ.
        needed = [math.ceil(math.log(tail) / log) for log in (math.log1p(-p), math.log(p))]
    else:
        z = z_critical(confidence_level)
        ranks = _normal_ranks(n, p, z)
        needed = _normal_sizes(p, z)

    low, estimate, high = order_statistics(x, [ranks[0], rank(n, p), ranks[1]])
    warnings = [
        f"{n:,} values are too few for {side} bound on this quantile; it takes {size:,}."
        for side, end, size in zip(
            ["a lower", "an upper"], [low, high], needed, strict=True
        )
        if math.isinf(end)
    ]
    if low == high:
        warnings.append(TIED_ENDS)
    name = f"{method} quantile"
    return Interval(estimate, low, high, confidence_level, n, name, tuple(warnings))


def rank(n: int, p: float) -> int:
    """⌈np⌉, though in floating point 100 × 0.07 is a little over 7. Internal."""
    return math.ceil(n * p * (1 - FUZZ))


def order_statistics(x: Floats, ranks: Sequence[int]) -> list[float]:
    """The values of these ranks, from 1; a rank outside the data gives ±∞. Internal."""
    inside = [r - 1 for r in ranks if 1 <= r <= x.size]
    ordered = np.partition(x, inside) if inside else x
    return [
        -math.inf if r < 1 else math.inf if r > x.size else float(ordered[r - 1])
        for r in ranks
    ]


def _lower_rank(n: int, p: float, tail: float) -> int:
    """The largest r with P(fewer than r values lie below the quantile) ≤ tail."""
    return int(scipy.stats.binom.ppf(tail * (1 + FUZZ), n, p))


def _normal_ranks(n: int, p: float, z: float) -> tuple[int, int]:
    """The ends' ranks by the normal approximation: the lower rounded down, the upper up."""
    reach = z * math.sqrt(p * (1 - p) / (n - 1)) if n > 1 else 1
    return math.floor(n * (p - reach) * (1 + FUZZ)), rank(n, p + reach)


def _normal_sizes(p: float, z: float) -> list[int]:
    """The least n whose lower rank is at least 1, and whose upper rank is at most n."""
    # With n for n − 1, a lower rank of 1 is a quadratic in √(np). Its root is a step or
    # two short of the answer.
    spread = z * math.sqrt(1 - p)
    for_lower = math.floor((spread + math.hypot(spread, 2)) ** 2 / (4 * p))
    while _normal_ranks(for_lower, p, z)[0] < 1:
        for_lower += 1
    return [for_lower, math.ceil(z**2 * p / (1 - p)) + 1]
