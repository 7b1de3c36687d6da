"""How a method's trial is summed up: coverage, width and interval score."""

import numpy as np

import bmlib

SEED = 1
RUNS, FEWER_RUNS = 2000, 1000
PENALTY = 2 / 0.05  # for each unit by which a 95% interval misses
HEAVY_TAIL = "rare, very large jumps"  # words of that warning


def marks(result: bmlib.Coverage, reference: bmlib.Coverage) -> tuple[float, float, float]:
    """Coverage, mean half-width and mean score, the last two over the ideal interval's.

    That is the estimate of `reference`, which always answers, ± 1.96 times its RMS error.
    """
    ideal, truth = 1.96 * reference.rms_error, reference.truths[0]
    ideal_misses = np.maximum(np.abs(reference.estimates - truth) - ideal, 0)
    ideal_score = 2 * ideal + PENALTY * ideal_misses.mean()
    width = result.half_widths.mean()
    misses = [max(i.low - truth, truth - i.high, 0) for i in result.intervals if i]
    score = 2 * width + PENALTY * np.mean(misses)
    return result.coverage.estimate, width / ideal, score / ideal_score


def cell(result: bmlib.Coverage, reference: bmlib.Coverage) -> str:
    """The three marks, for a table."""
    if not any(result.intervals):
        return "no answer"
    return "{:.3f} / {:.2f} / {:.2f}".format(*marks(result, reference))


def share_warned(result: bmlib.Coverage, words: str = "") -> float:
    """The share of runs with a warning that has these words. No answer is a warning."""
    return float(
        np.mean([not i or any(words in w for w in i.warnings) for i in result.intervals])
    )
