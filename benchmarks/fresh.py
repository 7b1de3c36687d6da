"""Processes written after both the recommended and the three-step intervals were fixed.

Do not tune on these. If you must, write another set to report on.
"""

import numpy as np
from scipy import signal

from benchmarks.processes import Case, Rng
from bmlib import MM1, MMc
from bmlib.checks import Floats

WARMUP = 2000


def _ward(n: int, start: str, rng: Rng) -> Floats:
    """Patients in a ward with no limit: 0.04 arrive a period, and stay 50 on average."""
    arrivals = np.repeat(np.arange(n + WARMUP), rng.poisson(0.04, n + WARMUP))
    departures = np.sort(arrivals + rng.geometric(0.02, arrivals.size))
    now = np.arange(WARMUP, n + WARMUP)
    present = arrivals.searchsorted(now, "right") - departures.searchsorted(now, "right")
    return np.asarray(present, dtype=float)


def _age(n: int, start: str, rng: Rng) -> Floats:
    """The age of a part that is replaced with probability 0.01 in each period."""
    now = np.arange(n + WARMUP)
    replaced = np.maximum.accumulate(np.where(rng.random(now.size) < 0.01, now, 0))
    return np.asarray(now - replaced, dtype=float)[WARMUP:]


def _served_promptly(n: int, start: str, rng: Rng) -> Floats:
    """Whether the delay is under 5, at utilisation 0.7. The long tail is on the left."""
    return (MM1(1, 1 / 0.7).delays(n, start=start, rng=rng) < 5).astype(float)


def _river(n: int, start: str, rng: Rng) -> Floats:
    """Storms come in 1% of periods, and their water drains by 5% a period."""
    storms = rng.exponential(size=n + WARMUP) * (rng.random(n + WARMUP) < 0.01)
    return np.asarray(signal.lfilter([1], [1, -0.95], storms))[WARMUP:]


def _moving_peak(n: int, start: str, rng: Rng) -> Floats:
    """The largest of the last 50 exponential values."""
    values = rng.exponential(size=n + 49)
    return np.asarray(np.lib.stride_tricks.sliding_window_view(values, 50).max(axis=1))


TWO_SERVERS = MMc(1.7, 1, 2)

FRESH = [
    Case("M/M/2 delay at 0.85", 4000, TWO_SERVERS.mean_delay, TWO_SERVERS.delays),
    Case("Patients in a ward", 3000, 0.04 * 50, _ward),
    Case("Age of a part", 10_000, 99, _age),
    Case(
        "M/M/1 delay under 5, at 0.7",
        3000,
        1 - 0.7 * np.exp(-5 * (1 / 0.7 - 1)),
        _served_promptly,
    ),
    Case("A river fed by storms", 4000, 0.01 / 0.05, _river),
    Case(
        "Peak of a moving window", 2000, float(np.sum(1 / np.arange(1, 51))), _moving_peak
    ),
]
