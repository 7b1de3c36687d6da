"""Run the benchmarks named on the command line, or all of them."""

import sys
from concurrent.futures import ProcessPoolExecutor

from benchmarks import command, coverage, intervals, selection, speed, tails, verdicts

BENCHMARKS = [
    intervals.means,
    intervals.peers,
    intervals.warnings,
    tails.tails,
    coverage.stopping,
    coverage.advice,
    coverage.quantiles,
    verdicts.verdicts,
    verdicts.impostors,
    selection.selection,
    coverage.dask,
    speed.speed,
    command.reading,
]

if __name__ == "__main__":
    by_name = {benchmark.__name__: benchmark for benchmark in BENCHMARKS}
    if not set(sys.argv[1:]) <= set(by_name):
        raise SystemExit(f"Choose from: {', '.join(by_name)}.")
    with ProcessPoolExecutor() as executor:
        for name in sys.argv[1:] or by_name:
            by_name[name](executor)
