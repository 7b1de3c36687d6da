"""Numbers that pass for observations: running statistics, and missing-value codes."""

import re
from collections.abc import Sequence

import numpy as np

from bmlib.checks import Floats
from bmlib.study.names import RUNNING_NAME
from bmlib.study.output import Doubt
from bmlib.study.suspicions import FEWEST_TO_JUDGE, JUDGED, lag_one

SHORTEST_TOTAL, SHORTEST_AVERAGE = 5, 50  # rows in a run
FEWEST_EARLY_STEPS = 40
SHRUNK = 0.2  # a running average's late steps are about 0.07 of its early ones
FAR, RARE, MOST_FAILED = 3, 0.1, 0.25

RUNNING_CURE = (
    "If so, the mean of its rows means nothing: keep each run's last row, or export the "
    "observations themselves. If each row is an observation, say --tally (tally=True)."
)


def about_running(runs: Sequence[Floats], name: str = "") -> list[str]:
    """Notice a column that holds the total or the average so far."""
    starts = [run[:JUDGED] for run in runs[: JUDGED // max(runs[0].size, 1) + 1]]
    if RUNNING_NAME.search(name) and _may_be_correlated(starts[0]):
        sign = "The column is named like a running total or average."
    elif _never_turn(starts):
        sign = "The values move only one way, as a running total does."
    elif _steps_shrink(starts):
        sign = "The values move less and less, as a running average does."
    else:
        return []
    return [Doubt(f"{sign} {RUNNING_CURE}")]


def _may_be_correlated(run: Floats) -> bool:
    return run.size < SHORTEST_AVERAGE or lag_one(run) > 0.3


def _never_turn(runs: list[Floats]) -> bool:
    steps = np.concatenate([np.diff(run) for run in runs])
    rises, falls = np.sum(steps > 0), np.sum(steps < 0)
    is_long = max(run.size for run in runs) >= SHORTEST_TOTAL
    return bool(is_long and min(rises, falls) == 0 and rises + falls >= FEWEST_TO_JUDGE)


def _steps_shrink(runs: list[Floats]) -> bool:
    """The nth value moves an average by only 1/n of its distance."""
    steps = [np.abs(np.diff(run)) for run in runs if run.size >= SHORTEST_AVERAGE]
    early = np.concatenate([[], *(each[: each.size // 10] for each in steps)])
    if early.size < FEWEST_EARLY_STEPS:
        return False
    late = np.concatenate([each[each.size // 2 :] for each in steps])
    # High quantiles, since a calm queue's steps are mostly 0.
    before, after = (np.quantile(part, [0.75, 0.95]) for part in (early, late))
    return bool(np.all((after > 0) & (after < SHRUNK * before)))


def about_stand_ins(values: Floats, *, are_results: bool = False) -> list[str]:
    """Notice numbers that a model writes where it has no value, such as -1 or 9999."""
    if np.unique(values[:JUDGED]).size < FEWEST_TO_JUDGE:  # a wager's few payoffs, say
        return []
    lowest, highest = values.min(), values.max()
    if lowest < 0 < highest and _are_stand_ins(values[values < 0], values, are_results):
        count, example = np.sum(values < 0), lowest
    elif _is_nines(highest) and highest > FAR * max(values[values < highest].max(), 100):
        count, example = np.sum(values == highest), highest
    else:
        return []
    if are_results and count > MOST_FAILED * values.size:  # a lost stake, say
        return []
    return [
        Doubt(
            f"Values such as {example:.6g} stand apart from the rest ({count:,} of "
            f"{values.size:,}), and were averaged with them. If they mark a missing or "
            "unfinished value, leave their cells empty and use --skip-missing."
        )
    ]


def _are_stand_ins(negatives: Floats, values: Floats, are_results: bool) -> bool:
    """One code among measurements, or a few durations worked out from a missing end."""
    if np.ptp(negatives):
        # Among results, a few large losses are more likely to be real.
        is_rare = negatives.size < RARE * values.size and not are_results
        return bool(is_rare and -np.median(negatives) > FAR * values.max())
    code = negatives[0]
    if code in (-1, -9):  # a count may really go so low
        return bool(np.mean(values[:JUDGED] % 0.5 > 0) > RARE)
    return _is_nines(-code)


def _is_nines(value: float) -> bool:
    return bool(re.fullmatch(r"9{2,}(\.9+)?", f"{value:.12g}"))
