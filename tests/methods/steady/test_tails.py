import numpy as np
import pytest
from scipy import stats

from bmlib import MG1, MM1, steady_state_interval
from tests.helpers import STANDARD_ERRORS

RUNS = 400


def share_warned(simulate, n):
    rng = np.random.default_rng(2)
    found = (steady_state_interval(simulate(n, rng=rng)) for _ in range(RUNS))
    return np.mean(["large jumps" in " ".join(interval.warnings) for interval in found])


def tolerance(rate):
    return STANDARD_ERRORS * np.sqrt(rate * (1 - rate) / RUNS)


@pytest.mark.parametrize(
    ("utilisation", "n"), [(0.3, 10_000), (0.5, 5000), (0.8, 50_000), (0.9, 20_000)]
)
def test_lognormal_service_gets_at_most_one_false_alarm_in_ten(utilisation, n):
    queue = MG1(1, stats.lognorm(1, scale=utilisation / np.exp(0.5)))
    assert share_warned(queue.delays, n) <= 0.04 + tolerance(0.04) < 0.1


@pytest.mark.parametrize(("n", "rate"), [(5000, 0.38), (10_000, 0.65), (30_000, 0.96)])
def test_pareto_service_is_caught_more_often_in_a_longer_run(n, rate):
    queue = MG1(1, stats.pareto(2.5, scale=0.48))
    assert share_warned(queue.delays, n) == pytest.approx(rate, abs=tolerance(rate))


def test_a_heavy_tail_is_caught_on_the_left_and_in_independent_data():
    rate = share_warned(lambda n, rng: -rng.pareto(1.2, n), 10_000)
    assert rate >= 0.98 - tolerance(0.98)


@pytest.mark.parametrize(
    "simulate",
    [
        MM1(1, 1.25).delays,
        lambda n, rng: rng.lognormal(size=n),
        lambda n, rng: np.convolve(rng.poisson(0.1, n), np.ones(100)),
    ],
)
def test_light_tails_and_whole_steps_are_hardly_ever_warned_of(simulate):
    assert share_warned(simulate, 10_000) <= 0.002 + tolerance(0.002)
