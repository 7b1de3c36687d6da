"""A run reduced to short averages in one pass, and their effective number (chapter 13)."""

import math

import numpy as np
from numpy.typing import ArrayLike

from bmlib.checks import Floats, as_series, block_sums
from bmlib.methods.batches.batching import batch_means
from bmlib.methods.variance.correlation import autocorrelation
from bmlib.moments import average
from bmlib.series import SamplePath

BLOCKS = 1024  # enough for the correlation to show, and few enough to cost nothing


def reduce_to_blocks(
    x: ArrayLike | SamplePath, fewest: int | None = None
) -> tuple[Floats, float, int]:
    """Block means, the overall mean and the count. Internal.

    By default a very long run gets more blocks, so that its batches can be more too.
    """
    if isinstance(x, SamplePath):
        n = x.times.size
        count = min(max(n, 2), fewest or _usual_count(n))
        return batch_means(x, batches=count), x.mean(), n
    x = as_series(x, at_least=2, check_finite=False)
    size = max(1, x.size // (fewest or _usual_count(x.size)))
    sums = block_sums(x, np.arange(0, x.size, size))
    blocks = sums[: x.size // size] / size
    if blocks.min() == blocks.max():  # rounding must not move a constant series' mean
        return blocks, average(x), x.size
    return blocks, float(sums.sum() / x.size), x.size


def _usual_count(n: int) -> int:
    return max(BLOCKS, 4 * math.isqrt(n))


def effective_blocks(blocks: Floats) -> float:
    """The effective sample size of the blocks, which is at most their number. Internal."""
    if blocks.min() == blocks.max():
        return blocks.size
    rho = autocorrelation(blocks)
    # From the first estimate that is not positive, the rest is taken to be noise.
    inflation = 1 + 2 * rho[1 : np.argmax(rho <= 0)].sum()
    return float(blocks.size / inflation)
