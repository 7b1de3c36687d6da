"""Delays in a first-come, first-served queue, given who arrives when and needs what."""

import heapq

import numpy as np
from numpy.typing import ArrayLike

from bmlib.checks import Floats, as_numbers, as_real
from bmlib.series import SamplePath


def lindley(gaps: ArrayLike, services: ArrayLike, *, busy_until: float = 0.0) -> Floats:
    """Each customer's delay at one server: Dᵢ = max(0, Dᵢ₋₁ + Vᵢ₋₁ − Aᵢ).

    Parameters
    ----------
    gaps
        Interarrival times Aᵢ; the first is measured from time 0.
    services
        Service times Vᵢ. Both arguments may be tables with one run in each row.
    busy_until
        When the server first becomes free.

    Returns
    -------
    ndarray
        The delays Dᵢ, in the shape of `gaps`.

    References
    ----------
    Chapter 1 of the book.

    Lindley (1952). The theory of queues with a single server.

    Examples
    --------
    >>> import bmlib
    >>> interarrival_times, service_times = [1, 1, 1, 6], [3, 2, 1, 1]
    >>> bmlib.lindley(interarrival_times, service_times).tolist()
    [0.0, 2.0, 3.0, 0.0]
    """
    gaps, services = as_numbers(gaps, "gaps"), as_numbers(services, "services")
    if gaps.shape != services.shape or gaps.ndim == 0 or gaps.size == 0:
        raise ValueError(
            f"gaps has shape {gaps.shape} and services has shape {services.shape}; "
            "give one interarrival time and one service time for each of at least 1 "
            "customer."
        )
    if gaps.min() < 0 or services.min() < 0:
        raise ValueError("gaps and services are lengths of time, so none can be negative.")
    return fifo_delays(gaps, services, 1, as_real(busy_until, "busy_until", at_least=0))


def fifo_delays(
    interarrivals: Floats, services: Floats, servers: int, busy_until: float
) -> Floats:
    """Delays with any number of servers, for input that is known to be valid."""
    if servers == 1:
        return _one_server(interarrivals, services, busy_until)
    runs = zip(interarrivals, services, strict=True)
    return np.array([resume(*run, [busy_until] * servers)[0] for run in runs])


def _one_server(interarrivals: Floats, services: Floats, busy_until: float) -> Floats:
    steps = -interarrivals
    steps[..., 0] += busy_until
    steps[..., 1:] += services[..., :-1]
    walk = np.cumsum(steps, axis=-1, out=steps)  # in place: a long run fills the memory
    lowest = np.minimum.accumulate(walk, axis=-1)
    walk -= np.minimum(lowest, 0, out=lowest)
    return walk


def resume(
    interarrivals: Floats, services: Floats, backlogs: list[float]
) -> tuple[Floats, list[float]]:
    """The next delays of one run, and each server's backlog after the last arrival."""
    if len(backlogs) == 1:
        delays = _one_server(interarrivals, services, backlogs[0])
        return delays, [float(delays[-1] + services[-1])]
    free_at = sorted(backlogs)  # a heap: free_at[0] is the earliest
    waits = []
    for arrival, service in zip(
        interarrivals.cumsum().tolist(), services.tolist(), strict=True
    ):
        service_start = max(arrival, free_at[0])
        heapq.heapreplace(free_at, service_start + service)
        waits.append(service_start - arrival)
    return np.array(waits), [time - arrival for time in free_at]


def number_waiting(arrivals: Floats, delays: Floats, end: float) -> SamplePath:
    """The queue's length from time 0 to `end`, not counting anyone in service."""
    joins = arrivals[delays > 0]
    leaves = joins + delays[delays > 0]
    times = np.concatenate([[0.0], joins, leaves])
    changes = np.repeat([0, 1, -1], [1, joins.size, leaves.size])
    order = np.argsort(times, kind="stable")
    times, lengths = times[order], np.cumsum(changes[order])
    # Of simultaneous events, such as the customers present at time 0, keep the last.
    kept = (times <= end) & (np.diff(times, append=np.inf) > 0)
    return SamplePath(times[kept], lengths[kept], end=end)
