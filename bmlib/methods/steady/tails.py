"""Noticing a heavy tail, with which no interval for a mean is safe (chapter 13).

The rule: warn when Hill's estimate of the tail index, from the largest 1% of the jumps
between successive values, is more than two standard errors below the least safe index.
"""

import math

import numpy as np

from bmlib.checks import Floats
from bmlib.moments import average, scaled

SAMPLE = 30_000  # values from the start of a run, so that a long run costs no more
LARGEST_SHARE, STANDARD_ERRORS = 0.01, 2
FEWEST_SIZES = 10  # among the largest jumps: steps of 1, 2 and 3 are no tail
# Independent values need an index above 2 for a finite variance. A jump that lingers counts
# as its square, and needs 4; but lognormal jumps, which are safe, give estimates near 3.
LEAST_INDEX, LEAST_LINGERING_INDEX = 2, 3

HEAVY_TAIL = (
    "The output has rare, very large jumps: it may have a heavy tail. If so, part of its "
    "mean comes from jumps too rare to have happened yet, and no interval can allow for "
    "those. Check the inputs' distributions."
)


def has_heavy_tail(x: Floats) -> bool:
    """Whether the steps from each value to the next, up or down, have one. Internal."""
    if x.size * LARGEST_SHARE < FEWEST_SIZES:
        return False
    deviations, _ = scaled(x[:SAMPLE] - average(x[:SAMPLE]))
    steps = np.diff(deviations)
    lingers = steps @ steps < deviations @ deviations  # the lag-1 correlation is over 1/2
    index = min(_index_at_most(steps[steps > 0]), _index_at_most(-steps[steps < 0]))
    return bool(index < (LEAST_LINGERING_INDEX if lingers else LEAST_INDEX))


def _index_at_most(jumps: Floats) -> float:
    """An upper confidence limit for α in P(jump > v) ∝ v^−α, from Hill's estimate."""
    k = int(LARGEST_SHARE * jumps.size)
    if k < FEWEST_SIZES:
        return math.inf
    largest = np.partition(jumps, -k - 1)[-k - 1 :]
    excesses = np.log(largest[1:] / largest[0])
    if np.unique(excesses.round(6)).size < FEWEST_SIZES:
        return math.inf
    estimate = 1 / float(excesses.mean())
    return estimate + STANDARD_ERRORS * estimate / math.sqrt(k)
