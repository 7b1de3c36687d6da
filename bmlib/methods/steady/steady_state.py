"""The recommended interval for a steady-state mean (chapter 13)."""

import math
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from bmlib.checks import SUM_ROUNDING, Floats, as_series
from bmlib.interval import Interval
from bmlib.methods.batches.batching import EQUAL_BATCH_MEANS, batch_means
from bmlib.methods.critical_values import t_critical
from bmlib.methods.independent.skewness import skewness_of_mean
from bmlib.methods.steady.blocks import effective_blocks, reduce_to_blocks
from bmlib.methods.steady.tails import HEAVY_TAIL, has_heavy_tail
from bmlib.methods.variance.correlation import autocorrelation
from bmlib.methods.variance.variance_estimators import overlapping_estimate
from bmlib.moments import average, scaled
from bmlib.series import SamplePath, values_of

EFFECTIVE_SIZE_PER_BATCH, FEWEST_BATCHES = 32, 6
LONGER_BLOCKS, WAVE_EFFECTIVE_SIZE, WAVE_BATCHES = 128, 50, 4
SKEWNESS_BATCHES = 32
AMPLE_EFFECTIVE_SIZE = 700  # from here on, the skewness needs no margin
EXTRA_SHIFTS = 5  # a short run shows only a small part of its mean's skewness
LONGEST_REACH, SHORTEST_REACH = 1.75, 0.5  # as multiples of t
TRUSTED_EFFECTIVE_SIZE, TRUSTED_IF_INDEPENDENT = 150, 50
TRUSTED_SKEWNESS = 0.75  # of the mean; one batch that dwarfs all the others gives 1

DOMINATED = (
    "One short stretch dominates the run, so the interval may be far off. That is typical "
    "of an undeleted warm-up, a heavy tail, or a run that is too short."
)


def steady_state_interval(
    x: ArrayLike | SamplePath, *, confidence_level: float = 0.95
) -> Interval:
    """A confidence interval for a steady-state mean from one run, with nothing to tune.

    The standard error comes from overlapping batches, and the interval reaches further
    on the side of the long tail. On a short run it behaves like the three-step interval
    of chapter 13. On a long one it takes more batches and a smaller margin for
    skewness, and comes within a few per cent of the ideal width.

    Parameters
    ----------
    x
        One run, in order: at least two observations, or a `SamplePath`. Nothing is
        deleted, so remove any warm-up first, or let `analyze` do so.
    confidence_level
        The intended probability that the interval holds the steady-state mean.

    Returns
    -------
    Interval
        Its estimate is the mean of all of `x`. It is lopsided, so report both ends.

    Warns
    -----
    Interval.warnings
        Nothing is raised. The result says if the run is too short (an effective sample
        size under 150, or under 50 observations if it shows no correlation), if one
        stretch dominates it, if it is constant, or if it seems to have a heavy tail.
        No warning can tell of a rare event that the run never had.

    References
    ----------
    Chapter 13 of the book.

    Meketon, M. S. and Schmeiser, B. (1984). Overlapping batch means: something for
    nothing?

    Hill, B. M. (1975). A simple general approach to inference about the tail of a
    distribution.

    Examples
    --------
    >>> import bmlib
    >>> delays = bmlib.MM1(1, 1.25).delays(100_000, rng=1)  # the true mean is 3.2
    >>> interval = bmlib.steady_state_interval(delays)
    >>> 3.2 in interval, interval.n, interval.warnings
    (True, 100000, ())
    """
    run = x if isinstance(x, SamplePath) else as_series(x, at_least=2, check_finite=False)
    blocks, mean, n = reduce_to_blocks(run)
    return interval_from_blocks(
        blocks, mean, n, confidence_level, has_heavy_tail(values_of(run))
    )


@dataclass(frozen=True)
class Spread:
    """How the mean of a run varies, as far as its blocks show. Internal."""

    standard_error: float
    degrees_of_freedom: float
    skewness: float
    effective_size: float

    @property
    def caution(self) -> float:
        """From 0 if the skewness needs no margin, to 1 if it is probably far too low."""
        # Chance alone seldom gives 1/4. By 1/2, a few batches decide everything.
        for_skewness = 4 * abs(self.skewness) - 1
        for_shortness = 1 - self.effective_size / AMPLE_EFFECTIVE_SIZE
        return min(max(for_skewness, for_shortness, 0), 1)

    def reaches(
        self, confidence_level: float, caution: float, longest: float = LONGEST_REACH
    ) -> tuple[float, float]:
        """How far the interval goes below the mean and above it."""
        t = t_critical(confidence_level, self.degrees_of_freedom)
        shift = abs(self.skewness) * (2 * t**2 + 1) / 6
        far = min(t + (1 + EXTRA_SHIFTS * caution) * shift, longest * t)
        near = max(t - (1 - caution) * shift, SHORTEST_REACH * t)
        below, above = (near, far) if self.skewness > 0 else (far, near)
        return below * self.standard_error, above * self.standard_error


def spread_of(
    blocks: Floats,
    effective_size_per_batch: float = EFFECTIVE_SIZE_PER_BATCH,
    skewness_batches: int = SKEWNESS_BATCHES,
) -> Spread:
    """The standard error from overlapping batches, and the skewness. Internal."""
    effective_size = effective_blocks(blocks)
    batches = max(effective_size / effective_size_per_batch, FEWEST_BATCHES)
    # Noise can hide a slow wave from short blocks, but longer ones average the noise away.
    longer = batch_means(blocks, batch_size=max(1, blocks.size // LONGER_BLOCKS))
    slow_size = effective_blocks(longer)
    if slow_size < min(WAVE_EFFECTIVE_SIZE, effective_size / 3):
        effective_size, batches = slow_size, WAVE_BATCHES
    deviations, scale = scaled(blocks - average(blocks))
    batch_size = math.ceil(blocks.size / batches)
    sigma_squared, degrees_of_freedom = overlapping_estimate(deviations, batch_size)
    standard_error = scale * math.sqrt(sigma_squared / blocks.size)
    coarse = batch_means(deviations, batch_size=max(1, blocks.size // skewness_batches))
    return Spread(
        standard_error, degrees_of_freedom, skewness_of_mean(coarse), effective_size
    )


def interval_from_blocks(
    blocks: Floats,
    mean: float,
    n: int,
    confidence_level: float,
    is_heavy: bool = False,
    longest: float = LONGEST_REACH,
) -> Interval:
    """The interval around `mean`, from the block means of a run. Internal."""
    spread = spread_of(blocks)
    reaches = spread.reaches(confidence_level, 1 if is_heavy else spread.caution, longest)
    low, high, warnings = ends_and_doubts(blocks, mean, spread, reaches)
    name = "skew-adjusted overlapping batches"
    warnings += [HEAVY_TAIL] * is_heavy
    return Interval(mean, low, high, confidence_level, n, name, tuple(warnings))


def ends_and_doubts(
    blocks: Floats, mean: float, spread: Spread, reaches: tuple[float, float]
) -> tuple[float, float, list[str]]:
    """The interval that reaches so far from `mean`, and its warnings. Internal."""
    below, above = reaches
    # The blocks know nothing of what came after the last of them, but the mean does.
    pull = abs(mean - average(blocks))
    leftover_dominates = pull > max(min(reaches), SUM_ROUNDING * abs(mean))
    if leftover_dominates:
        below, above = below + pull, above + pull
    low, high = mean - below, mean + above

    warnings = []
    if _shows_correlation(blocks):
        effective_size, needed = spread.effective_size, TRUSTED_EFFECTIVE_SIZE
    else:
        effective_size, needed = blocks.size, TRUSTED_IF_INDEPENDENT
    if low == high:
        warnings.append(EQUAL_BATCH_MEANS)
    elif effective_size < needed:
        warnings.append(
            "The run is too short to trust: its effective sample size is only about "
            f"{max(effective_size, 1):.0f}, and this method needs {needed}."
        )
    if leftover_dominates or abs(spread.skewness) > TRUSTED_SKEWNESS:
        warnings.append(DOMINATED)
    return low, high, warnings


def _shows_correlation(blocks: Floats) -> bool:
    """Whether neighbours are more alike than independent ones are 99% of the time."""
    if blocks.min() == blocks.max():
        return False
    return bool(autocorrelation(blocks, max_lag=1)[1] * np.sqrt(blocks.size) > 2.33)
