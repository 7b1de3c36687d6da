"""Queues with exponential service: M/M/c, and M/M/1, of which far more is known."""

import math

import numpy as np
from numpy.typing import ArrayLike, NDArray
from scipy.integrate import quad_vec
from scipy.special import gammaln, softmax

from bmlib.checks import Floats, as_count, as_lags, as_positive
from bmlib.models.queue import Queue, as_backlog, customers_present
from bmlib.models.transient import transient_delays


class MMc(Queue):
    """Poisson arrivals and exponential service at several servers, with one shared line.

    Parameters
    ----------
    arrival_rate, service_rate
        λ, and the rate μ of each server.
    servers
        The number of servers, c.

    References
    ----------
    Chapter 10 of the book.

    Examples
    --------
    >>> import bmlib
    >>> queue = bmlib.MMc(arrival_rate=10, service_rate=6.25, servers=2)
    >>> queue.utilisation, round(queue.mean_delay, 5)
    (0.8, 0.28444)
    """

    def __init__(self, arrival_rate: float, service_rate: float, servers: int) -> None:
        self.arrival_rate = as_positive(arrival_rate, "arrival_rate")
        self.service_rate = as_positive(service_rate, "service_rate")
        self.servers = as_count(servers, "servers")

    def __repr__(self) -> str:
        return f"MMc({self.arrival_rate}, {self.service_rate}, servers={self.servers})"

    @property
    def mean_service_time(self) -> float:
        """1/μ."""
        return 1 / self.service_rate

    @property
    def probability_of_delay(self) -> float:
        """The steady-state chance that an arrival must wait (Erlang's C formula)."""
        return float(self._busy_servers()[-1])

    @property
    def mean_delay(self) -> float:
        """The exact steady-state mean delay, P(delay) / (cμ − λ)."""
        return self.probability_of_delay / self._spare_rate

    @property
    def _spare_rate(self) -> float:
        return self.servers * self.service_rate - self.arrival_rate

    def _busy_servers(self) -> Floats:
        """The steady-state probabilities that 0, 1, …, c servers are busy."""
        self._require_steady_state()
        busy = np.arange(self.servers + 1)
        # Proportional to (λ/μ)ʲ/j!, in logarithms so that hundreds of servers are fine.
        log_weights = busy * np.log(self.arrival_rate / self.service_rate)
        log_weights -= gammaln(busy + 1)
        log_weights[-1] -= np.log1p(-self.utilisation)  # all busy, with any queue at all
        return np.asarray(softmax(log_weights))

    def _draw_services(self, shape: tuple[int, int], rng: np.random.Generator) -> Floats:
        return rng.exponential(self.mean_service_time, shape)

    def _draw_steady_state(self, runs: int, rng: np.random.Generator) -> NDArray[np.int64]:
        # Service is memoryless, so the head count is the whole state.
        busy = np.searchsorted(self._busy_servers().cumsum()[:-1], rng.random(runs))
        waiting = rng.geometric(1 - self.utilisation, runs) - 1
        return np.where(busy == self.servers, busy + waiting, busy)


class MM1(MMc):
    """Poisson arrivals at rate λ and one server with exponential service at rate μ.

    Parameters
    ----------
    arrival_rate, service_rate
        λ and μ. There is a steady state only if the utilisation u = λ/μ is below 1.

    References
    ----------
    Chapter 1 of the book.

    Examples
    --------
    >>> import bmlib
    >>> queue = bmlib.MM1(arrival_rate=1.0, service_rate=1.25)
    >>> round(queue.mean_delay, 6), round(queue.mean_time_in_system, 6)
    (3.2, 4.0)
    """

    def __init__(self, arrival_rate: float, service_rate: float) -> None:
        super().__init__(arrival_rate, service_rate, servers=1)

    def __repr__(self) -> str:
        return f"MM1({self.arrival_rate}, {self.service_rate})"

    @property
    def delay_variance(self) -> float:
        """The steady-state variance γ₀ of one customer's delay."""
        u = self._stable_utilisation
        return u * (2 - u) / (1 - u) ** 2 / self.service_rate**2

    @property
    def delay_variance_parameter(self) -> float:
        """σ², the limit of n·Var(mean of n delays)."""
        u = self._stable_utilisation
        return u * (2 + 5 * u - 4 * u**2 + u**3) / (1 - u) ** 4 / self.service_rate**2

    @property
    def queue_length_variance_parameter(self) -> float:
        """σ², the limit of T·Var(time average of the number waiting over a time T)."""
        u = self._stable_utilisation
        return 2 * u**2 * (1 + 4 * u - 4 * u**2 + u**3) / (1 - u) ** 4 / self.service_rate

    def expected_delays(
        self, n: int, *, start: int | str = "empty", busy_until: float = 0.0
    ) -> Floats:
        """The exact expected delay of each customer, which shows the initialisation bias.

        Parameters
        ----------
        n
            The number of customers.
        start, busy_until
            How the run starts, as in `delays`.

        Returns
        -------
        ndarray
            E[D₁], …, E[Dₙ].

        References
        ----------
        Chapter 5 of the book.

        Examples
        --------
        >>> import bmlib
        >>> bmlib.MM1(1.0, 1.25).expected_delays(3).round(6).tolist()
        [0.0, 0.355556, 0.601372]
        """
        n, busy_until = as_count(n, "n"), as_backlog(busy_until, start)
        if start == "stationary":
            return np.full(n, self.mean_delay)
        rates = self.arrival_rate, self.service_rate
        return transient_delays(*rates, n, customers_present(start), busy_until)

    def delay_autocorrelation(self, lags: ArrayLike) -> Floats:
        """The steady-state correlation ρⱼ of delays j customers apart (Daley, 1968).

        With a = 4u/(1 + u)²,

            ρⱼ = (1−u)³(1+u) / (2πu³(2−u)) · ∫₀ᵃ t^(j+3/2) (a−t)^(1/2) (1−t)⁻³ dt.

        Parameters
        ----------
        lags
            The whole numbers j.

        Returns
        -------
        ndarray
            The exact ρⱼ at each of the `lags`.

        References
        ----------
        Chapter 4 of the book.

        Daley (1968). The serial correlation coefficients of waiting times in a stationary
        single server queue.

        Examples
        --------
        >>> import bmlib
        >>> bmlib.MM1(1.0, 1.25).delay_autocorrelation([1, 10, 100]).round(6).tolist()
        [0.962963, 0.723391, 0.102288]
        """
        u, lags = self._stable_utilisation, as_lags(lags)
        a = 4 * u / (1 + u) ** 2
        constant = (1 - u) ** 3 * (1 + u) / (2 * math.pi * u**3 * (2 - u))
        rho = np.where(lags == 0, 1.0, 0.0)
        # Since ρⱼ < aʲ, distant lags are zero to machine precision and need no integral.
        near = (lags > 0) & (lags * math.log(a) > math.log(1e-17))
        j = lags[near]

        def integrand(angle: float) -> Floats:
            # Substituting t = a·sin²(angle) smooths away the square roots at both ends.
            t, a_minus_t = a * math.sin(angle) ** 2, a * math.cos(angle) ** 2
            return np.asarray(constant * 2 * t ** (j + 2) * a_minus_t / (1 - t) ** 3)

        if j.size:
            rho[near] = quad_vec(integrand, 0, math.pi / 2, epsrel=1e-10, norm="max")[0]
        return rho

    @property
    def _stable_utilisation(self) -> float:
        self._require_steady_state()
        return self.utilisation
