"""An M/M/1 queue that uses random numbers just as Arena does (chapters 8 and 9)."""

import itertools
import math
from array import array
from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from bmlib.checks import Floats, as_positive
from bmlib.models.fifo import number_waiting
from bmlib.models.mrg32k3a import ARENA_STREAM, MRG32k3a
from bmlib.series import SamplePath

DRAWS_AT_ONCE = 50_000


@dataclass(frozen=True, eq=False)
class ArenaRun:
    """What `arena_mm1` recorded.

    Attributes
    ----------
    times
        When each service began, which is when Arena records the delay.
    delays
        The delay of each customer whose service began before the run ended.
    queue_length
        The number waiting, as a `SamplePath`.

    Examples
    --------
    >>> import bmlib
    >>> run = bmlib.arena_mm1(1, 1 / 0.7, duration=1000)
    >>> run.queue_length.duration
    1000.0
    """

    times: Floats
    delays: Floats
    queue_length: SamplePath


def arena_mm1(
    arrival_rate: float, service_rate: float, duration: float, *, stream: int = ARENA_STREAM
) -> ArenaRun:
    """Simulate an M/M/1 queue from empty, event by event, with Arena's random numbers.

    Interarrival and service times come from one `stream` of `MRG32k3a`, each drawn when
    it is needed. That order reproduces the runs in Rossetti's book. For any other
    purpose, `MM1` is far quicker.

    Parameters
    ----------
    arrival_rate, service_rate
        λ and μ.
    duration
        The length of time to simulate.
    stream
        The generator's stream. Arena uses stream 10 unless it is told otherwise.

    Returns
    -------
    ArenaRun
        The `delays`, the `times` at which they were recorded, and the `queue_length`.

    References
    ----------
    Chapter 8 of the book.

    Rossetti. *Simulation Modeling and Arena*.

    Examples
    --------
    >>> import bmlib
    >>> run = bmlib.arena_mm1(1, 1 / 0.7, duration=1000)
    >>> print(f"{run.times[0]:.6f} {run.delays[0]}")
    0.346152 0.0
    """
    mean_interarrival = 1 / as_positive(arrival_rate, "arrival_rate")
    mean_service = 1 / as_positive(service_rate, "service_rate")
    duration = as_positive(duration, "duration")
    draws = _exponentials(MRG32k3a(stream))

    arrivals, starts = array("d"), array("d")  # like lists, in a quarter of the memory
    never, waiting = math.inf, 0
    next_arrival, next_departure = mean_interarrival * next(draws), never
    while next_arrival <= duration or next_departure <= duration:
        if next_arrival < next_departure:  # a customer arrives, and the next is scheduled
            now, waiting = next_arrival, waiting + 1
            arrivals.append(now)
            next_arrival = now + mean_interarrival * next(draws)
        else:  # a customer leaves
            now, next_departure = next_departure, never
        if waiting and next_departure == never:  # a service begins
            waiting -= 1
            starts.append(now)
            next_departure = now + mean_service * next(draws)

    # Those who are still waiting have no delay yet, but they count in the queue's length.
    waits = np.append(starts, [next_departure] * waiting) - arrivals
    queue_length = number_waiting(np.array(arrivals), waits, duration)
    return ArenaRun(np.array(starts), waits[: len(starts)], queue_length)


def _exponentials(generator: MRG32k3a) -> Iterator[float]:
    """An endless supply with mean 1, by the inverse transform."""
    uniforms = map(generator.random, itertools.repeat(DRAWS_AT_ONCE))
    return itertools.chain.from_iterable((-np.log(1 - u)).tolist() for u in uniforms)
