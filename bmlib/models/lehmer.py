"""The random number generator of Leemis and Park's book."""

import math

import numpy as np

from bmlib.checks import Floats, as_count

MULTIPLIER = 48271
MODULUS = 2**31 - 1


class Lehmer:
    """The generator x ← 48271·x mod (2³¹ − 1), which returns u = x / (2³¹ − 1).

    It is here to reproduce published examples digit for digit. It repeats after about two
    billion numbers, so use `numpy.random.default_rng` for new work.

    Parameters
    ----------
    seed
        The first x: a whole number from 1 to 2³¹ − 2.

    Attributes
    ----------
    state
        The latest x; at first, the seed.

    References
    ----------
    Chapter 6 of the book.

    Leemis and Park. *Discrete-Event Simulation: A First Course*.

    Examples
    --------
    >>> import bmlib
    >>> generator = bmlib.Lehmer(1)
    >>> generator.random(10_000).shape
    (10000,)
    >>> generator.state
    399268537
    """

    def __init__(self, seed: int) -> None:
        self.state = as_count(seed, "seed")
        if self.state >= MODULUS:
            raise ValueError(f"seed must be between 1 and {MODULUS - 1}, not {seed}.")

    def random(self, size: int | tuple[int, ...]) -> Floats:
        """The next uniform numbers in (0, 1).

        Parameters
        ----------
        size
            How many, or the shape of an array to fill row by row.

        Returns
        -------
        ndarray
            The numbers.

        Examples
        --------
        >>> import bmlib
        >>> bmlib.Lehmer(12345).random(3).round(4).tolist()
        [0.2775, 0.7256, 0.6979]
        """
        shape = as_shape(size)
        count = math.prod(shape)
        # Jumping m steps ahead multiplies by 48271**m, so each pass doubles the stream.
        states = np.array([self.state * MULTIPLIER % MODULUS], dtype=np.int64)
        while states.size < count:
            jump = pow(MULTIPLIER, states.size, MODULUS)
            states = np.append(states, states[: count - states.size] * jump % MODULUS)
        self.state = int(states[-1])
        return states.reshape(shape) / MODULUS


def as_shape(size: int | tuple[int, ...]) -> list[int]:
    """The lengths of the array that a generator is asked for. Internal."""
    return [as_count(length, "size") for length in np.atleast_1d(size).tolist()]
