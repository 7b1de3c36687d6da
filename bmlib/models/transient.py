"""The exact mean delay of each customer in an M/M/1 queue that is not yet steady."""

import numpy as np
from scipy import stats
from scipy.signal import lfilter

from bmlib.checks import Floats

NEGLIGIBLE = 1e-20  # queue lengths less likely than this are dropped, for speed


def transient_delays(
    arrival_rate: float, service_rate: float, n: int, present: int, busy_until: float
) -> Floats:
    """E[D₁], …, E[Dₙ], by following the distribution of the number each arrival finds."""
    before = np.arange(n)  # how many arrivals precede each customer
    early = stats.poisson(arrival_rate * busy_until)  # arrivals while service is held up

    # An early arrival waits out the hold-up, and then for everyone who came before.
    is_early = early.sf(before)
    hold_up = busy_until * is_early - (before + 1) / arrival_rate * early.sf(before + 1)
    delays = hold_up + is_early * (present + before) / service_rate

    # chances[m]: the hold-up is over, and m are in the system just after an arrival.
    arrival_first = arrival_rate / (arrival_rate + service_rate)
    chances = np.zeros(1)
    for i, hold_up_ends_now in enumerate(early.pmf(before)):
        if hold_up_ends_now > NEGLIGIBLE:
            chances = np.pad(chances, (0, max(0, present + i + 1 - chances.size)))
            chances[present + i] += hold_up_ends_now
        # A geometric number leave between arrivals; the filter sums over that number.
        finds = lfilter([arrival_first], [1, arrival_first - 1], chances[::-1])[::-1]
        finds[0] /= arrival_first  # once the system is empty, the arrival must come next
        delays[i] += finds @ np.arange(finds.size) / service_rate
        chances = np.append(0, finds if finds[-1] > NEGLIGIBLE else finds[:-1])
    return np.asarray(delays)
