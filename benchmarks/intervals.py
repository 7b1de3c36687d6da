"""The recommended interval for a mean, beside simpler ones and other packages."""

from collections.abc import Iterator
from concurrent.futures import Executor
from functools import partial
from typing import Any

import numpy as np

import bmlib
from benchmarks.fresh import FRESH
from benchmarks.markdown import print_table
from benchmarks.processes import (
    HEAVY_TAILS,
    LONG_RUNS,
    OTHER_KINDS,
    SHORT_RUNS,
    TOO_SHORT,
    Case,
    Rng,
    ar1,
    mm1,
)
from benchmarks.scores import HEAVY_TAIL, RUNS, SEED, cell, marks, share_warned
from benchmarks.three_steps import three_step_interval
from benchmarks.unseen import UNSEEN

OURS: dict[str, Any] = {
    "bmlib": bmlib.steady_state_interval,
    "three steps": three_step_interval,
    "ten batches": partial(bmlib.batch_means_interval, batches=10),
}


def _trial(
    case: Case, methods: dict[str, Any], executor: Executor
) -> dict[str, bmlib.Coverage]:
    return bmlib.compare_methods(
        case, methods, truth=case.mean, runs=RUNS, rng=SEED, executor=executor
    )


def _row(case: Case, found: dict[str, bmlib.Coverage]) -> list[str]:
    ours, three_steps, plain = found.values()
    silent = [i for i in ours.intervals if i and not i.warnings and case.mean not in i]
    return [
        case.name,
        f"{case.n:,}",
        cell(ours, ours),
        f"{ours.too_low:.1%}, {ours.too_high:.1%}",
        f"{share_warned(ours):.0%}",
        f"{share_warned(ours, HEAVY_TAIL):.0%}",
        f"{len(silent) / RUNS:.1%}",
        cell(three_steps, ours),
        cell(plain, ours),
    ]


def _summary(title: str, trials: list[dict[str, bmlib.Coverage]]) -> Iterator[list[str]]:
    for name in OURS:
        coverage, width, score = np.transpose([marks(t[name], t["bmlib"]) for t in trials])
        yield [
            f"{title} ({len(trials)})",
            name,
            f"{coverage.min():.3f}, {coverage.mean():.3f}",
            f"{width.mean():.2f}",
            f"{score.mean():.2f}, {score.max():.2f}",
        ]


def means(executor: Executor) -> None:
    """`steady_state_interval` and two simpler intervals, on every set of processes."""
    headings = [
        "Process",
        "n",
        "bmlib",
        "Too low, high",
        "Warned",
        "Of a heavy tail",
        "Unwarned and wrong",
        "Three steps",
        "Ten batches",
    ]

    def report(title: str, cases: list[Case]) -> list[dict[str, bmlib.Coverage]]:
        trials = [_trial(case, OURS, executor) for case in cases]
        print_table(title, headings, map(_row, cases, trials))
        return trials

    hard = report("Short runs", SHORT_RUNS)
    hard += report("Other kinds of process", OTHER_KINDS)
    hard += report("Later processes", UNSEEN)
    fresh = report("Processes that no method was tuned on", FRESH)
    report("Runs that are too short", TOO_SHORT)
    report("Heavy tails", HEAVY_TAILS)
    long = report("Long runs", LONG_RUNS)
    print_table(
        "In summary",
        ["Processes", "Method", "Coverage: worst, mean", "Width", "Score: mean, worst"],
        [*_summary("Hard", hard), *_summary("Untuned", fresh), *_summary("Long", long)],
    )


def peers(executor: Executor) -> None:
    """The other packages, on the short runs and one long one."""
    from benchmarks.peers import PEERS

    def row(case: Case) -> list[str]:
        found = _trial(case, {"bmlib": OURS["bmlib"], **PEERS}, executor)
        cells = (
            f"{cell(r, found['bmlib'])}, {share_warned(r):.0%}" for r in found.values()
        )
        return [case.name, f"{case.n:,}", *cells]

    cases = [*SHORT_RUNS, LONG_RUNS[0]]
    print_table("Other packages", ["Process", "n", "bmlib", *PEERS], map(row, cases))


def _doubled_until_trusted(case: Case, rng: Rng) -> bmlib.Interval:
    run = case.simulate(256 * case.n, start="stationary", rng=rng)
    intervals = (bmlib.steady_state_interval(run[: case.n * 2**i]) for i in range(9))
    return next((i for i in intervals if not i.warnings), bmlib.steady_state_interval(run))


def _as_it_is(interval: bmlib.Interval) -> bmlib.Interval:
    return interval


def warnings(executor: Executor) -> None:
    """What comes of obeying the warnings, and how often independent data gets one."""

    def obeyed(case: Case) -> list[str]:
        result = bmlib.coverage_experiment(
            partial(_doubled_until_trusted, case),
            _as_it_is,
            truth=case.mean,
            runs=RUNS,
            rng=SEED,
            executor=executor,
        )
        length = np.mean([i.n for i in result.intervals if i])
        return [
            case.name,
            f"{case.n:,}",
            f"{result.coverage.estimate:.3f}",
            f"{length:,.0f}",
        ]

    cases = [mm1(0.5, 100), mm1(0.8, 500), mm1(0.9, 2000)]
    headings = ["Process", "First n", "Coverage", "Mean last n"]
    print_table("Doubling a run until the warning goes", headings, map(obeyed, cases))

    lengths = [100, 200, 500, 2000, 20_000]
    rates = (share_warned(_trial(ar1(0, n), OURS, executor)["bmlib"]) for n in lengths)
    headings = [f"n = {n:,}" for n in lengths]
    print_table(
        "Independent normal data that is warned of", headings, [[f"{r:.1%}" for r in rates]]
    )
