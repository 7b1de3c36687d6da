"""Sequential sampling: simulate until the interval is narrow enough (chapter 9)."""

import math
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field, replace
from typing import Any

from bmlib.checks import as_count, as_positive, as_probability, as_real, require_choice
from bmlib.interval import Interval
from bmlib.methods.steady.steady_state import interval_from_blocks
from bmlib.methods.stopping.feed import Feed
from bmlib.methods.stopping.stopping_rules import RULES, Rule
from bmlib.progress import progress_bar

Precision = float | Mapping[str, float] | None


@dataclass(frozen=True)
class Checkpoint:
    """The `status` and `interval` of one `measure` after `n` observations."""

    n: int
    measure: str
    status: str
    interval: Interval | None


@dataclass(frozen=True)
class SequentialResult:
    """What `run_until` found.

    Attributes
    ----------
    interval
        The final interval; of several, the one with least precision to spare. If the run
        did not converge it is the best available, with a warning, and None only when
        there was no data at all.
    n
        The observations used, after the warm-up.
    converged
        Whether every precision was reached.
    reason
        Why the run stopped, as a sentence.
    intervals
        The final interval of each measure, by name. An unnamed measure is called "x".
    history
        Every checkpoint, in order. Each has `n`, `measure`, `status` and `interval`.
    time
        If the source yields paths, the time on their clock when the run stopped.

    Examples
    --------
    >>> import bmlib
    >>> result = bmlib.run_until([3, 1, 2], half_width=0.1)  # it ends too soon
    >>> result.converged, result.n
    (False, 3)
    """

    interval: Interval | None
    n: int
    converged: bool
    reason: str
    intervals: Mapping[str, Interval] = field(repr=False)
    history: tuple[Checkpoint, ...] = field(repr=False)
    time: float | None = field(default=None, repr=False)

    def __str__(self) -> str:
        if len(self.intervals) == 1 and self.interval:
            return (
                f"{self.interval}\n{self.reason}" if self.converged else str(self.interval)
            )
        lines = [f"{name}: {found.brief()}" for name, found in self.intervals.items()]
        return "\n".join([*lines, self.reason])


def run_until(
    source: Iterable[Any],
    *,
    half_width: Precision = None,
    relative_half_width: Precision = None,
    rule: str = "careful",
    max_observations: int = 100_000_000,
    warmup: int = 0,
    warmup_time: float = 0.0,
    confidence_level: float = 0.95,
    progress: bool = True,
) -> SequentialResult:
    """Draw from one long run until its mean is known well enough.

    At each checkpoint it forms an interval, and stops if that is narrow enough. It does not
    store the whole run, so the run may be very long.

    Parameters
    ----------
    source
        Yields the run in order: numbers, arrays, or stretches of a `SamplePath`. For
        several measures, it yields dicts from their names to those; a tuple is read as
        successive values of one measure. Numbers and arrays give the same result however
        they are chunked. Paths, and dicts whose entries differ in length, are checked
        only between chunks; `n` then counts the busiest measure, and may pass the budget
        by one chunk.
    half_width, relative_half_width
        The precision wanted: absolute, or as a fraction of the estimate. Give one, or for
        several measures, dicts that between them name each measure once.
    rule
        "careful" uses a form of `steady_state_interval` that allows for the stopping, and
        does not stop until the run is long enough to trust it. "arena" stops at
        the first narrow enough `ArenaBatcher` report that is neither Insufficient nor
        Correlated; it covers less than it says.
    max_observations
        The budget. When it is spent, or the source ends, `converged` is false.
    warmup
        How many observations of each measure (for a path, events) to discard first.
    warmup_time
        For paths, in place of `warmup`: how much time to discard from the start of each,
        as the `warmup` of `batch_means` does.
    confidence_level
        The coverage wanted, 1 − α.
    progress
        Whether to show a progress bar once the work has taken two seconds.

    Returns
    -------
    SequentialResult
        The final `interval`, the number of observations `n`, and whether it `converged`.

    Warns
    -----
    Interval.warnings
        If the budget was spent or the source ended first. With "careful", also if the
        output has a heavy tail.

    References
    ----------
    Chapters 9 and 13 of the book.

    Chow and Robbins (1965). On the asymptotic theory of fixed-width sequential confidence
    intervals for the mean.

    Rossetti. *Simulation Modeling and Arena*.

    Examples
    --------
    >>> import bmlib
    >>> stream = bmlib.MM1(1, 2).delay_stream(rng=1)
    >>> result = bmlib.run_until(stream, half_width=0.025)
    >>> result.converged, result.interval.half_width <= 0.025
    (True, True)
    """
    require_choice(rule, "rule", RULES)
    level = as_probability(confidence_level, "confidence_level")
    budget = as_count(max_observations, "max_observations")
    goal = _Goal(half_width, relative_half_width)
    feed = Feed(
        source,
        as_count(warmup, "warmup", at_least=0),
        as_real(warmup_time, "warmup_time", at_least=0),
    )
    rules: dict[str, Rule] = {}
    history: list[Checkpoint] = []
    converged, due = False, RULES[rule]().until_next_checkpoint

    with progress_bar(progress, unit=" observations") as bar:
        while not converged and feed.n < budget:
            before = feed.n
            for piece in feed.take(min(due, budget - feed.n)):
                if not rules:
                    goal.require_measures(piece)
                    rules = {name: RULES[rule]() for name in piece}
                for name, values in piece.items():
                    rules[name].extend(values)
                bar.update(feed.n - bar.n)
                if feed.n > before and any(
                    r.wants_early_checkpoint for r in rules.values()
                ):
                    break
            if feed.n == before:
                break
            checkpoints = [
                Checkpoint(feed.n, name, *r.check(level)) for name, r in rules.items()
            ]
            history += checkpoints
            converged = all(map(goal.is_met, checkpoints))
            due = min(r.until_next_checkpoint for r in rules.values())

    last = history[len(history) - len(rules) :]
    time = max((r.run.now for r in rules.values() if r.run.now is not None), default=None)
    when = f"after {feed.n:,} observations" if time is None else f"at time {time:,.10g}"
    reason = f"The precision was reached {when}."
    if not converged:
        cause = "The budget was spent" if feed.n >= budget else "The source ended"
        obstacles = [
            goal.obstacle(checkpoint) for checkpoint in last if not goal.is_met(checkpoint)
        ]
        reason = " ".join([f"{cause} {when}.", *obstacles])
    intervals = {
        checkpoint.measure: _final(
            checkpoint, rules[checkpoint.measure], level, () if converged else (reason,)
        )
        for checkpoint in last
        if rules[checkpoint.measure].run.amount
    }
    tightest = min(
        intervals, key=lambda name: goal.spare(name, intervals[name]), default=""
    )
    return SequentialResult(
        intervals.get(tightest), feed.n, converged, reason, intervals, tuple(history), time
    )


def _final(
    checkpoint: Checkpoint, rule: Rule, level: float, doubts: tuple[str, ...]
) -> Interval:
    """The rule's interval or, if it gives none, the most that can be said."""
    run, interval = rule.run, checkpoint.interval
    if interval is None and run.batches >= 2:
        interval = interval_from_blocks(run.means, run.mean, run.n, level)
    if interval is None:
        interval = Interval(run.mean, -math.inf, math.inf, level, run.n, "mean")
    return replace(interval, warnings=doubts + interval.warnings)


class _Goal:
    """The precision wanted for each measure."""

    def __init__(self, absolute: Precision, relative: Precision) -> None:
        given = {"half_width": absolute, "relative_half_width": relative}
        given = {kind: value for kind, value in given.items() if value is not None}
        by_name = [isinstance(value, Mapping) for value in given.values()]
        if not given or (len(given) == 2 and not all(by_name)):
            raise ValueError("Give exactly one of half_width and relative_half_width.")
        self._wanted: dict[str | None, tuple[float, bool]] = {}  # None stands for all
        for kind, value in given.items():
            is_relative = kind == "relative_half_width"
            check = as_probability if is_relative else as_positive
            for name, size in (
                value.items() if isinstance(value, Mapping) else [(None, value)]
            ):
                if name in self._wanted:
                    raise ValueError(f"{name!r} has two precisions; give it one.")
                self._wanted[name] = check(size, kind), is_relative

    def require_measures(self, names: Iterable[str]) -> None:
        if None not in self._wanted and set(self._wanted) != set(names):
            raise ValueError(
                f"The precisions are for {list(self._wanted)}, but the source yields "
                f"{list(names)}; give one precision for each measure."
            )

    def spare(self, name: str, interval: Interval) -> float:
        """The half-width allowed over the half-width reached: at least 1 when met."""
        size, is_relative = self._wanted.get(name) or self._wanted[None]
        allowed = size * abs(interval.estimate) if is_relative else size
        return allowed / interval.half_width if interval.half_width else math.inf

    def is_met(self, checkpoint: Checkpoint) -> bool:
        # A run that has not varied yet may only be waiting for its first rare event.
        found = checkpoint.interval if checkpoint.status == "ok" else None
        if found is None or found.half_width == 0:
            return False
        return self.spare(checkpoint.measure, found) >= 1

    def obstacle(self, checkpoint: Checkpoint) -> str:
        _, is_relative = self._wanted.get(checkpoint.measure) or self._wanted[None]
        found, subject = checkpoint.interval, f"The mean of {checkpoint.measure}"
        if found and found.half_width == 0:
            return f"{subject} has shown no variation, so its precision is unknown."
        if found is None or checkpoint.status != "ok":
            return f"{subject} needs a longer run before any half-width can be trusted."
        if is_relative and 0 in found:
            return f"{subject} may be zero, so ask for an absolute half_width."
        return f"{subject} is not yet precise enough."
