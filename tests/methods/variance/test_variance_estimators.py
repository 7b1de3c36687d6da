from functools import partial
from itertools import product

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy import linalg, stats

import bmlib
from bmlib import AR1, MM1, SamplePath
from bmlib.methods.variance.variance_estimators import WINDOWS
from tests.helpers import assert_covers

RUNS = st.builds(
    lambda seed, n: AR1(0.6).sample(n, rng=seed), st.integers(0, 999), st.integers(24, 80)
)


def half_width(sigma_squared, degrees_of_freedom, n):
    return pytest.approx(
        stats.t.ppf(0.975, degrees_of_freedom) * np.sqrt(sigma_squared / n)
    )


@given(RUNS, st.integers(1, 12))
def test_overlapping_batches_match_a_loop(x, b):
    n = x.size
    squares = sum((x[i : i + b].mean() - x.mean()) ** 2 for i in range(n - b + 1))
    freedom = 1.5 * (n / b - 1) / (1 + 1 / (2 * b**2))
    expected = half_width(n * b * squares / ((n - b + 1) * (n - b)), freedom, n)
    assert bmlib.overlapping_batch_means_interval(x, batch_size=b).half_width == expected


@given(RUNS)
def test_overlapping_batches_of_one_are_the_naive_interval(x):
    found = bmlib.overlapping_batch_means_interval(x, batch_size=1)
    assert found.half_width == pytest.approx(bmlib.mean_interval(x).half_width)


@given(RUNS, st.integers(1, 12), st.sampled_from(["bartlett", "parzen"]))
def test_spectral_matches_a_quadratic_form(x, m, window):
    n, d = x.size, x - x.mean()
    s = np.minimum(np.arange(n) / m, 1)
    w = 1 - s if window == "bartlett" else 2 * (1 - s) ** 3 - np.maximum(1 - 2 * s, 0) ** 3
    form, centre = linalg.toeplitz(w), np.eye(n) - 1 / n
    expected = half_width(d @ form @ d / np.trace(centre @ form), n / (2 * w @ w - 1), n)
    assert bmlib.spectral_interval(x, max_lag=m, window=window).half_width == expected


@pytest.mark.parametrize("window", ["bartlett", "parzen"])
@pytest.mark.parametrize("max_lag", [1, 2, 3, 4])
def test_spectral_is_exactly_unbiased_for_independent_data(window, max_lag):
    tosses = list(product([-1, 1], repeat=8))  # every run of a fair coin, whose σ² is 1
    intervals = [bmlib.spectral_interval(x, max_lag=max_lag, window=window) for x in tosses]
    w = WINDOWS[window](np.abs(np.arange(1 - max_lag, max_lag)) / max_lag)
    t = stats.t.ppf(0.975, 8 / (w @ w))
    assert np.mean([8 * (i.half_width / t) ** 2 for i in intervals]) == pytest.approx(1)


@pytest.mark.parametrize(("window", "max_lag"), [("bartlett", 30), ("parzen", 50)])
def test_a_wide_window_keeps_its_promise(window, max_lag):
    # Without the allowance for centring, these would cover about 0.93.
    result = bmlib.coverage_experiment(
        lambda rng: rng.normal(size=180),
        partial(bmlib.spectral_interval, max_lag=max_lag, window=window),
        truth=0,
        runs=8000,
        rng=1,
    )
    assert_covers(result, 0.95)


@given(RUNS)
def test_a_first_order_fit_matches_its_closed_form(x):
    n, d = x.size, x - x.mean()
    r = d[1:] @ d[:-1] / (d @ d)
    c = (1 + r) / (1 - r)
    expected = half_width(c * x.var(), max(n / (1 + 2 * c), 1), n)
    assert bmlib.autoregressive_interval(x, order=1).half_width == expected


def test_the_fit_finds_a_second_order_dependence():
    x = AR1(0.8).sample(50_000, replications=2, rng=1).T.ravel()  # Xᵢ = 0.8·Xᵢ₋₂ + εᵢ
    ideal = 1.96 * np.sqrt(25 / x.size)
    assert bmlib.autoregressive_interval(x).half_width == pytest.approx(ideal, rel=0.08)


@given(RUNS, st.integers(1, 6))
def test_standardized_series_matches_schrubens_areas(x, k):
    b = x.size // k
    rows = x[: k * b].reshape(k, b)
    areas = [
        sum(i * (row.mean() - row[:i].mean()) for i in range(1, b + 1)) for row in rows
    ]
    total = 12 / (b**3 - b) * np.sum(np.square(areas)) + b * np.sum(
        (rows.mean(1) - rows.mean()) ** 2
    )
    expected = half_width(total / (2 * k - 1), 2 * k - 1, x.size)
    assert bmlib.standardized_series_interval(x, batches=k).half_width == expected


@given(st.integers(0, 999))
def test_regenerative_matches_a_loop(seed):
    x, cycles = MM1(1, 2).delays(100, rng=seed), []
    for value in x:
        if value == 0:
            cycles.append([])
        cycles[-1].append(value)
    y, n = np.array([(sum(c), len(c)) for c in cycles[:-1]]).T
    ratio, s = y.sum() / n.sum(), np.cov(y, n)
    variance = (s[0, 0] - 2 * ratio * s[0, 1] + ratio**2 * s[1, 1]) / n.mean() ** 2
    found = bmlib.regenerative_interval(x, starts=x == 0)
    assert (found.estimate, found.n) == (pytest.approx(ratio), n.sum())
    assert found.half_width == half_width(variance, y.size - 1, y.size)


def test_regenerative_cycles_of_a_path_are_weighted_by_time():
    path = SamplePath([0, 1, 2, 5, 6, 10], [9, 0, 2, 0, 1, 0], end=11)
    assert bmlib.regenerative_interval(
        path, starts=path.values == 0
    ).estimate == pytest.approx(10 / 9)
    with pytest.raises(ValueError, match="at least 3"):
        bmlib.regenerative_interval(path, starts=path.values == 9)


METHODS = [
    (bmlib.overlapping_batch_means_interval, "batch_size", 200),
    (bmlib.spectral_interval, "max_lag", 200),
    (bmlib.autoregressive_interval, "order", 2),
    (bmlib.standardized_series_interval, "batches", 4),
]


@pytest.mark.parametrize(("method", "option", "value"), METHODS)
def test_each_keeps_its_promise_on_a_long_run(method, option, value):
    result = bmlib.coverage_experiment(
        lambda rng: AR1(0.3).sample(3000, rng=rng),
        partial(method, **{option: value}),
        truth=0,
        runs=2000,
        rng=1,
    )
    assert_covers(result, 0.95)


@pytest.mark.parametrize(("method", "option", "value"), METHODS)
def test_an_evenly_spaced_path_is_the_same_as_its_values(method, option, value):
    x = AR1(0.3).sample(2000, rng=1)
    path = SamplePath(np.arange(2000) / 2, x, end=1000)
    in_time = value / 2 if option in ("batch_size", "max_lag") else value
    assert method(path, **{option: in_time}).high == pytest.approx(
        method(x, **{option: value}).high
    )


def test_regenerative_cycles_that_last_no_time_are_not_enough():
    path = SamplePath([0, 0, 0, 1], [0, 0, 1, 0], end=3)
    with pytest.raises(ValueError, match="at different times"):
        bmlib.regenerative_interval(path, starts=path.values == 0)


@pytest.mark.parametrize("unit", [1e-200, 1e200])
def test_regenerative_ignores_the_units_of_both_time_and_level(unit):
    path = MM1(1, 2).queue_length(200, rng=1)
    moved = SamplePath(unit * path.times, unit * path.values, end=unit * path.end)
    plain, found = (
        bmlib.regenerative_interval(p, starts=path.values == 0) for p in (path, moved)
    )
    assert found.high / unit == pytest.approx(plain.high)


def test_a_width_lost_to_rounding_is_warned_of():
    interval = bmlib.overlapping_batch_means_interval([0.1, 0.3] * 50, batch_size=2)
    assert interval.half_width == 0 and "no width" in interval.warnings[0]


@pytest.mark.parametrize("order", [None, 30])
def test_a_smooth_curve_can_be_fitted(order):
    wave = np.sin(np.linspace(0, 2 * np.pi, 10_000)) ** 9
    interval = bmlib.autoregressive_interval(wave, order=order)
    assert 0 in interval and 0 < interval.half_width < np.inf


def test_a_short_path_counts_its_events_and_not_its_slices():
    path = SamplePath([0, 1, 2], [1, 3, 2], end=4)
    assert bmlib.overlapping_batch_means_interval(path, batch_size=1).n == 3
    assert bmlib.spectral_interval(path, max_lag=1).n == 3
    assert bmlib.standardized_series_interval(path, batches=4).n == 3
