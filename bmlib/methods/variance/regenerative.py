"""The regenerative method: cut a run where the process starts afresh (chapter 11)."""

import math

import numpy as np
from numpy.typing import ArrayLike

from bmlib.checks import as_series
from bmlib.interval import Interval
from bmlib.methods.critical_values import t_interval
from bmlib.moments import sample_std
from bmlib.series import SamplePath, holding_times


def regenerative_interval(
    x: ArrayLike | SamplePath, *, starts: ArrayLike, confidence_level: float = 0.95
) -> Interval:
    """Cut a run into independent cycles, at the points where it starts afresh.

    With m complete cycles of totals Yⱼ and lengths Nⱼ, the estimate is r = ΣYⱼ/ΣNⱼ. The
    interval is r ± t·S/(N̄·√m), where S is the standard deviation of Yⱼ − r·Nⱼ. The ratio
    has a bias of order 1/m, which is not corrected.

    Parameters
    ----------
    x
        One run: observations in order, or a `SamplePath`. What comes before the first start
        or after the last is left out, so no warm-up is needed.
    starts
        True at each observation (for a path, each event) that begins a cycle. For the
        delays at a single server, that is `x == 0`.
    confidence_level
        The coverage wanted, 1 − α.

    Returns
    -------
    Interval
        For the steady-state mean. Its `n` counts the observations in complete cycles.

    Warns
    -----
    Interval.warnings
        If the interval has no width.

    References
    ----------
    Chapter 11 of the book.

    Crane and Iglehart (1972). A new approach to simulating stable stochastic systems.

    Examples
    --------
    >>> import numpy as np
    >>> import bmlib
    >>> delays = np.array([0, 2, 1, 0, 0, 5, 0, 3])
    >>> print(bmlib.regenerative_interval(delays, starts=delays == 0))
    1.3 ± 2.5 (95%, regenerative, n = 6)
    """
    if isinstance(x, SamplePath):
        values, weights = x.values, holding_times(x) / x.duration
    else:
        values = as_series(x, at_least=3)
        weights = np.ones(values.size)
    flags = as_series(starts, "starts")
    if flags.size != values.size or np.any((flags != 0) & (flags != 1)):
        raise ValueError(
            f"starts must hold True or False for each of the {values.size} values, "
            "such as x == 0."
        )
    first = np.flatnonzero(flags)
    lengths = np.add.reduceat(weights, first)[:-1]
    if np.count_nonzero(lengths) < 2:
        raise ValueError(
            f"The run has {first.size} starts; at least 3 are needed, at different times, "
            "to make two complete cycles. Run for longer."
        )
    # Measuring from the first value that lasts keeps a constant series exact.
    origin = values[first[0] + np.argmax(weights[first[0] :] > 0)]
    totals = np.add.reduceat((values - origin) * weights, first)[:-1]
    ratio, cycles = totals.sum() / lengths.sum(), lengths.size
    standard_error = (
        sample_std(totals - ratio * lengths) / lengths.mean() / math.sqrt(cycles)
    )
    n = int(first[-1] - first[0])
    return t_interval(
        origin + ratio, standard_error, cycles - 1, confidence_level, n, "regenerative"
    )
