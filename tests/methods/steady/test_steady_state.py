from functools import partial

import numpy as np
import pytest
from hypothesis import given
from scipy import stats

import bmlib
from bmlib import (
    AR1,
    MM1,
    SamplePath,
    steady_state_interval,
    steady_state_quantile_interval,
)
from tests.helpers import STANDARD_ERRORS, assert_covers, series


def assert_covers_at_least(result, floor):
    assert result.coverage.estimate >= floor - STANDARD_ERRORS * np.sqrt(
        floor * (1 - floor) / result.runs
    )


def test_willinks_interval_matches_its_formula():
    x = np.random.default_rng(1).exponential(size=20)
    beta, t = stats.skew(x, bias=False) / (6 * np.sqrt(20)), stats.t.ppf(0.975, 19)
    g = (np.cbrt(1 + 6 * beta * (np.array([t, -t]) - beta)) - 1) / (2 * beta)
    interval = bmlib.skew_adjusted_interval(x)
    assert [interval.low, interval.high] == pytest.approx(x.mean() - g * stats.sem(x))


def test_willinks_interval_points_the_right_way():
    result = bmlib.coverage_experiment(
        lambda rng: rng.exponential(size=20),
        bmlib.skew_adjusted_interval,
        truth=1,
        runs=6000,
        rng=1,
    )
    assert_covers(result, 0.946)


def test_no_skewness_gives_the_t_interval():
    assert bmlib.skew_adjusted_interval([1, 2, 3]).high == pytest.approx(
        bmlib.mean_interval([1, 2, 3]).high
    )


@given(series(max_size=900))
def test_always_answers_with_the_mean_of_everything(x):
    interval, mirrored = steady_state_interval(x), steady_state_interval(-x)
    assert (interval.estimate, interval.n) == (pytest.approx(x.mean(), abs=1e-9), x.size)
    assert interval.estimate in interval and interval.half_width < np.inf
    assert interval.high == pytest.approx(-mirrored.low, abs=1e-9)


def test_the_leftover_counts_in_the_estimate():
    assert steady_state_interval([0] * 640 + [641]).estimate == 1


@pytest.mark.parametrize(
    ("simulate", "truth"),
    [
        (partial(MM1(1, 1.25).delays, 2560, start="stationary"), 3.2),
        (partial(MM1(1, 1.25).queue_length, 4000, start="stationary"), 3.2),
        (partial(AR1(0.995).sample, 10_000), 0),
        (partial(AR1(-0.7).sample, 1280), 0),
        (lambda rng: AR1(0.99).sample(2560, rng=rng) + rng.normal(0, 30, 2560), 0),
        (partial(AR1(0).sample, 5), 0),
    ],
)
def test_covers_on_short_runs(simulate, truth):
    result = bmlib.coverage_experiment(
        lambda rng: simulate(rng=rng), steady_state_interval, truth=truth, runs=1500, rng=1
    )
    assert_covers_at_least(result, 0.935)


def test_a_long_run_is_not_much_wider_than_ideal_and_gets_no_warning():
    intervals = [
        steady_state_interval(x) for x in AR1(0.7).sample(30_000, replications=200, rng=1)
    ]
    ideal = 1.96 * np.sqrt(AR1(0.7).variance_parameter / 30_000)
    assert 1 < np.mean([i.half_width for i in intervals]) / ideal < 1.08
    assert not any(i.warnings for i in intervals)


def test_a_short_queue_run_is_not_much_wider_than_ideal():
    runs = MM1(1, 1.25).delays(2560, replications=1000, start="stationary", rng=1)
    ideal = 1.96 * np.sqrt(MM1(1, 1.25).delay_variance_parameter / 2560)
    assert np.mean([steady_state_interval(x).half_width for x in runs]) < 1.5 * ideal


def test_independent_data_is_seldom_warned_of():
    runs = np.random.default_rng(1).normal(size=(500, 100))
    assert np.mean([bool(steady_state_interval(x).warnings) for x in runs]) < 0.05


def test_warns_of_a_short_run_and_of_one_dominant_stretch():
    assert (
        "too short" in steady_state_interval(MM1(0.95, 1).delays(2000, rng=1)).warnings[0]
    )
    spike = np.append(1e4, AR1(0).sample(5000, rng=1))
    assert "dominates" in steady_state_interval(spike).warnings[0]


def test_sectioning_matches_a_loop():
    x = AR1(0.5).sample(1000, rng=1)
    whole = np.sort(x)[799]
    variance = sum((np.sort(part)[79] - whole) ** 2 for part in x.reshape(10, 100)) / 9
    found = steady_state_quantile_interval(x, 0.8, method="sectioning")
    assert found.estimate == whole
    assert found.half_width == pytest.approx(stats.t.ppf(0.975, 9) * np.sqrt(variance / 10))


@pytest.mark.parametrize("method", ["inversion", "sectioning"])
def test_quantile_intervals_cover(method):
    result = bmlib.coverage_experiment(
        lambda rng: AR1(0.8).sample(20_000, rng=rng),
        lambda x: steady_state_quantile_interval(x, 0.9, method=method),
        truth=stats.norm.ppf(0.9) / 0.6,
        runs=800,
        rng=1,
    )
    assert_covers(result, 0.95)


@pytest.mark.parametrize("method", ["inversion", "sectioning"])
def test_a_path_is_weighted_by_time(method):
    x = AR1(0.5).sample(5120, rng=1)  # whole blocks, and whole sections
    path = SamplePath(np.arange(5120), x, end=5120)
    by_time, by_count = (
        steady_state_quantile_interval(run, 0.7, method=method) for run in (path, x)
    )
    assert (by_time.low, by_time.high) == pytest.approx((by_count.low, by_count.high))


@pytest.mark.parametrize("p", [0.0001, 0.9999])
def test_a_quantile_beyond_the_run_is_unbounded(p):
    interval = steady_state_quantile_interval(AR1(0.5).sample(1000, rng=1), p)
    assert np.isinf(interval.high if p > 0.5 else interval.low)
    assert "too short to give" in interval.warnings[-1]


def test_a_peak_that_lasts_no_time_does_not_bound_a_quantile():
    x = AR1(0.5).sample(50, rng=1)
    path = SamplePath([0, *range(50)], [99, *x], end=50)
    found = steady_state_quantile_interval(path, 0.99)
    assert (found.estimate, found.high) == (x.max(), np.inf)


@pytest.mark.parametrize("noise", [0, 1])
def test_a_rare_event_after_the_last_full_block_widens_the_interval(noise):
    x = np.append(noise * AR1(0.5).sample(6400, rng=1), 1e6)
    streamed = bmlib.run_until(x, half_width=1e-3).interval
    for interval in steady_state_interval(x), streamed:
        assert interval.half_width == pytest.approx(1e6 / 6401, rel=0.01)
        assert "dominates" in interval.warnings[-1]


def test_a_rare_event_at_the_end_of_a_path_does_not_pass_for_convergence():
    x = AR1(0).sample(3000, rng=1)
    path = SamplePath(np.arange(3001), [*x, 1e6], end=3000.01)
    assert not bmlib.run_until(path, half_width=1).converged


def test_a_queues_upper_quantile_covers_and_is_seldom_unbounded():
    result = bmlib.coverage_experiment(
        lambda rng: bmlib.MM1(1, 1.25).delays(20_000, start="stationary", rng=rng),
        lambda x: steady_state_quantile_interval(x, 0.9),
        truth=4 * np.log(8),
        runs=500,
        rng=1,
    )
    assert_covers(result, 0.95)
    assert np.isinf(result.half_widths).mean() < 0.02  # one in eight, but for log-odds


def test_sections_too_short_for_the_quantile_are_warned_of():
    x = AR1(0.5).sample(500, rng=1)
    assert not steady_state_quantile_interval(x, 0.9, method="sectioning").warnings
    assert steady_state_quantile_interval(x, 0.99, method="sectioning").warnings
