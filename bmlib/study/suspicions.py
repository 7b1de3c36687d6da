"""Signs in the values themselves that they are not what they were taken for."""

import math
import re

import numpy as np
from scipy.special import ndtr, stdtr

from bmlib.checks import Floats
from bmlib.moments import average, scaled
from bmlib.study.names import CLOCK_WORD, DURATION_WORD, LEVEL_NAME
from bmlib.study.output import Doubt

FEWEST_TO_JUDGE = 10
FEWEST_TO_PAIR = 7  # fewer are in the same order by chance too often
JUDGED = 100_000  # values from the start of a run
DEPENDENCE_LEVEL = 0.002
MOST_UNLABELLED = 1000  # results, in a table with no column of runs

LOOKS_TIME_PERSISTENT = Doubt(
    "The values look time-persistent, like a queue's length recorded at each change. If "
    "so, their plain mean is wrong: use --time-persistent (in Python, time_persistent=True "
    "or a SamplePath). If each should count once, say --tally (tally=True)."
)
DEPENDENT_RESULTS = Doubt(
    "Each result resembles the one before, which independent replications do not. If the "
    "rows are of several designs, use --by; if they are one run, use --tally."
)


def about_levels(values: Floats, name: str = "", times: Floats | None = None) -> list[str]:
    """Notice a level by its equal steps or, at uneven `times`, by its name or its stays."""
    if values.size < FEWEST_TO_JUDGE:
        return []
    is_level = moves_in_steps(values[:JUDGED])
    if times is not None and not is_level and not re.search("arriv|depart", name):
        is_duration = CLOCK_WORD.search(name) or DURATION_WORD.search(name)
        is_level = bool(LEVEL_NAME.search(name)) or (
            not is_duration and _sets_its_stay(values, times)
        )
    return [LOOKS_TIME_PERSISTENT] if is_level else []


def about_lost_steps(whole: Floats, part: Floats) -> list[str]:
    """Notice that choosing rows has taken some of the events out of one level's path."""
    whole, part = whole[np.isfinite(whole)], part[np.isfinite(part)]
    if part.size < 100 or not moves_in_steps(whole):
        return []
    steps = np.abs(np.diff(part))
    if moves_in_steps(part) or np.mean(steps == 0) > 0.95 or not np.ptp(whole) > 1:
        return []
    return [
        Doubt(
            "The level moves in equal steps in the whole table but not in the chosen rows, "
            "so some of its changes seem to be missing. A path needs every kind of event."
        )
    ]


def _sets_its_stay(values: Floats, times: Floats) -> bool:
    """Whether a correlated count is held for longer at some values than at others."""
    # A yes or no, such as being late, says how soon the next customer will leave.
    is_count = not np.any(values % 1) and np.any(times % 1) and np.ptp(values) > 1
    is_correlated = lag_one(values) > 0.3 and not _is_sorted(values)
    is_logged_on_change = np.mean(np.diff(values) == 0) < 0.05  # rounded waits repeat
    could_be_level = bool(is_count and is_correlated and is_logged_on_change)
    return could_be_level and go_together(values[:-1], np.diff(times))


def _is_sorted(values: Floats) -> bool:
    steps = np.diff(values)
    return bool(np.all(steps >= 0) or np.all(steps <= 0))


def moves_in_steps(values: Floats) -> bool:
    """Whether the values go up and down by one fixed amount, as a queue's length does."""
    if _is_sorted(values):  # a counter, or a constant
        return False
    steps = np.abs(np.diff(values))
    unit = np.median(steps[steps > 0])
    repeats = values[1:][steps == 0]
    if np.ptp(values) < 1.5 * unit:
        # A record of yes and no repeats both. An idle server's next event makes it busy.
        rarer = min(np.sum(values == values.min()), np.sum(values == values.max()))
        would_repeat = rarer**2 / values.size > FEWEST_TO_JUDGE
        return repeats.size <= 0.1 * steps.size or (would_repeat and not np.ptp(repeats))
    if repeats.size > 0.1 * steps.size and lag_one(values) < 0.3:
        return False  # counts of something rare also move mostly by ones
    return bool(np.mean(np.isclose(steps[steps > 0], unit, rtol=1e-6, atol=0)) >= 0.9)


def lag_one(values: Floats) -> float:
    """The correlation of each value with the next; 0 if they are constant."""
    deviations, scale = scaled(values - average(values))
    return (
        float(deviations[1:] @ deviations[:-1] / (deviations @ deviations)) if scale else 0
    )


def are_dependent(values: Floats, level: float = DEPENDENCE_LEVEL) -> bool:
    """Whether neighbours are alike. The test is on ranks, so that no outlier sways it."""
    n = values.size
    if n < FEWEST_TO_JUDGE:
        return False
    return bool(ndtr(-(lag_one(_ranks(values)) + 1 / n) * math.sqrt(n)) < level)


def could_be_results(values: Floats) -> bool:
    """Whether the values are so few and so independent that each may be a run's."""
    return values.size <= MOST_UNLABELLED and not are_dependent(values, 0.05)


def _ranks(values: Floats) -> Floats:
    in_order = np.sort(values)
    return (in_order.searchsorted(values) + in_order.searchsorted(values, "right")) / 2


def _rank_correlation(x: Floats, y: Floats) -> float:
    return float(np.corrcoef(_ranks(x), _ranks(y))[0, 1]) if np.ptp(x) and np.ptp(y) else 0


def go_together(x: Floats, y: Floats) -> bool:
    """Whether one rises or falls with the other, by Spearman's test."""
    r, freedom = abs(_rank_correlation(x, y)), x.size - 2
    t = r * math.sqrt(freedom / max(1 - r**2, 1e-12))
    return bool(2 * stdtr(freedom, -t) < DEPENDENCE_LEVEL)


def look_paired(x: Floats, y: Floats) -> bool:
    """Whether two systems' results rise and fall together, and not by being sorted."""
    return x.size == y.size >= FEWEST_TO_PAIR and not _is_sorted(x) and go_together(x, y)


def order_hides_correlation(values: Floats, times: Floats) -> bool:
    """Whether neighbours would be much more alike with the values in order of `times`."""
    if not np.isfinite(times).all() or np.unique(times).size < 0.9 * times.size:
        return False
    ranks = _ranks(values)
    if lag_one(ranks[np.argsort(times)]) < max(lag_one(ranks), 0) + 0.4:
        return False
    # Another measure that rises with this one would make neighbours alike too.
    return abs(_rank_correlation(values, times)) < 0.5


def about_results(values: Floats) -> list[str]:
    """Notice results that are not independent. A table sorted by them shows nothing."""
    return [DEPENDENT_RESULTS] if not _is_sorted(values) and are_dependent(values) else []
