"""The three-step interval of chapter 13, which a reader can write without `bmlib`."""

import numpy as np
from scipy import stats

import bmlib
from bmlib.checks import Floats

T = float(stats.t.ppf(0.975, 10.5))  # 1.5 × (8 − 1) degrees of freedom


def three_step_interval(run: Floats | bmlib.SamplePath) -> bmlib.Interval:
    """A 95% interval from overlapping batches, with one end moved out for skewness."""
    # A path is first cut into equal stretches of time.
    x = bmlib.batch_means(run, batches=4096) if isinstance(run, bmlib.SamplePath) else run
    n, b, mean = x.size, x.size // 8, float(x.mean())

    totals = np.append(0, (x - mean).cumsum())
    deviations = (totals[b:] - totals[:-b]) / b
    standard_error = np.sqrt(b / (n - b) * np.mean(deviations**2))

    beta = stats.skew(bmlib.batch_means(x, batches=32), bias=False) / (6 * np.sqrt(32))

    further = T + min(4 * abs(beta) * (2 * T**2 + 1), 0.75 * T)
    below, above = (T, further) if beta > 0 else (further, T)
    return bmlib.Interval(
        mean, mean - below * standard_error, mean + above * standard_error
    )
