"""Whether groups of output differ by more than chance, allowing for correlation."""

from collections.abc import Sequence

import numpy as np
from scipy.special import fdtrc

from bmlib.methods.steady.blocks import effective_blocks, reduce_to_blocks
from bmlib.moments import scaled
from bmlib.series import Run, SamplePath

LEVEL, STRICT_LEVEL = 0.01, 0.001
MOST_SHOWN = 4  # groups, in a message


def mean_of(run: Run) -> float:
    """A run's mean, which for a path is over time."""
    return float(run.mean())


def differ(groups: Sequence[Run], level: float, *, are_independent: bool = False) -> bool:
    """An analysis of variance, which weights each group by its effective sample size.

    A group's variance is never taken as less than the pooled one, since a few values of
    a skewed output are often close together by chance.
    """
    usable = [g for g in groups if isinstance(g, SamplePath) or g.size > 1]
    if len(usable) < 2:
        return False
    blocks = [reduce_to_blocks(group)[0] for group in usable]
    everything = np.concatenate(blocks)
    if not (scale := scaled(everything - everything.mean())[1]):
        return False
    blocks = [(b - everything.mean()) / scale for b in blocks]
    means = np.array([b.mean() for b in blocks])
    variances = np.array([b.var(ddof=1) for b in blocks])
    sizes = np.array([b.size if are_independent else effective_blocks(b) for b in blocks])
    freedom = np.maximum(sizes - 1, 0.5)
    pooled = np.average(variances, weights=freedom)
    if pooled < 1e-24:  # each is constant, and they are not all the same
        return True
    weights = sizes / np.maximum(variances, pooled)
    between = np.sum(weights * (means - np.average(means, weights=weights)) ** 2)
    k = len(usable)
    return bool(fdtrc(k - 1, freedom.sum(), between / (k - 1)) < level)


def in_words(items: list[str], more: int) -> str:
    """A list of the groups' labels or means, of which `more` are not shown."""
    if more > 0:
        return ", ".join(items) + " and so on"
    return ", ".join(items[:-1]) + " and " + items[-1]
