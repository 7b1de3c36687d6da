"""Simulating several systems until the best can be named (chapter 16)."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

import numpy as np

from bmlib.checks import (
    SUM_ROUNDING,
    Floats,
    Seed,
    as_count,
    as_flag,
    as_positive,
    as_probability,
    require_choice,
)
from bmlib.methods.decisions.procedures import Numbers, kim_nelson, rinott, rinott_sizes
from bmlib.methods.decisions.simultaneous import Name, sign_of
from bmlib.methods.decisions.systems import BudgetSpent, Simulator, Systems
from bmlib.moments import average
from bmlib.progress import progress_bar

PROCEDURES = {"kn": kim_nelson, "rinott": rinott}
LARGEST_SPREAD = 1e100  # in units of the indifference; its square must not overflow


@dataclass(frozen=True, repr=False, eq=False)
class Selection:
    """What `select_best` found.

    Attributes
    ----------
    best
        The name of the system chosen. Unless `converged`, it is only the one that leads.
    contenders
        The names that were not ruled out: one, unless there is a tie or the budget ran out.
    converged
        Whether the procedure ran to its end, so that its guarantee applies.
    results
        Every replication's result, by name.
    warnings
        Reasons to doubt the choice, as plain sentences.

    Examples
    --------
    >>> import bmlib
    >>> systems = {
    ...     "old": lambda rng: rng.normal(12),
    ...     "new": lambda rng: rng.normal(10),
    ... }
    >>> selection = bmlib.select_best(systems, indifference=0.5, rng=1)
    >>> selection.contenders, selection.converged
    (['new'], True)
    """

    best: Name
    contenders: list[Name]
    converged: bool
    results: dict[Name, Floats]
    warnings: tuple[str, ...]

    @property
    def replications(self) -> dict[Name, int]:
        """How many were made of each system."""
        return {name: results.size for name, results in self.results.items()}

    @property
    def means(self) -> dict[Name, float]:
        """Each system's mean. The winner's tends to flatter it (chapter 16)."""
        return {name: average(results) for name, results in self.results.items()}

    def __repr__(self) -> str:
        verb = "Selected" if self.converged else "Not finished. The leader is"
        headline = (
            f"{verb} {self.best!r}, after {sum(self.replications.values()):,} replications "
            f"of {len(self.results):,} systems."
        )
        return "\n".join([headline, *(f"Warning: {text}" for text in self.warnings)])


def select_best(
    systems: Mapping[Any, Simulator],
    *,
    indifference: float,
    best: str = "smallest",
    method: str = "kn",
    confidence_level: float = 0.95,
    first_stage: int = 10,
    common_random_numbers: bool = False,
    max_replications: int = 10_000_000,
    rng: Seed = None,
    progress: bool = True,
) -> Selection:
    """Choose the system with the best mean, making as many replications as that takes.

    If the best system leads all the others by `indifference` or more, it is chosen with
    probability at least `confidence_level`. That is proved for normal results, so each
    should be an average. If they are very skewed, or with common random numbers their
    differences are, it can fail badly.

    Parameters
    ----------
    systems
        For each name, a function that takes a `numpy.random.Generator`, makes one
        replication with it, and returns one number. If one raises an error or returns
        anything else, the `ValueError` has the results so far in its `results`, as does a
        `KeyboardInterrupt`.
    indifference
        The smallest difference in means that matters, δ. Halving it can take four times
        the replications.
    best
        "smallest" or "largest".
    method
        "kn", Kim and Nelson's, adds a replication at a time and drops systems as they fall
        behind. "rinott" fixes every system's total after the first stage, and costs more.
    confidence_level
        The probability of correct selection that is wanted.
    first_stage
        The replications of each system from which its variance is estimated.
    common_random_numbers
        Whether replication r of every system gets the same generator. Only for "kn".
    max_replications
        The budget, for all systems together. If it is too small, `converged` is false.
    rng
        A seed or a `numpy.random.Generator`. The same seed gives the same result.
    progress
        Whether to show a progress bar once the work has taken two seconds.

    Returns
    -------
    Selection
        The name of the `best` system, every result, and whether it `converged`.

    Warns
    -----
    Selection.warnings
        If the budget ran out, if systems tied, or if a system or a difference did not vary
        in the first stage.

    References
    ----------
    Chapter 16 of the book.

    Kim and Nelson (2001). A fully sequential procedure for indifference-zone selection in
    simulation.

    Rinott (1978). On two-stage selection procedures and related probability-inequalities.

    Examples
    --------
    >>> import bmlib
    >>> def old(rng):
    ...     return rng.normal(12)
    >>> def new(rng):
    ...     return rng.normal(10)
    >>> bmlib.select_best({"old": old, "new": new}, indifference=0.5, rng=1).best
    'new'
    """
    k, sign = _count(systems), sign_of(best)
    delta = as_positive(indifference, "indifference")
    require_choice(method, "method", PROCEDURES)
    if (level := as_probability(confidence_level, "confidence_level")) <= 1 / k:
        raise ValueError(f"confidence_level must be above 1/{k}, which a guess achieves.")
    if as_flag(common_random_numbers, "common_random_numbers") and method == "rinott":
        raise ValueError(
            "Rinott's procedure needs independent systems; for common random numbers, use "
            "method='kn'."
        )
    n = as_count(first_stage, "first_stage", at_least=2)
    if (budget := as_count(max_replications, "max_replications")) < k * n:
        raise ValueError(
            f"The first stage takes {k * n:,} replications, more than the budget of "
            f"{budget:,}; raise max_replications or lower first_stage."
        )
    with progress_bar(progress, "replication") as bar:
        running = Systems(systems, rng, common_random_numbers, budget, bar)
        try:
            return _select(running, method, n, sign * delta, level)
        except KeyboardInterrupt as interruption:
            vars(interruption)["results"] = running.results
            raise


def _count(systems: Any) -> int:
    if not isinstance(systems, Mapping) or not all(map(callable, systems.values())):
        raise ValueError(
            "systems must be a dict from names to functions, each taking a Generator. For "
            "results that you already have, use compare_systems."
        )
    if len(systems) < 2:
        raise ValueError(f"There must be 2 systems to choose from, not {len(systems)}.")
    return len(systems)


def _select(systems: Systems, method: str, n: int, unit: float, level: float) -> Selection:
    alive = np.arange(len(systems.names))
    raw = np.transpose([systems.run(alive.tolist()) for _ in range(n)])
    # Measured from a good result, the sums that matter lose no digits to a large mean.
    origin = float(raw[:, 0].min() if unit > 0 else raw[:, 0].max())

    def in_units(results: Floats) -> Floats:
        with np.errstate(over="ignore"):
            return ((results - origin) / unit).clip(-LARGEST_SPREAD, LARGEST_SPREAD)

    def run(chosen: Numbers) -> Floats:
        return in_units(systems.run(chosen.tolist()))

    first, stop = in_units(raw), ""
    if np.ptp(first, axis=1).max() >= LARGEST_SPREAD:
        raise ValueError(
            "indifference is far too small for these results; check its units."
        )
    if method == "rinott" and (total := rinott_sizes(first, level).sum()) > systems.budget:
        stop = (
            f"The budget would run out, as it takes {total:,.6g} replications. It stopped"
        )
    else:
        try:
            for survivors in PROCEDURES[method](first, run, level):
                alive = survivors
        except BudgetSpent:
            stop = "The budget ran out"

    results = systems.results
    means = [np.sign(unit) * average(results[systems.names[i]]) for i in alive]
    leader = int(alive[np.argmin(means)])
    warnings = [f"{alive.size:,} systems tied, and one was chosen."] * (alive.size > 1)
    if stop:
        warnings = [
            f"{stop} with {alive.size:,} systems still in contention, so the choice has no "
            "guarantee. Raise max_replications or indifference."
        ]
    warnings += _about_first_stage(raw, leader, systems.names)
    contenders = [systems.names[i] for i in alive]
    return Selection(systems.names[leader], contenders, not stop, results, tuple(warnings))


def _about_first_stage(first: Floats, leader: int, names: list[Name]) -> list[str]:
    """A variance of zero makes a procedure certain, though a rare event may be to come."""
    rounding = SUM_ROUNDING * np.maximum(np.abs(first), np.abs(first[leader])).max(axis=1)
    in_step = np.ptp(first - first[leader], axis=1) <= rounding
    in_step[leader] = False
    if (is_constant := np.ptp(first, axis=1) == 0).any():
        subject = f"System {names[is_constant.argmax()]!r}"
    elif in_step.any():
        subject = (
            f"The difference between {names[leader]!r} and {names[in_step.argmax()]!r}"
        )
    else:
        return []
    return [
        f"{subject} did not vary in the first stage. If it does now and then, the "
        "guarantee fails; raise first_stage, or make each result an average."
    ]
