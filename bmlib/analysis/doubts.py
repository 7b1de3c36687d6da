"""Reasons to doubt an interval that the interval's own method cannot see. Internal."""

import math
from collections.abc import Sequence

import numpy as np

from bmlib.analysis.runs import FEWEST_REPLICATIONS, joined, length
from bmlib.checks import Floats
from bmlib.methods.critical_values import t_critical
from bmlib.methods.independent.proportions import proportion_interval
from bmlib.methods.independent.skewness import skewness_of_mean
from bmlib.methods.steady.blocks import effective_blocks, reduce_to_blocks
from bmlib.methods.steady.steady_state import TRUSTED_SKEWNESS
from bmlib.moments import sample_std
from bmlib.series import Run, SamplePath, values_of
from bmlib.study.suspicions import are_dependent

# The effective sample size of a typical replication. With less, the averages of a queue's
# runs are biased and skewed enough for the t interval to miss over 7% of the time.
LEAST_EFFECTIVE_SIZE, BLOCKS_PER_RUN = 100, 320
FEWEST_TO_COMPARE = 10  # values, for two runs not to be equal by chance
FEWEST_OUTCOMES = 5
OUTLIER_DISTANCE, OUTLIER_LEVEL = 10, 0.001  # the first in standard deviations


def short_replications(runs: Sequence[Run]) -> list[str]:
    """More replications narrow the interval, but only longer ones dilute their start."""
    effective_size = np.median([_effective_size(run) for run in runs])
    if effective_size >= LEAST_EFFECTIVE_SIZE or _are_uncorrelated(runs):
        return []
    return [
        "The replications are too short to trust for a steady state: each has an effective "
        f"sample size of about {max(effective_size, 1):.0f}, and needs "
        f"{LEAST_EFFECTIVE_SIZE}. Make them longer, not more numerous. If each is a whole "
        "day or project, whose start belongs in the answer, use summarize."
    ]


def _effective_size(run: Run) -> float:
    """A run that never moves says nothing of how long its moves would last."""
    if not np.ptp(values_of(run)):
        return 0
    blocks = reduce_to_blocks(run, BLOCKS_PER_RUN)[0]
    return effective_blocks(blocks) if np.ptp(blocks) else 0


def _are_uncorrelated(runs: Sequence[Run]) -> bool:
    """Independent observations owe nothing to their start, however few they are."""
    if isinstance(runs[0], SamplePath) or not all(np.ptp(values_of(run)) for run in runs):
        return False
    values = values_of(joined(runs))
    return values.size >= LEAST_EFFECTIVE_SIZE and not are_dependent(values, 0.01)


def unequal_lengths(runs: Sequence[Run]) -> list[str]:
    lengths = [length(run) for run in runs]
    if min(lengths) >= max(lengths) / 2:
        return []
    return [
        f"Replication {np.argmin(lengths) + 1} is only {min(lengths) / max(lengths):.1%} "
        "as long as the longest, and a warm-up or a trend can be seen only as far as it "
        "goes. If it was cut short, leave it out."
    ]


def identical_runs(runs: Sequence[Run]) -> list[str]:
    """Runs that were given the same seed agree, and so make the interval too narrow."""
    seen: dict[bytes, int] = {}
    for number, run in enumerate(runs, 1):
        values = (run.times if isinstance(run, SamplePath) else run)[:1000]
        is_telling = np.unique(np.diff(values).round(9)).size >= FEWEST_TO_COMPARE
        if is_telling and (first := seen.setdefault(values.tobytes(), number)) != number:
            return [
                f"Replications {first} and {number} begin with the same values, so they "
                "are not independent. Give each run its own seed."
            ]
    return []


def rare_outcome(results: Floats, confidence_level: float) -> list[str]:
    """The t interval for a probability fails when either outcome was seen only rarely."""
    if set(np.unique(results)) != {0, 1}:
        return []
    if (rarer := min(results.sum(), results.size - results.sum())) >= FEWEST_OUTCOMES:
        return []
    wilson = proportion_interval(results, confidence_level=confidence_level)
    return [
        f"The rarer outcome has only {rarer:.0f} of the {results.size:,} results, too few "
        f"for a t interval. For a probability use Wilson's: {wilson.brief()}."
    ]


def dominant_result(results: Floats) -> list[str]:
    """The t interval leans on the mean being near normal, which one huge value prevents."""
    n = results.size
    if n < FEWEST_REPLICATIONS or abs(skewness_of_mean(results)) <= TRUSTED_SKEWNESS:
        return []
    farthest = np.abs(results - np.median(results)).argmax()
    others = np.delete(results, farthest)
    # Any of the n could have been the farthest, so each is allowed 1/n of the level.
    by_chance = t_critical(1 - OUTLIER_LEVEL / n, n - 2) * math.sqrt(n / (n - 1))
    limit = max(OUTLIER_DISTANCE, by_chance) * sample_std(others)
    if abs(results[farthest] - others.mean()) <= limit:
        return []
    return [
        f"One result, {results[farthest]:.5g}, dominates the others, so the interval may "
        "be far off. Check that it is a replication like the rest; if so, make many more."
    ]
