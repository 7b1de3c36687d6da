"""A verdict is a method too, with false alarms and misses."""

import numpy as np
import pytest

from bmlib import MM1, SamplePath, analyze


@pytest.mark.parametrize("n", [30, 40, 100, 400])
def test_independent_data_is_seldom_denied_a_steady_state(n):
    # The rate is at most 0.02, so 0.05 is five standard errors away.
    samples = np.random.default_rng(1).normal(size=(600, n))
    assert np.mean([not analyze(x).settled for x in samples]) <= 0.05


@pytest.mark.parametrize(("n", "is_ample"), [(50, False), (200, False), (3200, True)])
def test_replications_of_a_queue_are_trusted_only_when_long(n, is_ample):
    rng = np.random.default_rng(1)
    studies = (MM1(1, 2).delays(n, replications=10, rng=rng) for _ in range(100))
    trusted = np.mean([analyze(runs).trustworthy for runs in studies])
    assert trusted == pytest.approx(float(is_ample), abs=0.05)


def test_short_uncorrelated_replications_are_trusted():
    studies = np.random.default_rng(1).exponential(size=(200, 10, 40))
    assert np.mean([analyze(runs).trustworthy for runs in studies]) > 0.9


def test_rows_that_repeat_a_level_change_no_verdict():
    paths = MM1(1, 3).queue_length(80, replications=10, rng=1)
    padded = []
    for path in paths:
        times = np.union1d(path.times, np.arange(0, 80, 0.1))
        levels = path.values[np.searchsorted(path.times, times, "right") - 1]
        padded.append(SamplePath(times, levels, end=80))
    assert analyze(padded).interval == analyze(paths).interval
    assert not analyze(padded).trustworthy


def test_runs_with_one_seed_are_noticed():
    runs = [MM1(1, 2).delays(5000, rng=seed) for seed in (1, 2, 3, 1, 5)]
    assert "Replications 1 and 4" in analyze(runs).warnings[0]


@pytest.mark.parametrize("n", [5, 10, 30])
def test_a_wild_result_is_noticed_and_an_ordinary_one_is_not(n):
    samples = np.random.default_rng(1).normal(10, size=(300, n))
    assert np.mean([analyze(x, results=True).trustworthy for x in samples]) > 0.98
    samples[:, 2] = 1000
    assert "1000, dominates" in analyze(samples[0], results=True).warnings[0]
