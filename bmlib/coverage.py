"""The coverage experiment: how often does an interval contain the right answer?"""

from collections.abc import Callable, Mapping
from concurrent.futures import Executor
from dataclasses import dataclass
from functools import partial
from typing import Any, TypeVar

import numpy as np

from bmlib.checks import Floats, Seed, as_count, as_real
from bmlib.interval import Interval
from bmlib.methods.independent.proportions import proportion_interval
from bmlib.moments import scaled
from bmlib.progress import progress_bar

Data = TypeVar("Data")
Name = TypeVar("Name")
Truth = float | Callable[[np.random.Generator], float]
Study = tuple[float, list[Interval | None]]  # the truth, and each method's answer

RUNS_PER_TASK = 20  # enough to outweigh the cost of sending work to another process


@dataclass(frozen=True, repr=False)
class Coverage:
    """The outcome of a coverage experiment.

    Attributes
    ----------
    intervals
        The method's answer in each run, or None where it gave none. That counts as a
        miss, and is left out of the widths and errors.
    truths
        The value that each interval should contain.

    References
    ----------
    Chapter 1 of the book.

    Examples
    --------
    >>> import bmlib
    >>> intervals = bmlib.Interval(5, 4, 6), bmlib.Interval(2, 1, 3)
    >>> result = bmlib.Coverage(intervals, truths=(4.5, 4.5))
    >>> result.coverage.estimate, result.too_low, result.too_high
    (0.5, 0.5, 0.0)
    """

    intervals: tuple[Interval | None, ...]
    truths: tuple[float, ...]

    @property
    def runs(self) -> int:
        """The number of independent runs."""
        return len(self.intervals)

    @property
    def coverage(self) -> Interval:
        """The fraction of runs that covered, with its own 95% interval."""
        pairs = zip(self.intervals, self.truths, strict=True)
        return proportion_interval([i is not None and truth in i for i, truth in pairs])

    @property
    def too_low(self) -> float:
        """The fraction of runs whose interval lay wholly below the truth."""
        return sum(i.high < truth for i, truth in self._answers) / self.runs

    @property
    def too_high(self) -> float:
        """The fraction of runs whose interval lay wholly above the truth."""
        return sum(i.low > truth for i, truth in self._answers) / self.runs

    @property
    def estimates(self) -> Floats:
        """Each interval's point estimate."""
        return np.array([interval.estimate for interval, _ in self._answers])

    @property
    def half_widths(self) -> Floats:
        """Each interval's half-width."""
        return np.array([interval.half_width for interval, _ in self._answers])

    @property
    def median_half_width(self) -> float:
        """The typical half-width; infinite if the method never answered."""
        return float(np.median(self.half_widths)) if self._answers else np.inf

    @property
    def rms_error(self) -> float:
        """The root mean squared error of the estimate; infinite if it never answered."""
        if not self._answers:
            return np.inf
        errors, scale = scaled(np.array([i.estimate - truth for i, truth in self._answers]))
        return scale * float(np.sqrt(np.mean(errors**2)))

    @property
    def _answers(self) -> list[tuple[Interval, float]]:
        pairs = zip(self.intervals, self.truths, strict=True)
        return [(interval, truth) for interval, truth in pairs if interval is not None]

    def __repr__(self) -> str:
        coverage = self.coverage
        return (
            f"covered {coverage.estimate:.3f} [{coverage.low:.3f}, {coverage.high:.3f}] "
            f"of {self.runs:,} runs; median half-width {self.median_half_width:.3g}"
        )


def coverage_experiment(
    simulate: Callable[[np.random.Generator], Data],
    method: Callable[[Data], Interval | None],
    *,
    truth: Truth,
    runs: int = 1000,
    rng: Seed = None,
    progress: bool = True,
    executor: Executor | None = None,
) -> Coverage:
    """Repeat a whole study many times, and count how often its interval is right.

    Parameters
    ----------
    simulate
        Takes a random generator and returns the data of one study.
    method
        Takes that data and returns an `Interval`, or None for "no answer".
    truth
        The right answer. For a prediction interval, a function that takes a random
        generator and draws the future observation.
    runs
        How many studies. Near 95%, the coverage is good to about ±0.43/√runs.
    rng
        A seed. Each run gets a stream of its own, so the same seed gives the same data
        to any method, and more runs extend an experiment without changing its start.
    progress
        Whether to show a progress bar once the work has taken two seconds.
    executor
        Any `concurrent.futures` executor, to share the runs among workers. The result is
        the same for any number of them. A process pool needs functions that it can
        pickle: named ones, or `functools.partial`, but no lambdas.

    Returns
    -------
    Coverage
        The fraction of studies that covered, with its own interval; the sides on which the
        others missed; and the half-widths.

    References
    ----------
    Chapter 1 of the book.

    Examples
    --------
    >>> import bmlib
    >>> def simulate(rng):
    ...     return rng.normal(size=10)
    >>> bmlib.coverage_experiment(simulate, bmlib.mean_interval, truth=0, rng=1)
    covered 0.946 [0.930, 0.958] of 1,000 runs; median half-width 0.678
    """
    return compare_methods(
        simulate,
        {"method": method},
        truth=truth,
        runs=runs,
        rng=rng,
        progress=progress,
        executor=executor,
    )["method"]


def compare_methods(
    simulate: Callable[[np.random.Generator], Data],
    methods: Mapping[Name, Callable[[Data], Interval | None]],
    *,
    truth: Truth,
    runs: int = 1000,
    rng: Seed = None,
    progress: bool = True,
    executor: Executor | None = None,
) -> dict[Name, Coverage]:
    """A `coverage_experiment` for several named methods, all on the same data.

    Parameters
    ----------
    simulate
        Takes a random generator and returns the data of one study.
    methods
        A dict from names to functions, each of which takes that data and returns an
        `Interval` or None. All get the same object, so none may change it or use it up.
    truth
        The right answer, or a function that draws it from a random generator.
    runs
        How many studies.
    rng
        A seed or a `numpy.random.Generator`. The same seed gives the same result.
    progress
        Whether to show a progress bar once the work has taken two seconds.
    executor
        Shares the runs among workers, as in `coverage_experiment`.

    Returns
    -------
    dict
        A `Coverage` for each name.

    References
    ----------
    Chapter 1 of the book.

    Examples
    --------
    >>> import bmlib
    >>> def simulate(rng):
    ...     return bmlib.AR1(0.9).sample(2000, rng=rng)
    >>> def batched(x):
    ...     return bmlib.batch_means_interval(x, batches=10)
    >>> methods = {"naive": bmlib.mean_interval, "batched": batched}
    >>> results = bmlib.compare_methods(simulate, methods, truth=0, rng=1)
    >>> for name, result in results.items():
    ...     print(name, result.coverage.brief())
    naive 0.356 [0.327, 0.386]
    batched 0.954 [0.939, 0.965]
    """
    if not callable(truth):
        truth = as_real(truth, "truth")
    if not isinstance(methods, Mapping) or not methods:
        raise ValueError("methods must be a dict from names to interval functions.")
    if not all(map(callable, [simulate, *methods.values()])):
        raise ValueError(
            "simulate and each method must be functions, not their results: "
            "for example, lambda rng: queue.delays(1000, rng=rng) and mean_interval."
        )
    streams = _streams(rng, as_count(runs, "runs"))
    size = 1 if executor is None else RUNS_PER_TASK
    tasks = [streams[i : i + size] for i in range(0, len(streams), size)]
    work = partial(_run_studies, simulate, list(methods.values()), truth)
    studies: list[Study] = []
    with progress_bar(progress, "run", total=len(streams)) as bar:
        for done in map(work, tasks) if executor is None else executor.map(work, tasks):
            studies += done
            bar.update(len(done))
    truths = tuple(truth for truth, _ in studies)
    return {
        name: Coverage(tuple(answers[i] for _, answers in studies), truths)
        for i, name in enumerate(methods)
    }


def _run_studies(
    simulate: Callable[[np.random.Generator], Data],
    methods: list[Callable[[Data], Interval | None]],
    truth: Truth,
    streams: list[np.random.SeedSequence],
) -> list[Study]:
    studies = []
    for rng in map(np.random.default_rng, streams):
        data = simulate(rng)
        right_answer = as_real(truth(rng), "truth") if callable(truth) else truth
        studies.append((right_answer, [_as_answer(method(data)) for method in methods]))
    return studies


def _streams(rng: Seed, runs: int) -> list[np.random.SeedSequence]:
    # Spawning from the caller's own SeedSequence would change it for the next experiment.
    entropy = np.random.default_rng(rng).integers(2**32, size=4).tolist()
    return np.random.SeedSequence(entropy).spawn(runs)


def _as_answer(answer: Any) -> Interval | None:
    if answer is None or isinstance(answer, Interval):
        return answer
    raise ValueError(
        f"The method returned a {type(answer).__name__}; it must return None or an "
        "Interval, such as bmlib.Interval(estimate, low, high)."
    )
