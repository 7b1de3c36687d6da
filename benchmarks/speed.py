"""Speed and memory, as ratios measured in one run."""

import random
import timeit
import tracemalloc
from collections.abc import Callable, Generator, Iterator
from concurrent.futures import Executor
from functools import partial
from typing import Any

import numpy as np
import simpy

import bmlib
from benchmarks.markdown import print_table

N = 10_000_000
QUEUE = bmlib.MM1(1, 1.25)


def _seconds(work: Callable[[], Any], repeat: int = 9) -> float:
    return min(timeit.repeat(work, number=1, repeat=repeat))


def _simpy_delays(jobs: int) -> list[float]:
    clock, draw = simpy.Environment(), random.Random(1).expovariate
    server, delays = simpy.Resource(clock), []

    def job() -> Generator[Any, Any, None]:
        arrived = clock.now
        with server.request() as turn:
            yield turn
            delays.append(clock.now - arrived)
            yield clock.timeout(draw(1.25))

    def arrivals() -> Generator[Any, Any, None]:
        for _ in range(jobs):
            yield clock.timeout(draw(1))
            clock.process(job())

    clock.process(arrivals())
    clock.run()
    return delays


def _peak_bytes(observations: int) -> int:
    run_until = bmlib.run_until  # its import is not to be counted
    tracemalloc.start()
    run_until(
        QUEUE.delay_stream(rng=1),
        half_width=1e-9,
        max_observations=observations,
        progress=False,
    )
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    return peak


def speed(executor: Executor) -> None:
    """The methods against `numpy.sum`, and the simulator against SimPy."""
    from benchmarks.peers import PEERS

    longest = QUEUE.delays(10 * N, rng=1)
    x = longest[:N]
    ours: dict[str, Callable[[Any], Any]] = {
        "numpy.sum": np.sum,
        "batch_means_interval": partial(bmlib.batch_means_interval, batches=20),
        "ArenaBatcher.extend": lambda x: bmlib.ArenaBatcher().extend(x),
        "steady_state_interval": bmlib.steady_state_interval,
    }
    one_sum = _seconds(x.sum)

    def rows() -> Iterator[list[str]]:
        for name, method in {**ours, **PEERS}.items():
            taken = _seconds(partial(method, x), 9 if name in ours else 1)
            growth = (
                f"{_seconds(partial(method, longest), 3) / taken:.1f}"
                if name in ours
                else ""
            )
            yield [name, f"{1000 * taken:,.1f}", f"{taken / one_sum:,.1f}", growth]

    print_table(
        "Ten million points",
        ["Method", "ms", "× numpy.sum", "Time for 10 × the data"],
        rows(),
    )

    simulator = _seconds(lambda: QUEUE.delays(N, rng=1), 3) / N
    by_events = _seconds(lambda: _simpy_delays(100_000), 3) / 100_000
    cells = [
        f"{1e9 * simulator:,.0f}",
        f"{1e9 * by_events:,.0f}",
        f"{by_events / simulator:,.0f}",
    ]
    print_table("Simulating M/M/1, in ns a job", ["bmlib", "SimPy", "Ratio"], [cells])

    peaks = ([f"{n:,}", f"{_peak_bytes(n) / 1000:,.0f}"] for n in [N // 10, N, 10 * N])
    print_table("Peak memory of run_until", ["Observations", "kB"], peaks)
