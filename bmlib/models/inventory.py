"""The (s, S) inventory, with its exact costs from a Markov chain (chapter 15)."""

from dataclasses import KW_ONLY, dataclass
from itertools import accumulate
from typing import Any

import numpy as np
from numpy.typing import ArrayLike
from scipy.signal import lfilter
from scipy.stats import poisson

from bmlib.checks import Floats, Seed, as_count, as_numbers, as_positive, as_real


@dataclass(frozen=True)
class Inventory:
    """A stock that is reviewed once a period, and starts at S.

    If the level at the start of a period is below s, an order brings it up to S at once.
    Then a Poisson demand is met, or backlogged, which makes the level negative. The
    defaults are those of Koenig and Law's example.

    Parameters
    ----------
    s, S
        The reorder point and the order-up-to level: whole numbers, with 0 ≤ s ≤ S.
    mean_demand
        In each period.
    order_cost, item_cost
        For placing an order, and for each item in it.
    holding_cost, backlog_cost
        For each item in stock, or owed, at the end of a period.

    References
    ----------
    Chapter 15 of the book.

    Koenig and Law (1985), for the model and its costs.

    Kim and Nelson (2001). A fully sequential procedure for indifference-zone selection in
    simulation.

    Examples
    --------
    >>> import bmlib
    >>> policy = bmlib.Inventory(s=20, S=40)
    >>> round(policy.mean_cost, 4)
    117.9088
    """

    s: int
    S: int
    _: KW_ONLY
    mean_demand: float = 25.0
    order_cost: float = 32.0
    item_cost: float = 3.0
    holding_cost: float = 1.0
    backlog_cost: float = 5.0

    def __post_init__(self) -> None:
        checked: dict[str, float] = {
            "s": as_count(self.s, "s", at_least=0),
            "S": as_count(self.S, "S", at_least=0),
            "mean_demand": as_positive(self.mean_demand, "mean_demand"),
        }
        for name in "order_cost", "item_cost", "holding_cost", "backlog_cost":
            checked[name] = as_real(getattr(self, name), name, at_least=0)
        for name, value in checked.items():
            object.__setattr__(self, name, value)
        if self.s > self.S:
            raise ValueError(f"s must be at most S, but {self.s} is more than {self.S}.")

    def costs(self, n: int, *, replications: int | None = None, rng: Seed = None) -> Floats:
        """Simulate the cost of each period.

        Parameters
        ----------
        n
            The number of periods in a run.
        replications
            How many independent runs. Left out, the result is a single run.
        rng
            A seed or a `numpy.random.Generator`. Only the demands are random, so policies
            given one seed have common random numbers.

        Returns
        -------
        ndarray
            The n costs; with `replications`, one run in each row.

        Examples
        --------
        >>> import bmlib
        >>> bmlib.Inventory(20, 40).costs(30, replications=5, rng=1).shape
        (5, 30)
        """
        rows = () if replications is None else (as_count(replications, "replications"),)
        shape = (*rows, as_count(n, "n"))
        return self._costs(np.random.default_rng(rng).poisson(self.mean_demand, shape))

    def costs_for(self, demands: ArrayLike) -> Floats:
        """The cost of each period, given its demand.

        Parameters
        ----------
        demands
            One run, or a table with a run in each row.

        Returns
        -------
        ndarray
            The costs, in the shape of `demands`.

        Examples
        --------
        >>> import bmlib
        >>> bmlib.Inventory(20, 40).costs_for([25, 20, 30]).tolist()
        [15.0, 127.0, 50.0]
        """
        given = as_numbers(demands, "demands")
        if given.ndim not in (1, 2) or not given.size or given.min() < 0:
            raise ValueError("demands must be a series or a table, with none below 0.")
        return self._costs(given)

    def _costs(self, demands: Any) -> Floats:
        def next_end(level: Any, demand: Any) -> Any:
            return level + (level < self.s) * (self.S - level) - demand

        # A step takes a period of every run at once. For one run, plain ints are quicker.
        periods = demands.tolist() if demands.ndim == 1 else demands.T
        start = self.S + 0 * periods[0]
        levels = np.array([*accumulate(periods, next_end, initial=start)], dtype=float).T
        before, after = levels[..., :-1], levels[..., 1:]
        ordering = (before < self.s) * (
            self.order_cost + self.item_cost * (self.S - before)
        )
        stocking = np.maximum(self.holding_cost * after, -self.backlog_cost * after)
        return np.asarray(ordering + stocking)

    def expected_cost(self, periods: int) -> float:
        """The exact expected cost a period, in a run of a given length.

        Parameters
        ----------
        periods
            The length of the run.

        Returns
        -------
        float
            What an interval from averages of such runs should cover.

        Examples
        --------
        >>> import bmlib
        >>> round(bmlib.Inventory(20, 40).expected_cost(30), 4)
        114.1763
        """
        n = as_count(periods, "periods")
        stocking, ordering, falls = self._chain()
        reorders = poisson.sf(self._levels - self.s, self.mean_demand)
        chances, total = np.eye(1, falls.size)[0], 0.0
        for period in range(1, n + 1):
            # An order is paid for in the period after the demand that calls for it.
            total += chances @ stocking + (period < n) * (chances @ ordering)
            restocked = chances @ reorders
            chances = np.convolve(chances, falls)[: falls.size]
            chances[0] += restocked
        return float(total / n)

    @property
    def mean_cost(self) -> float:
        """The exact long-run cost a period."""
        stocking, ordering, falls = self._chain()
        # The expected visits to each level between orders solve v = (1, 0, …) + v * falls.
        first = np.eye(1, falls.size)[0]
        visits = lfilter([1.0], first - falls, first)
        return float(visits @ (stocking + ordering) / visits.sum())

    @property
    def _levels(self) -> Floats:
        """The chain's states: the level once any order is in, from S down to s."""
        return np.arange(self.S, self.s - 1, -1.0)

    def _chain(self) -> tuple[Floats, Floats, Floats]:
        """By state: the expected costs of stock and of the next order; and P(D = S − y)."""
        y, mean = self._levels, self.mean_demand

        def beyond(m: Floats) -> tuple[Floats, Floats]:
            """P(D > m), and E[D; D > m]."""
            return poisson.sf(m, mean), mean * poisson.sf(m - 1, mean)

        chance, demand = beyond(y)
        owed = demand - y * chance
        stocking = self.holding_cost * (y - mean + owed) + self.backlog_cost * owed
        chance, demand = beyond(y - self.s)
        ordering = self.order_cost * chance + self.item_cost * (
            (self.S - y) * chance + demand
        )
        return stocking, ordering, poisson.pmf(self.S - y, mean)
