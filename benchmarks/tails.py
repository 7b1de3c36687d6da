"""The heavy-tail warning's false alarms and misses, on the delays of M/G/1 queues."""

from concurrent.futures import Executor
from typing import Any

import numpy as np
from scipy import stats

import bmlib
from benchmarks.markdown import print_table
from benchmarks.processes import queue_with
from benchmarks.scores import FEWER_RUNS, HEAVY_TAIL, SEED, share_warned

LENGTHS = [2000, 5000, 10_000, 20_000, 50_000]


def _lognormal(sigma: float, mean: float) -> Any:
    return stats.lognorm(sigma, scale=mean / np.exp(sigma**2 / 2))


def _pareto(index: float, mean: float) -> Any:
    return stats.pareto(index, scale=mean * (index - 1) / index)


SERVICE_TIMES = [
    ("Exponential", stats.expon(scale=0.8)),
    *(("Lognormal, σ = 1", _lognormal(1, u)) for u in [0.3, 0.5, 0.8, 0.9]),
    ("Lognormal, σ = 1.5", _lognormal(1.5, 0.8)),
    ("Pareto 2.2", _pareto(2.2, 0.8)),
    *(("Pareto 2.5", _pareto(2.5, u)) for u in [0.5, 0.8]),
    *((f"Pareto {index}", _pareto(index, 0.8)) for index in [3, 3.5]),
]


def tails(executor: Executor) -> None:
    """The share of runs that are warned of a heavy tail, and the interval's coverage."""

    def cell(service_time: Any, n: int) -> str:
        case = queue_with("", service_time, n)
        result = bmlib.coverage_experiment(
            case,
            bmlib.steady_state_interval,
            truth=case.mean,
            runs=FEWER_RUNS,
            rng=SEED,
            executor=executor,
        )
        return f"{share_warned(result, HEAVY_TAIL):.1%} / {result.coverage.estimate:.2f}"

    rows = (
        [name, f"{service_time.mean():.1f}", *(cell(service_time, n) for n in LENGTHS)]
        for name, service_time in SERVICE_TIMES
    )
    headings = ["Service", "Utilisation", *(f"n = {n:,}" for n in LENGTHS)]
    print_table("The heavy-tail warning", headings, rows)
