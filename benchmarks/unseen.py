"""Processes written after most of the recommended interval's constants were chosen.

Its rule for a slow wave, and the three-step interval, were chosen with these in view.
"""

import numpy as np
from scipy import signal, stats

from benchmarks.processes import Case, Rng, queue_with
from bmlib import AR1, SamplePath, lindley
from bmlib.checks import Floats

WARMUP = 2000


def _two_stations(n: int, start: str, rng: Rng) -> Floats:
    """Time to pass through two exponential servers in turn, at utilisations 0.7 and 0.8."""
    interarrivals, first, second = rng.exponential([[1.0], [0.7], [0.8]], (3, n + WARMUP))
    between = lindley(interarrivals, first) + first
    handovers = np.diff(interarrivals.cumsum() + between, prepend=0)
    return np.asarray(between + lindley(handovers, second) + second)[WARMUP:]


def _stock(n: int, start: str, rng: Rng) -> Floats:
    """A shelf that gets 50 more whenever it runs out. Its level is uniform on 0 to 49."""
    return np.asarray((rng.integers(50) - rng.poisson(0.3, n).cumsum()) % 50, dtype=float)


def _daily_cycle(n: int, start: str, rng: Rng) -> Floats:
    hours = np.arange(n) + rng.integers(24)
    return np.asarray(5 * np.sin(2 * np.pi * hours / 24) + AR1(0.8).sample(n, rng=rng))


def _squared_returns(n: int, start: str, rng: Rng) -> Floats:
    log_variance = AR1(0.95, noise_std=0.7 * np.sqrt(1 - 0.95**2)).sample(n, rng=rng)
    return np.exp(log_variance) * rng.normal(size=n) ** 2


def _metropolis(n: int, start: str, rng: Rng) -> Floats:
    """A random walk whose steady state is exponential with mean 1."""
    x, chain = rng.exponential(), np.empty(n)
    for i, (step, slack) in enumerate(
        zip(rng.normal(0, 0.5, n), rng.exponential(size=n), strict=True)
    ):
        chain[i] = x = x + step if x + step > 0 and step < slack else x
    return chain


def _availability(n: int, start: str, rng: Rng) -> SamplePath:
    """A machine that runs for 95 on average, and then takes 5 to mend."""
    is_up = (np.arange(n // 10) + (rng.random() < 0.95)) % 2
    changes = np.append(0, rng.exponential(np.where(is_up, 95, 5)).cumsum())
    return SamplePath(changes[:-1], is_up, end=changes[-1]).between(0, n)


def _lost_customers(n: int, start: str, rng: Rng) -> Floats:
    """Whether each arrival finds 10 already there, at an M/M/1/10 queue with load 0.9."""
    present, lost = 0, np.empty(n + WARMUP)
    for i, departures in enumerate((rng.geometric(0.9 / 1.9, n + WARMUP) - 1).tolist()):
        present = max(present - departures, 0)
        lost[i] = present == 10
        present = min(present + 1, 10)
    return lost[WARMUP:]


def _moving_window(n: int, start: str, rng: Rng) -> Floats:
    return np.asarray(signal.fftconvolve(rng.poisson(0.1, n + 99), np.ones(100), "valid"))


def _rare_outages(n: int, start: str, rng: Rng) -> Floats:
    """Response times that are ten times as long in outages, of 40 requests in 2,000."""
    starts = rng.poisson(1 / 2000, n + 39)
    is_out = np.convolve(starts, np.ones(40), "valid") > 0
    return np.asarray(rng.exponential(1 + 9 * is_out))


def _three_speeds(n: int, start: str, rng: Rng) -> Floats:
    parts = (AR1(phi, noise_std=np.sqrt(1 - phi**2)) for phi in (0.5, 0.95, 0.995))
    return np.asarray(np.dot([1, 0.5, 0.2], [part.sample(n, rng=rng) for part in parts]))


UNSEEN = [
    Case("Two stations in turn", 10_000, 0.7 / 0.3 + 0.8 / 0.2, _two_stations),
    queue_with(
        "M/U/1 delay at 0.9, nearly constant service", stats.uniform(0.8, 0.2), 8000
    ),
    queue_with(
        "M/G/1 delay at 0.6, gamma service of shape 1/4", stats.gamma(0.25, scale=2.4), 5000
    ),
    Case("Stock on a shelf", 5000, 24.5, _stock),
    Case("A daily cycle and AR(1)", 2000, 0, _daily_cycle),
    Case(
        "Squared returns, changing volatility", 5000, np.exp(0.7**2 / 2), _squared_returns
    ),
    Case("Metropolis chain", 5000, 1, _metropolis),
    Case("A machine's availability, in time", 5000, 0.95, _availability),
    Case(
        "Lost customers, M/M/1/10 at 0.9",
        5000,
        0.1 * 0.9**10 / (1 - 0.9**11),
        _lost_customers,
    ),
    Case("Counts in a moving window", 5000, 10, _moving_window),
    Case("Response times with rare outages", 20_000, 10 - 9 * np.exp(-0.02), _rare_outages),
    Case("Three waves of different speeds", 8000, 0, _three_speeds),
]
