import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy import stats

from bmlib import MG1, MM1, MMc, lindley, variance_inflation
from bmlib.models.fifo import fifo_delays, number_waiting
from tests.helpers import assert_mean_is

CUSTOMERS = st.lists(
    st.tuples(st.integers(0, 6), st.integers(0, 9)), min_size=1, max_size=30
)


def delays_by_clock(gaps, services, servers, busy_until):
    """Tick through whole time units, starting whoever can be started."""
    arrivals, ends, delays, now = np.cumsum(gaps), [], [], busy_until
    while len(delays) < len(gaps):
        i = len(delays)
        if arrivals[i] <= now and sum(end > now for end in ends) < servers:
            delays.append(now - arrivals[i])
            ends.append(now + services[i])
        else:
            now += 1
    return delays


@given(CUSTOMERS, st.integers(1, 3), st.integers(0, 9))
def test_delays_match_a_ticking_clock(customers, servers, busy_until):
    gaps, services = np.array(customers, dtype=float).T
    expected = delays_by_clock(gaps, services, servers, busy_until)
    assert (
        fifo_delays(gaps[None], services[None], servers, busy_until)[0].tolist() == expected
    )
    if servers == 1:
        assert lindley(gaps, services, busy_until=busy_until).tolist() == expected
    assert np.array_equal(np.array(customers).T, [gaps, services])


@given(CUSTOMERS)
def test_the_area_under_the_queue_is_the_total_delay(customers):
    gaps, services = np.array(customers, dtype=float).T
    delays = lindley(gaps, services)
    assert 500 * number_waiting(gaps.cumsum(), delays, 500).mean() == pytest.approx(
        delays.sum()
    )


@pytest.mark.parametrize(
    ("u", "rho", "sigma_squared"),
    [
        (0.7, [0.918552, 0.494502, 0.007638], 335.568),
        (0.8, [0.962963, 0.723391, 0.102288], 1976),
        (0.9, [0.990431, 0.916322, 0.512652], 35901),
    ],
)
def test_known_correlations_and_variance_parameters(u, rho, sigma_squared):
    queue = MM1(u, 1)
    assert queue.delay_autocorrelation([1, 10, 100]) == pytest.approx(rho, abs=6e-7)
    assert queue.delay_variance_parameter == pytest.approx(sigma_squared, rel=1e-6)


@pytest.mark.parametrize("u", [0.05, 0.5, 0.95])
def test_daleys_correlations_add_up_to_the_variance_parameter(u):
    queue = MM1(3 * u, 3)
    total = 2 * queue.delay_autocorrelation(np.arange(40_000)).sum() - 1
    assert total * queue.delay_variance == pytest.approx(queue.delay_variance_parameter)


def test_queue_length_variance_parameter_solves_the_poisson_equation():
    # For a birth-and-death process, σ² = 2·Σ (Σ_{i ≤ j} π_i (f_i − mean))² / (λ π_j).
    queue, states = MM1(1.2, 2), np.arange(60)
    pi = 0.4 * 0.6**states
    deviations = np.maximum(states - 1, 0) - queue.mean_queue_length
    expected = 2 * np.sum(np.cumsum(pi * deviations) ** 2 / (1.2 * pi))
    assert queue.queue_length_variance_parameter == pytest.approx(expected)


def test_published_means():
    assert MM1(1, 1 / 0.7).mean_queue_length == pytest.approx(1.6333, abs=5e-5)
    assert MMc(10, 6.25, 2).mean_delay == pytest.approx(0.28444, abs=5e-6)
    assert MMc(10, 5.38, 2).mean_delay == pytest.approx(1.17809, abs=5e-6)
    assert MG1(0.1, stats.norm(9.5, 1.75)).mean_queue_length == pytest.approx(9.33125)
    assert MG1(1, stats.expon(scale=0.8)).mean_delay == pytest.approx(3.2)


def test_erlang_c_for_many_servers_matches_the_erlang_b_recursion():
    blocking = 1.0
    for servers in range(1, 501):
        blocking = 480 * blocking / (servers + 480 * blocking)
    expected = blocking / (1 - 0.96 * (1 - blocking))
    assert MMc(480, 1, 500).probability_of_delay == pytest.approx(expected)


@pytest.mark.parametrize("queue", [MM1(1, 1.25), MMc(10, 6.25, 2), MMc(3, 1, 5)], ids=repr)
def test_a_stationary_start_is_stationary_from_the_first_customer(queue):
    options = {"replications": 20_000, "start": "stationary", "rng": 1}
    delays = queue.delays(10, **options)
    assert_mean_is(delays, queue.mean_delay)
    assert_mean_is(delays > 0, queue.probability_of_delay)
    assert_mean_is(queue.times_in_system(3, **options), queue.mean_time_in_system)
    paths = queue.queue_length(2, replications=3000, start="stationary", rng=2)
    assert_mean_is([path.mean() for path in paths], queue.mean_queue_length)


def test_the_variance_of_a_simulated_mean_is_the_exact_one():
    queue = MM1(1, 2)
    means = queue.delays(50, replications=40_000, start="stationary", rng=1).mean(axis=1)
    exact = (
        queue.delay_variance
        * variance_inflation(queue.delay_autocorrelation(range(50)))
        / 50
    )
    assert_mean_is((means - queue.mean_delay) ** 2, exact)


def test_the_transient_from_empty():
    delays = MM1(1, 1.25).delays(100, replications=40_000, rng=1)
    assert not delays[:, 0].any()
    assert_mean_is(delays[:, [1, 2, 9, 99]], [0.355556, 0.601372, 1.487866, 3.048301])


def test_a_chosen_start():
    queue = MG1(1, 0.5)  # twenty customers are ten time units of work
    assert queue.queue_length(5, start=20, rng=1).values[0] == 19
    first = queue.delays(1, replications=5000, start=20, rng=1)
    assert_mean_is(first, 9 + np.exp(-10))
    assert_mean_is(
        queue.delays(1, replications=5000, busy_until=10, rng=2), 9 + np.exp(-10)
    )


@pytest.mark.parametrize(
    "service", [0.6, stats.gamma(0.5, scale=1.2), stats.norm(0.6, 0.1)]
)
def test_mg1_settles_to_pollaczek_khinchine(service):
    queue = MG1(1, service)
    delays = queue.delays(3000, replications=300, rng=1)
    assert_mean_is(delays[:, 500:].mean(axis=1), queue.mean_delay)
    paths = queue.queue_length(3000, replications=200, rng=2)
    assert_mean_is([path.between(500).mean() for path in paths], queue.mean_queue_length)


def test_an_overloaded_queue_simulates_but_has_no_steady_state():
    queue = MM1(2, 1)
    assert_mean_is(queue.delays(2001, replications=100, rng=1)[:, -1] / 2000, 0.5)
    with pytest.raises(ValueError, match="grows for ever"):
        _ = queue.mean_delay


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: MM1(0, 1), "arrival_rate must be greater than 0"),
        (lambda: MMc(1, 1, 2.5), "servers must be a whole number"),
        (lambda: MM1(1, 2).delays(5, start="full"), "start must be"),
        (lambda: MM1(1, 2).delays(5, start=4.2), "busy_until"),
        (lambda: MG1(1, 0.5).delays(5, start="stationary"), "no stationary start"),
        (lambda: MG1(1, stats.norm(0.5, 1)), "negative with probability"),
        (lambda: MG1(1, "fast"), "frozen distribution"),
        (lambda: lindley([1, 2], [1]), "one interarrival time and one service"),
        (lambda: lindley([1, -2], [1, 1]), "negative"),
    ],
)
def test_names_what_is_wrong(call, message):
    with pytest.raises(ValueError, match=message):
        call()


def test_exact_transient_means():
    queue = MM1(1, 1.25)
    known = [0.355556, 0.601372, 1.487866, 3.048301]
    assert queue.expected_delays(100)[[1, 2, 9, 99]] == pytest.approx(known, abs=6e-7)
    assert queue.expected_delays(3000, start=30)[-1] == pytest.approx(3.2)
    waits = queue.expected_delays(256, busy_until=4.2) + 0.8
    assert waits[0] == pytest.approx(4.2 - 1 + np.exp(-4.2) + 0.8)  # E[(4.2 − A)⁺] + E[V]
    means = [waits[:n].mean() for n in (8, 32, 256)]
    assert means == pytest.approx([3.66, 3.52, 3.86], abs=0.005)


@pytest.mark.parametrize("queue", [MM1(1, 1.25), MM1(3, 2)], ids=repr)
@pytest.mark.parametrize(
    "start", [{"start": 7}, {"busy_until": 6}, {"start": 2, "busy_until": 3}]
)
def test_exact_transient_means_match_simulation(queue, start):
    simulated = queue.delays(30, replications=20_000, rng=1, **start)
    assert_mean_is(simulated, queue.expected_delays(30, **start))


@pytest.mark.parametrize("queue", [MM1(1, 1.25), MMc(3, 1, 4), MG1(1, 0.9)], ids=repr)
def test_a_stream_is_one_run_whatever_the_chunk(queue):
    small = queue.delay_stream(7, rng=1)
    joined = np.concatenate([next(small) for _ in range(100)])
    assert joined == pytest.approx(next(queue.delay_stream(700, rng=1)), abs=1e-9)
    long = queue.delay_stream(5000, rng=2)
    assert_mean_is([next(long).mean() for _ in range(60)], queue.mean_delay)


@pytest.mark.parametrize("family", [stats.pareto, stats.fisk, stats.invweibull])
def test_service_of_infinite_variance_gives_an_infinite_mean_delay(family):
    assert MG1(0.1, family(1.5)).mean_delay == np.inf


def test_a_seed_sequence_gives_the_same_stream_every_time():
    seed = np.random.SeedSequence(1)
    first, again, plain = (next(MM1(1, 2).delay_stream(rng=s)) for s in (seed, seed, 1))
    assert first.tolist() == again.tolist() == plain.tolist()
