"""Correcting a mean by inputs whose own means are known (chapter 17)."""

import math
from collections.abc import Iterator, Mapping
from dataclasses import replace
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from bmlib.checks import Floats, as_numbers, as_series
from bmlib.interval import Interval
from bmlib.methods.critical_values import t_interval
from bmlib.methods.decisions.differences import partners
from bmlib.methods.independent.replications import mean_interval
from bmlib.moments import average, scaled

# So small, because a skewed control strays far more often than a normal one.
STRAY_LEVEL = 1e-6
LEAST_SINGULAR_VALUE = 1e-7  # of controls scaled to length 1; below it, they are collinear
EXACT_FIT = "The controls explain x exactly. Check that x itself is not among them."


def control_variate_interval(
    x: ArrayLike, controls: ArrayLike, *, means: ArrayLike, confidence_level: float = 0.95
) -> Interval:
    """A confidence interval for the mean of `x`, narrowed by control variates.

    It regresses `x` on the controls C, and reads off the fit where they equal their true
    means μ. With slopes b, the estimate is X̄ − b·(C̄ − μ), and t has n − q − 1 degrees of
    freedom for q controls. That is exact for jointly normal data. With few skewed
    replications it is biased, and covers no better than `mean_interval` does.

    Parameters
    ----------
    x
        Independent results: one from each replication, or from each long batch.
    controls
        One control's value for each result; or several, as a list, a dict or a table.
        pandas objects with a named index are matched to `x` by its labels.
    means
        Each control's exact expected value. For named controls, it may be a dict.
    confidence_level
        The coverage wanted, 1 − α.

    Returns
    -------
    Interval
        The corrected estimate, and the interval around it.

    Warns
    -----
    Interval.warnings
        If a control's average is too far from its stated mean, or seems to have been given
        as that mean; or if `x` is constant or is explained exactly.

    References
    ----------
    Chapter 17 of the book.

    Lavenberg and Welch (1981). A perspective on the use of control variables to increase
    the efficiency of Monte Carlo simulations.

    Nelson (1990). Control variate remedies.

    Examples
    --------
    The mean of exp(U) is e − 1 = 1.718. The uniform U itself is a control, with mean 0.5.

    >>> import numpy as np
    >>> import bmlib
    >>> u = np.random.default_rng(1).random(100)
    >>> print(bmlib.mean_interval(np.exp(u)))
    1.739 ± 0.097 (95%, t, n = 100)
    >>> print(bmlib.control_variate_interval(np.exp(u), u, means=0.5))
    1.717 ± 0.012 (95%, control variates, n = 100)
    """
    given, x = x, as_series(x, at_least=3)
    columns, known = _as_controls(controls, means, given, x.size)
    q, n = columns.shape
    centres = np.array([average(column) for column in columns])
    design, lengths = _standardised(columns - centres[:, np.newaxis])
    errors = (centres - known) / lengths
    response, scale = scaled(x - average(x))

    # With design = U·diag(s)·Vᵀ, the slopes are V·Uᵀ·response/s.
    u, s, v_transposed = np.linalg.svd(design, full_matrices=False)
    if s.min() < LEAST_SINGULAR_VALUE:
        raise ValueError("One control is a combination of the others; leave it out.")
    explained, distance = u.T @ response, v_transposed @ errors / s
    residual_variance = np.square(response - u @ explained).sum() / (n - q - 1)
    estimate = average(x) - scale * (explained @ distance)
    error = scale * math.sqrt(residual_variance * (1 / n + distance @ distance))
    found = t_interval(estimate, error, n - q - 1, confidence_level, n, "control variates")
    is_exact = scale > 0 and residual_variance < LEAST_SINGULAR_VALUE**2
    warnings = *found.warnings, *[EXACT_FIT] * bool(is_exact), *_about_means(columns, known)
    return replace(found, warnings=warnings)


def _as_controls(controls: Any, means: Any, x: Any, n: int) -> tuple[Floats, Floats]:
    """The controls with one in each row, in the order of x, and their means."""
    if isinstance(controls, Mapping) or hasattr(controls, "columns"):
        names = list(getattr(controls, "columns", controls))
        if hasattr(means, "keys") and set(means.keys()) != set(names):
            raise ValueError(f"means must have just the names {names}.")
        means = [means[name] for name in names] if hasattr(means, "keys") else means
        controls = [controls[name] for name in names]
    table = np.atleast_2d(as_numbers(controls, "controls"))
    known = np.atleast_1d(as_numbers(means, "means"))
    if table.ndim > 2 or n not in table.shape:
        raise ValueError(
            f"x has {n:,} values, but controls has the shape {np.shape(controls)}; give "
            "each control one value for each of them."
        )
    columns = table if table.shape[1] == n else table.T
    if known.shape != (q := len(columns),) or not q:
        raise ValueError(
            f"There are {q} controls and {known.size} means; give one for each."
        )
    if n < q + 2:
        raise ValueError(f"{q} controls need at least {q + 2} results, not {n}.")
    is_list = isinstance(controls, list | tuple) and len(controls) == q
    sources = controls if is_list else [controls] * q
    orders = (partners(x, source, "x", "controls") for source in sources)
    return np.array([c[order] for c, order in zip(columns, orders, strict=True)]), known


def _standardised(deviations: Floats) -> tuple[Floats, Floats]:
    """The controls as columns of length 1, whatever their units, and the divisors."""
    largest = np.abs(deviations).max(axis=1)
    if not largest.all():
        raise ValueError(
            f"Control {largest.argmin() + 1} does not vary, so it can explain nothing; "
            "leave it out."
        )
    lengths = largest * np.linalg.norm(deviations.T / largest, axis=0)
    return deviations.T / lengths, lengths


def _about_means(columns: Floats, known: Floats) -> Iterator[str]:
    """A wrong mean moves the estimate and leaves the interval narrow, so look for one."""
    for number, (column, mean) in enumerate(zip(columns, known, strict=True), 1):
        found = mean_interval(column, confidence_level=1 - STRAY_LEVEL)
        is_round = float(f"{mean:.4g}") == mean  # counts can hit such a mean by chance
        if mean not in found:
            yield (
                f"Control {number} averages {found.estimate:.6g}, too far from its stated "
                f"mean of {mean:.6g} to be chance. If that is wrong, so is the interval."
            )
        elif abs(mean - found.estimate) < 1e-9 * found.half_width and not is_round:
            yield (
                f"Control {number} averages just its stated mean. That must be its true "
                "mean: with the sample's own, the interval is too narrow."
            )
