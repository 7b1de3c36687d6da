"""The processes on trial. Each starts in steady state, and has a known mean."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import partial
from typing import Any

import numpy as np
from scipy import signal, stats

from bmlib import AR1, MG1, MM1, MMc, lindley
from bmlib.checks import Floats

Rng = np.random.Generator


@dataclass(frozen=True)
class Case:
    """A process and a run length. Calling it simulates one run, in any process."""

    name: str
    n: int
    mean: float
    simulate: Callable[..., Any]

    def __call__(self, rng: Rng) -> Any:
        return self.simulate(self.n, start="stationary", rng=rng)


def mm1(u: float, n: int) -> Case:
    queue = MM1(1, 1 / u)
    return Case(f"M/M/1 delay at {u}", n, queue.mean_delay, queue.delays)


def ar1(phi: float, n: int) -> Case:
    return Case(f"AR(1) {phi}", n, 0, AR1(phi).sample)


def _long_waits(n: int, start: str, rng: Rng) -> Floats:
    return (MM1(1, 1.25).delays(n, start=start, rng=rng) > 10).astype(float)


def _lognormal(n: int, start: str, rng: Rng) -> Floats:
    return np.exp(AR1(0.95, noise_std=np.sqrt(1 - 0.95**2)).sample(n, start=start, rng=rng))


def _faint_wave(n: int, start: str, rng: Rng) -> Floats:
    wave = AR1(0.995, noise_std=np.sqrt(0.02 * (1 - 0.995**2)))
    return wave.sample(n, start=start, rng=rng) + rng.normal(0, np.sqrt(0.98), n)


def _oscillation(n: int, start: str, rng: Rng) -> Floats:
    return np.asarray(signal.lfilter([1], [1, -1.8, 0.9], rng.normal(size=n + 500))[500:])


def _two_regimes(n: int, start: str, rng: Rng) -> Floats:
    is_high = (rng.integers(2) + np.cumsum(rng.random(n) < 0.005)) % 2
    return np.asarray(rng.exponential(1 + 4 * is_high))


def queue_with(name: str, service_time: Any, n: int) -> Case:
    queue = MG1(1, service_time)
    return Case(name, n, queue.mean_delay, partial(_after_warmup, queue))


def _after_warmup(queue: MG1, n: int, start: str, rng: Rng) -> Floats:
    return queue.delays(n + 2000, rng=rng)[2000:]


def _rare_breakdowns(n: int, start: str, rng: Rng) -> Floats:
    """Service has mean 0.5, and one job in a thousand also needs a repair of mean 50."""
    means = np.array([[1], [0.5], [50]])
    interarrivals, services, repairs = rng.exponential(means, (3, n + 2000))
    services += repairs * (rng.random(n + 2000) < 0.001)
    return lindley(interarrivals, services)[2000:]


def _pareto(n: int, start: str, rng: Rng) -> Floats:
    return 1 + rng.pareto(1.5, n)


FOUR_SERVERS = MMc(3.6, 1, 4)

SHORT_RUNS = [
    mm1(0.8, 2560),
    mm1(0.9, 10_000),
    mm1(0.9, 50_000),
    ar1(0.995, 10_000),
    ar1(0.7, 1280),
    ar1(-0.7, 1280),
]
LONG_RUNS = [
    mm1(0.5, 50_000),
    mm1(0.8, 200_000),
    mm1(0.9, 1_000_000),
    ar1(0.9, 100_000),
    mm1(0.5, 2_000_000),
]
OTHER_KINDS = [
    Case("M/M/4 delay at 0.9", 10_000, FOUR_SERVERS.mean_delay, FOUR_SERVERS.delays),
    Case("M/M/1 queue length at 0.8, in time", 5000, 3.2, MM1(1, 1.25).queue_length),
    Case("M/M/1 delay over 10, at 0.8", 5000, 0.8 * np.exp(-2.5), _long_waits),
    queue_with(
        "M/G/1 delay at 0.7, lognormal service",
        stats.lognorm(1, scale=0.7 / np.exp(0.5)),
        5000,
    ),
    Case("Lognormal AR(1) 0.95", 2000, np.exp(0.5), _lognormal),
    Case("Noise and a faint slow wave", 10_000, 0, _faint_wave),
    Case("AR(2) oscillation", 1000, 0, _oscillation),
    Case("Two slow regimes", 5000, 3, _two_regimes),
]
TOO_SHORT = [
    mm1(0.9, 2560),
    mm1(0.95, 2560),
    # By Pollaczek–Khinchine, as the service time has mean 0.55 and mean square 5.55.
    *(
        Case("M/G/1 delay at 0.55, rare breakdowns", n, 5.55 / 0.9, _rare_breakdowns)
        for n in [2560, 10_000]
    ),
]
HEAVY_TAILS = [
    *(
        queue_with(
            "M/G/1 delay at 0.8, Pareto 2.5 service", stats.pareto(2.5, scale=0.48), n
        )
        for n in [1000, 10_000, 100_000]
    ),
    queue_with(
        "M/G/1 delay at 0.7, Pareto 3.5 service", stats.pareto(3.5, scale=0.5), 30_000
    ),
    Case("Independent Pareto 1.5", 5000, 3, _pareto),
]
