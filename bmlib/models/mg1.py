"""The single-server queue with any distribution of service time."""

import math
from numbers import Real
from typing import Any

import numpy as np
from numpy.typing import NDArray

from bmlib.checks import Floats, as_positive
from bmlib.models.queue import Queue

# Textbooks use normal service times. Below this chance of a negative one, treating it as
# zero leaves the exact answers right to more digits than a simulation can see.
NEGLIGIBLE_CHANCE = 1e-6


class MG1(Queue):
    """Poisson arrivals at rate λ and one server with general service times V.

    Parameters
    ----------
    arrival_rate
        The mean number of arrivals in a unit of time, λ.
    service_time
        A frozen `scipy.stats` distribution, or a number for a constant service time.

    Notes
    -----
    There is no stationary start: the steady state has no simple closed form.

    References
    ----------
    Chapter 1 of the book.

    Examples
    --------
    >>> from scipy import stats
    >>> import bmlib
    >>> queue = bmlib.MG1(arrival_rate=0.1, service_time=stats.norm(9.5, 1.75))
    >>> round(queue.mean_queue_length, 5)
    9.33125
    """

    servers = 1

    def __init__(self, arrival_rate: float, service_time: Any) -> None:
        self.arrival_rate = as_positive(arrival_rate, "arrival_rate")
        self._service_time = service_time
        if isinstance(service_time, Real):
            self._mean, self._variance = as_positive(service_time, "service_time"), 0.0
            return
        if not hasattr(service_time, "dist"):
            raise ValueError(
                "service_time must be a number or a frozen distribution such as "
                f"scipy.stats.gamma(2, scale=0.4), not {service_time!r}."
            )
        negative = float(service_time.cdf(np.nextafter(0, -1)))
        if negative > NEGLIGIBLE_CHANCE:
            raise ValueError(
                f"service_time is negative with probability {negative:.2g}; "
                "use a distribution of positive values, such as gamma or lognorm."
            )
        self._mean = as_positive(float(service_time.mean()), "The mean of service_time")
        # SciPy reports some infinite variances as NaN, and some as negative.
        variance = float(service_time.var())
        self._variance = variance if variance >= 0 else math.inf

    def __repr__(self) -> str:
        return (
            f"MG1(arrival rate {self.arrival_rate:g}, service time with mean "
            f"{self._mean:g} and standard deviation {math.sqrt(self._variance):g})"
        )

    @property
    def mean_service_time(self) -> float:
        """E[V]."""
        return self._mean

    @property
    def mean_delay(self) -> float:
        """The Pollaczek–Khinchine formula, λ·E[V²] / (2(1 − u))."""
        self._require_steady_state()
        second_moment = self._variance + self._mean**2
        return self.arrival_rate * second_moment / (2 * (1 - self.utilisation))

    def _draw_services(self, shape: tuple[int, int], rng: np.random.Generator) -> Floats:
        if isinstance(self._service_time, Real):
            return np.full(shape, self._mean)
        services = self._service_time.rvs(size=shape, random_state=rng)
        return np.asarray(np.maximum(services, 0.0))

    def _draw_steady_state(self, runs: int, rng: np.random.Generator) -> NDArray[np.int64]:
        raise ValueError(
            "MG1 has no stationary start; start it empty or with a number of customers, "
            "and delete a warm-up period."
        )
