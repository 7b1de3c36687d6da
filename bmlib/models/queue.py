"""What all the queues share: Poisson arrivals, how a run starts, and what it records."""

import copy
from abc import ABC, abstractmethod
from collections.abc import Iterator
from typing import overload

import numpy as np
from numpy.typing import NDArray

from bmlib.checks import Floats, Seed, as_count, as_positive, as_real
from bmlib.models.fifo import fifo_delays, number_waiting, resume
from bmlib.series import SamplePath


class Queue(ABC):
    """A first-come, first-served queue with Poisson arrivals."""

    arrival_rate: float
    servers: int

    @property
    @abstractmethod
    def mean_service_time(self) -> float:
        """The mean time that one service takes."""

    @property
    @abstractmethod
    def mean_delay(self) -> float:
        """The exact steady-state mean time from arrival to the start of service."""

    @abstractmethod
    def _draw_services(self, shape: tuple[int, int], rng: np.random.Generator) -> Floats:
        """Independent service times."""

    @abstractmethod
    def _draw_steady_state(self, runs: int, rng: np.random.Generator) -> NDArray[np.int64]:
        """Independent draws of the steady-state number in the system."""

    @property
    def utilisation(self) -> float:
        """The long-run fraction of time that a server is busy, u."""
        return self.arrival_rate * self.mean_service_time / self.servers

    @property
    def mean_time_in_system(self) -> float:
        """The exact steady-state mean of delay plus service."""
        return self.mean_delay + self.mean_service_time

    @property
    def mean_queue_length(self) -> float:
        """The exact steady-state mean number waiting, by Little's law."""
        return self.arrival_rate * self.mean_delay

    def delays(
        self,
        n: int,
        *,
        replications: int | None = None,
        start: int | str = "empty",
        busy_until: float = 0.0,
        rng: Seed = None,
    ) -> Floats:
        """Simulate each customer's delay, from arrival to the start of service.

        Parameters
        ----------
        n
            The number of customers in a run.
        replications
            How many independent runs. Left out, the result is a single run.
        start
            The state at time 0: "empty", a whole number of customers already present (who
            are not recorded), or "stationary" for a draw from the steady state.
        busy_until
            No service begins before this time.
        rng
            A seed or a `numpy.random.Generator`. The same seed gives the same result.

        Returns
        -------
        ndarray
            The n delays; with `replications`, one run in each row.

        Examples
        --------
        >>> import bmlib
        >>> bmlib.MM1(1.0, 1.25).delays(1000, replications=5, rng=1).shape
        (5, 1000)
        """
        return self._customers(n, replications, start, busy_until, rng)[0]

    def times_in_system(
        self,
        n: int,
        *,
        replications: int | None = None,
        start: int | str = "empty",
        busy_until: float = 0.0,
        rng: Seed = None,
    ) -> Floats:
        """Simulate each customer's delay plus service time.

        Parameters
        ----------
        n
            The number of customers in a run.
        replications, start, busy_until, rng
            As in `delays`.

        Returns
        -------
        ndarray
            The n times; with `replications`, one run in each row.

        Examples
        --------
        >>> import bmlib
        >>> bmlib.MM1(1.0, 1.25).times_in_system(1000, rng=1).shape
        (1000,)
        """
        delays, services = self._customers(n, replications, start, busy_until, rng)
        return delays + services

    def delay_stream(self, chunk: int = 10_000, *, rng: Seed = None) -> Iterator[Floats]:
        """One endless run from empty, in pieces, as `run_until` needs.

        Parameters
        ----------
        chunk
            The number of delays in each piece.
        rng
            A seed or a `numpy.random.Generator`. A seed gives the same run, up to rounding,
            whatever the `chunk`.

        Returns
        -------
        iterator
            Arrays of delays, each of which resumes where the last stopped.

        Examples
        --------
        >>> import bmlib
        >>> stream = bmlib.MM1(1.0, 1.25).delay_stream(chunk=500, rng=1)
        >>> next(stream).shape
        (500,)
        """
        shape = (1, as_count(chunk, "chunk"))
        if isinstance(rng, np.random.SeedSequence):
            rng = copy.copy(rng)  # spawning from it would change the caller's next run
        arrival_rng, service_rng = np.random.default_rng(rng).spawn(2)

        def chunks() -> Iterator[Floats]:
            backlogs = [0.0] * self.servers
            while True:
                interarrivals = arrival_rng.exponential(1 / self.arrival_rate, shape[1])
                services = self._draw_services(shape, service_rng)[0]
                delays, backlogs = resume(interarrivals, services, backlogs)
                yield delays

        return chunks()

    @overload
    def queue_length(
        self,
        duration: float,
        *,
        replications: None = None,
        start: int | str = "empty",
        busy_until: float = 0.0,
        rng: Seed = None,
    ) -> SamplePath: ...

    @overload
    def queue_length(
        self,
        duration: float,
        *,
        replications: int,
        start: int | str = "empty",
        busy_until: float = 0.0,
        rng: Seed = None,
    ) -> list[SamplePath]: ...

    def queue_length(
        self,
        duration: float,
        *,
        replications: int | None = None,
        start: int | str = "empty",
        busy_until: float = 0.0,
        rng: Seed = None,
    ) -> SamplePath | list[SamplePath]:
        """Simulate the number waiting, not counting anyone in service.

        Parameters
        ----------
        duration
            The length of time to simulate.
        replications, start, busy_until, rng
            As in `delays`.

        Returns
        -------
        SamplePath
            The path from time 0 to `duration`; with `replications`, a list of them.

        Examples
        --------
        >>> import bmlib
        >>> path = bmlib.MM1(1.0, 1.25).queue_length(480, rng=1)
        >>> path.start, path.end
        (0.0, 480.0)
        """
        duration = as_positive(duration, "duration")
        rng = np.random.default_rng(rng)
        paths = []
        for _ in range(_runs(replications)):
            # Given their number, Poisson arrivals are scattered uniformly. The extra one
            # at the very end changes no average, and spares us a run with no customers.
            count = rng.poisson(self.arrival_rate * duration)
            arrivals = np.append(np.sort(rng.uniform(0, duration, count)), duration)
            interarrivals = np.diff(arrivals, prepend=0)[np.newaxis]
            interarrivals, _, delays = self._serve(interarrivals, start, busy_until, rng)
            paths.append(
                number_waiting(interarrivals[0, :-1].cumsum(), delays[0, :-1], duration)
            )
        return paths[0] if replications is None else paths

    def _customers(
        self,
        n: int,
        replications: int | None,
        start: int | str,
        busy_until: float,
        rng: Seed,
    ) -> tuple[Floats, Floats]:
        n, rng = as_count(n, "n"), np.random.default_rng(rng)
        interarrivals = rng.exponential(1 / self.arrival_rate, (_runs(replications), n))
        if start == "stationary":
            # The first customer must find the steady state itself. After a time in which
            # nobody arrived, the system would be emptier than that.
            interarrivals[:, 0] = 0
        _, services, delays = self._serve(interarrivals, start, busy_until, rng)
        rows = 0 if replications is None else slice(None)
        return delays[rows, -n:], services[rows, -n:]

    def _serve(
        self,
        interarrivals: Floats,
        start: int | str,
        busy_until: float,
        rng: np.random.Generator,
    ) -> tuple[Floats, Floats, Floats]:
        """Interarrival times, services and delays, beginning with those present at 0."""
        busy_until = as_backlog(busy_until, start)
        present = self._present_at_start(start, len(interarrivals), rng)
        most = int(present.max())
        if most:
            interarrivals = np.hstack([np.zeros((len(interarrivals), most)), interarrivals])
        services = self._draw_services((len(interarrivals), interarrivals.shape[1]), rng)
        # Runs that start with fewer are padded in front with customers who take no time.
        services[:, :most][np.arange(most) < (most - present)[:, np.newaxis]] = 0
        return (
            interarrivals,
            services,
            fifo_delays(interarrivals, services, self.servers, busy_until),
        )

    def _present_at_start(
        self, start: int | str, runs: int, rng: np.random.Generator
    ) -> NDArray[np.int64]:
        if start == "stationary":
            return self._draw_steady_state(runs, rng)
        return np.full(runs, customers_present(start))

    def _require_steady_state(self) -> None:
        if self.utilisation >= 1:
            raise ValueError(
                f"At utilisation {self.utilisation:.4g} the queue grows for ever and has "
                "no steady state; lower the arrival rate or speed up the service."
            )


def customers_present(start: int | str) -> int:
    """The number in the system at a start that is not random."""
    if start == "empty":
        return 0
    if isinstance(start, str) or as_real(start, "start", at_least=0) % 1:
        raise ValueError(
            "start must be 'empty', 'stationary' or a whole number of customers, not "
            f"{start!r}. For a backlog measured in time, use busy_until."
        )
    return int(start)


def as_backlog(busy_until: float, start: int | str) -> float:
    """Check `busy_until`, and that it makes sense with this start."""
    busy_until = as_real(busy_until, "busy_until", at_least=0)
    if busy_until and start == "stationary":
        raise ValueError("A stationary start has its own backlog; drop busy_until.")
    return busy_until


def _runs(replications: int | None) -> int:
    return 1 if replications is None else as_count(replications, "replications")
