"""Quantiles of a steady-state distribution, from one run (chapter 12)."""

import math
from collections.abc import Iterable, Sequence
from dataclasses import replace
from itertools import pairwise

import numpy as np
from numpy.typing import ArrayLike
from scipy import special

from bmlib.checks import as_probability, require_choice
from bmlib.interval import Interval
from bmlib.methods.critical_values import t_interval
from bmlib.methods.independent.quantiles import TIED_ENDS, order_statistics, rank
from bmlib.methods.steady.blocks import reduce_to_blocks
from bmlib.methods.steady.steady_state import interval_from_blocks
from bmlib.moments import scaled
from bmlib.series import Run, SamplePath, as_run, holding_times, values_of

SECTIONS = 10
LONGEST_REACH = 2.25  # times t; the fraction in a far tail is more skewed than most means


def steady_state_quantile_interval(
    x: ArrayLike | SamplePath,
    p: float,
    *,
    method: str = "inversion",
    confidence_level: float = 0.95,
) -> Interval:
    """A confidence interval for the p quantile of one stationary run.

    It deletes nothing, and the estimate is the quantile of all of `x`. For a path, that
    is the level that is not exceeded for a fraction p of the time.

    Parameters
    ----------
    x
        One run in steady state: observations in order, or a `SamplePath`.
    p
        The fraction of the distribution at or below the quantile.
    method
        "inversion" is Woodruff's interval. It finds how uncertain the fraction of the run
        below the estimate is, as `steady_state_interval` would, and reads off the quantiles
        that far either side of p, in log-odds. "sectioning" measures how the quantiles of
        ten sections of the run scatter around the estimate.
    confidence_level
        The coverage wanted, 1 − α.

    Returns
    -------
    Interval
        For the steady-state quantile. An end that the run cannot bound is infinite.

    Warns
    -----
    Interval.warnings
        If the run or its sections are too short for this quantile, if one stretch dominates
        the run, or if both ends fall on one tied value.

    References
    ----------
    Chapter 12 of the book.

    Woodruff (1952). Confidence intervals for medians and other position measures.

    Examples
    --------
    In this queue, 90% of the delays are below ln 5 = 1.609.

    >>> import bmlib
    >>> delays = bmlib.MM1(1, 2).delays(100_000, start="stationary", rng=1)
    >>> interval = bmlib.steady_state_quantile_interval(delays, p=0.9)
    >>> round(interval.estimate, 2), 1.609 in interval
    (1.61, True)
    """
    require_choice(method, "method", ["inversion", "sectioning"])
    p = as_probability(p, "p")
    if method == "sectioning":
        return _by_sectioning(as_run(x, at_least=SECTIONS), p, confidence_level)
    return _by_woodruff(as_run(x, at_least=2), p, confidence_level)


def _by_woodruff(run: Run, p: float, confidence_level: float) -> Interval:
    (estimate,) = _quantiles(run, [p])
    values = values_of(run)
    held = values[holding_times(run) > 0] if isinstance(run, SamplePath) else values
    # At the largest value every observation is "at or below", which shows no variation.
    below = values <= estimate if estimate < held.max() else values < estimate
    indicator = (
        SamplePath(run.times, below, end=run.end) if isinstance(run, SamplePath) else below
    )
    fraction = interval_from_blocks(
        *reduce_to_blocks(indicator), confidence_level, longest=LONGEST_REACH
    )

    low, high = _invert(run, p, fraction)
    warnings = [TIED_ENDS] if low == high else list(fraction.warnings)
    for side, end in ("a lower", low), ("an upper", high):
        if math.isinf(end):
            warnings.append(f"The run is too short to give {side} bound on this quantile.")
    name = "steady-state quantile"
    return Interval(
        estimate, low, high, confidence_level, values.size, name, tuple(warnings)
    )


def _invert(run: Run, p: float, fraction: Interval) -> tuple[float, float]:
    """The quantiles either side of p that the fraction's uncertainty allows."""
    # If the run's fractions are too high, the true quantile is that much further up.
    moves = fraction.estimate - np.array([fraction.high, fraction.low])
    # A rare fraction errs by a factor and not by an amount, so move the log-odds.
    slope = fraction.estimate * (1 - fraction.estimate) or 1
    # Both ranks round up. At least n·p values lie at or below a point just when the
    # ⌈n·p⌉-th does, so this inverts the fraction's interval, and treats both tails alike.
    low, high = _quantiles(run, special.expit(special.logit(p) + moves / slope))
    # A tail no larger than the fraction's error, even before any allowance for skewness,
    # has been seen too seldom to bound that side.
    h = np.abs(moves).min()
    return low if p - h > 0 else -math.inf, high if p + h < 1 else math.inf


def _by_sectioning(run: Run, p: float, confidence_level: float) -> Interval:
    sections: Sequence[Run]
    if isinstance(run, SamplePath):
        edges = np.linspace(run.start, run.end, SECTIONS + 1)
        sections = [run.between(*ends) for ends in pairwise(edges)]
    else:
        sections = np.array_split(run, SECTIONS)
    n = values_of(run).size
    (estimate,) = _quantiles(run, [p])
    errors, scale = scaled(
        np.array([_quantiles(part, [p])[0] for part in sections]) - estimate
    )
    standard_error = scale * math.sqrt(errors @ errors / (SECTIONS - 1) / SECTIONS)
    interval = t_interval(
        estimate, standard_error, SECTIONS - 1, confidence_level, n, "sectioning"
    )
    warnings = [] if scale else [TIED_ENDS]
    if n / SECTIONS * min(p, 1 - p) < 1:
        warnings.append(
            "The sections are too short to reach this quantile; run for longer."
        )
    return replace(interval, warnings=tuple(warnings))


def _quantiles(run: Run, levels: Iterable[float]) -> list[float]:
    """The sample quantiles; ±∞ for a level outside (0, 1)."""
    if isinstance(run, SamplePath):
        return [
            -math.inf if p <= 0 else math.inf if p >= 1 else run.quantile(p) for p in levels
        ]
    return order_statistics(run, [rank(run.size, p) for p in levels])
