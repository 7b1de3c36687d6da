"""Testing batch means for correlation, and rules for the batch size (chapter 7)."""

import math
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike
from scipy.special import ndtr

from bmlib.checks import Floats, as_series, require_choice
from bmlib.methods.batches.batching import batch_means
from bmlib.methods.variance.variance_estimators import autocovariances
from bmlib.moments import average, scaled
from bmlib.series import SamplePath, as_observations

TEST_LEVEL = 0.05
CUTOFF = 0.05  # an autocorrelation below this counts as cut off
FEWEST_BATCHES, MOST_BATCHES_TESTED = 10, 1024


@dataclass(frozen=True)
class Lag1Test:
    """What `lag1_test` found.

    Attributes
    ----------
    correlation
        The estimated lag-1 autocorrelation.
    statistic
        C, which is nearly standard normal for independent normal data.
    pvalue
        The chance that such data would give a C this large or larger.

    Examples
    --------
    >>> import bmlib
    >>> test = bmlib.lag1_test([1, 2, 3, 4, 5, 6])
    >>> round(test.correlation, 3), round(test.pvalue, 3)
    (0.5, 0.006)
    """

    correlation: float
    statistic: float
    pvalue: float

    @property
    def correlated(self) -> bool:
        """Whether independence is rejected at the 5% level."""
        return self.pvalue < TEST_LEVEL


def lag1_test(x: ArrayLike) -> Lag1Test:
    """Von Neumann's test for positive correlation between neighbours, such as batch means.

    C = √((k² − 1)/(k − 2))·(1 − Σ(Yⱼ₊₁ − Yⱼ)² / (2Σ(Yⱼ − Ȳ)²)) is nearly standard normal
    for independent normal data. Constant data gives C = 0.

    Parameters
    ----------
    x
        At least three values Y₁, …, Yₖ, in order.

    Returns
    -------
    Lag1Test
        C as its `statistic`, a one-sided `pvalue`, and whether the values are `correlated`
        at the 5% level.

    References
    ----------
    Chapter 7 of the book.

    von Neumann (1941). Distribution of the ratio of the mean square successive difference
    to the variance.

    Examples
    --------
    >>> import bmlib
    >>> test = bmlib.lag1_test([1, 2, 3, 4, 5, 6])
    >>> round(test.statistic, 3), test.correlated
    (2.535, True)
    """
    return _von_neumann(as_series(x, at_least=3))


def _von_neumann(x: Floats) -> Lag1Test:
    y, scale = scaled(x - average(x))
    if scale == 0:
        return Lag1Test(0.0, 0.0, 0.5)
    k, squares = y.size, y @ y
    ratio = 1 - np.sum(np.diff(y) ** 2) / (2 * squares)
    statistic = math.sqrt((k**2 - 1) / (k - 2)) * float(ratio)
    return Lag1Test(float(y[:-1] @ y[1:] / squares), statistic, float(ndtr(-statistic)))


@dataclass(frozen=True)
class Batching:
    """What `choose_batch_size` chose.

    Attributes
    ----------
    batches
        The number of batches, k.
    batch_size
        Their size b: observations, or time for a path.
    warnings
        A sentence if the run was too short for the rule; otherwise empty.

    Examples
    --------
    >>> import bmlib
    >>> chosen = bmlib.choose_batch_size(range(100))  # a trend never passes
    >>> chosen.batches, chosen.batch_size, len(chosen.warnings)
    (10, 10, 1)
    """

    batches: int
    batch_size: float
    warnings: tuple[str, ...] = ()


def choose_batch_size(x: ArrayLike | SamplePath, *, rule: str = "test") -> Batching:
    """Choose a batch size from the data, by one of the classical rules.

    Both tend to choose batches that are too short; `steady_state_interval` does better.

    Parameters
    ----------
    x
        One run in steady state. For a path, the size chosen is a length of time.
    rule
        "test" starts from at most 1,024 batches and doubles their size until `lag1_test`
        passes. "cutoff" takes twice the first lag whose estimated autocorrelation is below
        0.05. Neither goes below 10 batches; it warns instead.

    Returns
    -------
    Batching
        The number of `batches` and their `batch_size`.

    Warns
    -----
    Batching.warnings
        If the run is too short for 10 batches as long as the rule asks for.

    References
    ----------
    Chapter 7 of the book.

    Leemis and Park. *Discrete-Event Simulation: A First Course*.

    Banks, Carson, Nelson and Nicol. *Discrete-Event System Simulation*.

    Examples
    --------
    >>> import bmlib
    >>> run = bmlib.AR1(0.9).sample(10_000, rng=1)
    >>> bmlib.choose_batch_size(run)
    Batching(batches=62, batch_size=160, warnings=())
    """
    require_choice(rule, "rule", ["test", "cutoff"])
    values, unit = as_observations(x, at_least=FEWEST_BATCHES)
    longest = values.size // FEWEST_BATCHES
    b = (_first_to_pass if rule == "test" else _twice_the_cutoff)(values, longest)
    warnings: tuple[str, ...] = ()
    if b > longest:
        b = longest
        warnings = (
            f"The run is too short for {FEWEST_BATCHES} batches as long as this rule asks "
            "for, so an interval from these batches is probably too narrow.",
        )
    return Batching(values.size // b, b * unit, warnings)


def _first_to_pass(x: Floats, longest: int) -> int:
    b = math.ceil(x.size / MOST_BATCHES_TESTED)
    means = batch_means(x, batch_size=b)
    while b <= longest and _von_neumann(means).correlated:
        b, means = 2 * b, means[:-1:2] / 2 + means[1::2] / 2  # an odd one out is dropped
    return b


def _twice_the_cutoff(x: Floats, longest: int) -> int:
    deviations, scale = scaled(x - average(x))
    if scale == 0:
        return 2
    gamma = autocovariances(deviations, longest // 2)  # later lags are too long to use
    low = np.flatnonzero(gamma < CUTOFF * gamma[0])
    return 2 * int(low[0] if low.size else gamma.size)
