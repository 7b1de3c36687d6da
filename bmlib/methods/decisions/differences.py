"""An interval for the difference between two systems' means (chapter 15)."""

import math
import reprlib
from dataclasses import replace
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from bmlib.checks import Floats, as_flag, as_series
from bmlib.interval import Interval
from bmlib.methods.critical_values import t_interval
from bmlib.moments import average, sample_std

FEWEST_SORTED_STEPS = 6  # seven values are in order by chance once in 2,520 times
SORTED = (
    "The results are in order of size. If each system's were sorted separately, the pairs "
    "are false and the interval is far too narrow."
)


def difference_interval(
    x: ArrayLike, y: ArrayLike, *, paired: bool, confidence_level: float = 0.95
) -> Interval:
    """A confidence interval for the mean of `x` less the mean of `y`.

    Paired, it is D̄ ± t·S/√n for the n differences D = x − y. Otherwise it is Welch's,
    X̄ − Ȳ ± t·√(S₁²/n₁ + S₂²/n₂).

    Parameters
    ----------
    x, y
        One result from each replication of the two systems.
    paired
        True if replication r of both had the same random numbers. That gives the t
        interval on the differences, in the order given; pandas Series with a named index
        are paired by its labels. False if all the runs are independent. That gives Welch's
        interval, which allows unequal variances and counts. There is no default, because
        the data cannot say how it was made.
    confidence_level
        The coverage wanted, 1 − α.

    Returns
    -------
    Interval
        If it lies wholly above zero, the first system has the larger mean.

    Warns
    -----
    Interval.warnings
        If paired results seem to have been sorted, which breaks the pairs, or if the
        interval has no width.

    References
    ----------
    Chapter 15 of the book.

    Banks, Carson, Nelson and Nicol. *Discrete-Event System Simulation*.

    Examples
    --------
    >>> import bmlib
    >>> old, new = [12.1, 15.3, 9.8, 14.0], [11.2, 14.1, 9.1, 12.8]
    >>> print(bmlib.difference_interval(old, new, paired=True))
    1.00 ± 0.39 (95%, paired t, n = 4)
    >>> print(bmlib.difference_interval(old, new, paired=False))
    1.0 ± 4.0 (95%, Welch, n = 8)
    """
    first, second = as_samples({"x": x, "y": y}, paired).values()
    found = (paired_interval if paired else welch_interval)(first, second, confidence_level)
    if paired and were_sorted(first, second):
        return replace(found, warnings=(*found.warnings, SORTED))
    return found


def were_sorted(*samples: Floats) -> bool:
    """Whether every sample rises, or every one falls, too surely for chance. Internal."""
    steps = np.diff(samples)
    is_telling = np.count_nonzero(steps, axis=1).min() >= FEWEST_SORTED_STEPS
    return bool(is_telling and (steps.min() >= 0 or steps.max() <= 0))


def paired_interval(x: Floats, y: Floats, confidence_level: float) -> Interval:
    """D̄ ± t·S/√n, from the differences D = x − y. Internal."""
    differences, n = x - y, x.size
    error = sample_std(differences) / math.sqrt(n)
    return t_interval(average(differences), error, n - 1, confidence_level, n, "paired t")


def welch_interval(x: Floats, y: Floats, confidence_level: float) -> Interval:
    """X̄ − Ȳ ± t·√(S²/n + S²/m), with Satterthwaite's degrees of freedom. Internal."""
    error_x, error_y = (sample_std(each) / math.sqrt(each.size) for each in (x, y))
    error = math.hypot(error_x, error_y)
    share = (error_x / error) ** 2 if error else 1  # x's share of the variance
    freedom = 1 / (share**2 / (x.size - 1) + (1 - share) ** 2 / (y.size - 1))
    difference, n = average(x) - average(y), x.size + y.size
    return t_interval(difference, error, freedom, confidence_level, n, "Welch")


def as_samples(given: dict[str, Any], paired: bool) -> dict[str, Floats]:
    """Each system's results, checked; if `paired`, with partners in line. Internal."""
    samples = {name: as_series(each, name, at_least=2) for name, each in given.items()}
    if not as_flag(paired, "paired"):
        return samples
    (leader, first), *others = samples.items()
    for name, sample in others:
        samples[name] = sample[partners(given[leader], given[name], leader, name)]
        if sample.size != first.size:
            raise ValueError(
                f"{leader} has {first.size:,} results and {name} has {sample.size:,}, so "
                "they cannot be paired; keep the replications that both have."
            )
    return samples


def partners(x: Any, y: Any, x_name: str, y_name: str) -> Any:
    """The position in `y` of the partner of each value of `x`. Internal."""
    in_order = slice(None)
    left, right = (getattr(each, "index", None) for each in (x, y))
    if left is None or right is None or callable(left) or callable(right):
        return in_order  # a list's `index` is a method
    is_named = any(left.names) and any(right.names)
    # Row numbers from different parts of a table, in the table's order, are not labels.
    are_parts = left.is_monotonic_increasing and right.is_monotonic_increasing
    if left.equals(right) or (are_parts and not is_named and not left.isin(right).any()):
        return in_order
    if not is_named:
        raise ValueError(
            f"The indexes of {x_name} and {y_name} differ, so the pairs are unclear. To "
            "pair by label, use .set_index('rep') first; by order, use .to_numpy()."
        )
    if not (left.is_unique and right.is_unique):
        raise ValueError(f"A label is repeated in {x_name} or {y_name}; keep one of each.")
    if unmatched := left.symmetric_difference(right, sort=False).tolist():
        raise ValueError(
            f"Only one of {x_name} and {y_name} has the labels {reprlib.repr(unmatched)}, "
            "so they cannot be paired; keep the replications that both have."
        )
    return np.asarray(right.get_indexer(left))
