"""Stopping rules, quantiles and executors on trial."""

from collections.abc import Iterator
from concurrent.futures import Executor
from functools import partial

import numpy as np

import bmlib
from benchmarks.markdown import print_table
from benchmarks.processes import SHORT_RUNS, mm1
from benchmarks.scores import FEWER_RUNS, RUNS, SEED, cell

PRECISIONS = [0.3, 0.15, 0.075, 0.0375]


def _checkpoints(
    rule: str, queue: bmlib.MM1, rng: np.random.Generator
) -> list[bmlib.Interval]:
    """Run to the tightest precision. Its checkpoints show the earlier stops."""
    source = queue.delay_stream(rng=rng)
    result = bmlib.run_until(
        source, relative_half_width=min(PRECISIONS), rule=rule, progress=False
    )
    return [
        checkpoint.interval
        for checkpoint in result.history
        if checkpoint.status == "ok" and checkpoint.interval
    ]


def _first_stop(precision: float, checkpoints: list[bmlib.Interval]) -> bmlib.Interval:
    return next(i for i in checkpoints if 0 < i.half_width <= precision * i.estimate)


def stopping(executor: Executor) -> None:
    """Both rules of `run_until`, on M/M/1 delays from an empty start."""

    def row(rule: str, u: float) -> Iterator[str]:
        queue = bmlib.MM1(1, 1 / u)
        found = bmlib.compare_methods(
            partial(_checkpoints, rule, queue),
            {precision: partial(_first_stop, precision) for precision in PRECISIONS},
            truth=queue.mean_delay,
            runs=RUNS,
            rng=SEED,
            executor=executor,
        )
        yield from (rule, str(u))
        for precision, result in found.items():
            ideal = (
                queue.delay_variance_parameter * (1.96 / precision / queue.mean_delay) ** 2
            )
            length = np.mean([i.n for i in result.intervals if i])
            yield f"{result.coverage.estimate:.3f} / {length / ideal:.2f}"

    rows = ([*row(rule, u)] for rule in ["careful", "arena"] for u in [0.5, 0.8, 0.9])
    headings = ["Rule", "Utilisation", *(f"±{100 * e:g}%" for e in PRECISIONS)]
    print_table("Stopping rules", headings, rows)


def _advice(rng: np.random.Generator, n: int) -> float:
    run = bmlib.MM1(1, 1.25).delays(n, start="stationary", rng=rng)
    return bmlib.analyze(run, warmup=0).run_length_for(half_width=0.05 * 3.2)


def advice(executor: Executor) -> None:
    """The run length that `analyze` advises for ±5%, on M/M/1 delays at utilisation 0.8."""
    ideal = bmlib.MM1(1, 1.25).delay_variance_parameter * (1.96 / (0.05 * 3.2)) ** 2

    def row(n: int) -> list[str]:
        streams = np.random.default_rng(SEED).spawn(FEWER_RUNS)
        lengths = np.array([*executor.map(partial(_advice, n=n), streams, chunksize=50)])
        return [
            f"{n:,}",
            *(f"{q:.2f}" for q in np.quantile(lengths / ideal, [0.1, 0.5, 0.9])),
        ]

    headings = ["Pilot's n", "0.1 quantile", "Median", "0.9 quantile"]
    print_table("Advice on run length", headings, map(row, [10_000, 25_000, 100_000]))


def quantiles(executor: Executor) -> None:
    """`steady_state_quantile_interval` on 200,000 M/M/1 delays at utilisation 0.8."""

    def row(p: float) -> list[str]:
        interval = partial(bmlib.steady_state_quantile_interval, p=p)
        found = bmlib.compare_methods(
            mm1(0.8, 200_000),
            {m: partial(interval, method=m) for m in ["inversion", "sectioning"]},
            truth=np.log(0.8 / (1 - p)) / 0.25,
            runs=FEWER_RUNS,
            rng=SEED,
            executor=executor,
        )
        unbounded = np.isinf(found["inversion"].half_widths).mean()
        inversion, sectioning = (cell(r, r) for r in found.values())
        return [str(p), inversion, f"{unbounded:.0%}", sectioning]

    print_table(
        "Quantiles",
        ["p", "inversion", "unbounded", "sectioning"],
        map(row, [0.5, 0.9, 0.99]),
    )


def dask(executor: Executor) -> None:
    """Check that a local Dask cluster gives the very same result as no executor."""
    from dask.distributed import Client

    case = SHORT_RUNS[0]
    trial = partial(
        bmlib.coverage_experiment,
        case,
        bmlib.steady_state_interval,
        truth=case.mean,
        runs=200,
        rng=SEED,
    )
    with Client(
        n_workers=2, threads_per_worker=1, host="127.0.0.1", dashboard_address=None
    ) as client:
        results = {
            "none": trial(),
            "process pool": trial(executor=executor),
            "Dask": trial(executor=client.get_executor()),
        }
    rows = ([name, repr(r), str(r == results["none"])] for name, r in results.items())
    print_table("Executors", ["Executor", "Result", "Identical"], rows)
