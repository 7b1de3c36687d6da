"""L'Ecuyer's generator MRG32k3a, which is the one in Arena (chapter 8)."""

import math
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from bmlib.checks import Floats, as_count
from bmlib.models.lehmer import as_shape

SEED = (12345,) * 6
STREAM_LENGTH = 2**127
STREAMS = 2**63  # fewer than fit in the period, which is nearly 2¹⁹¹
ARENA_STREAM = 10

Matrix = NDArray[np.object_]  # of Python integers, whose products cannot overflow


@dataclass(frozen=True)
class Recurrence:
    """Each value is a weighted sum of the three before it, oldest first, mod `modulus`."""

    weights: tuple[int, int, int]
    modulus: int

    def jump(self, steps: int) -> Matrix:
        """The matrix that moves three successive values `steps` places on."""
        power = np.array([(0, 1, 0), (0, 0, 1), self.weights], dtype=object)
        product = np.identity(3, dtype=object)
        while steps:  # `power` jumps 1, 2, 4, … places; use those that add up to `steps`
            if steps % 2:
                product = power @ product % self.modulus
            power, steps = power @ power % self.modulus, steps // 2
        return product

    def extend(self, latest: tuple[int, ...], count: int) -> NDArray[np.int64]:
        """The three `latest` values, followed by the next `count`."""
        # Lay the values out in a square. Jump to the top of each column, and then step
        # down all the columns together.
        side = math.isqrt(count) + 1
        jump, top = self.jump(side), np.array(latest, dtype=object)
        x = np.empty((3 + side, side), dtype=np.int64)
        for column in range(side):
            x[:3, column], top = top, jump @ top % self.modulus
        a, b, c = self.weights  # below 2²¹, so these sums fit in 64 bits
        for row in range(side):
            x[row + 3] = (a * x[row] + b * x[row + 1] + c * x[row + 2]) % self.modulus
        return np.append(latest, x[3:].T.ravel()[:count])


FIRST = Recurrence((-810_728, 1_403_580, 0), 2**32 - 209)
SECOND = Recurrence((-1_370_589, 0, 527_612), 2**32 - 22_853)


class MRG32k3a:
    """L'Ecuyer's combined multiple recursive generator, with the streams that Arena uses.

    It runs two recurrences side by side, and returns their difference, scaled to (0, 1).
    It is here to reproduce Arena's results digit for digit; for new work,
    `numpy.random.default_rng` is quicker. Ask for many numbers at a time.

    Parameters
    ----------
    stream
        Stream 1 starts with all six seeds at 12345, and each of the others 2¹²⁷ numbers
        after the one before. Arena draws from stream 10 unless it is told otherwise.

    Attributes
    ----------
    state
        The latest three values of the first recurrence, and then of the second.

    References
    ----------
    Chapter 8 of the book.

    L'Ecuyer (1999). Good parameters and implementations for combined multiple recursive
    random number generators.

    L'Ecuyer, Simard, Chen and Kelton (2002). An object-oriented random-number package with
    many long streams and substreams.

    Examples
    --------
    >>> import bmlib
    >>> bmlib.MRG32k3a(stream=2).state
    (3692455944, 1366884236, 2968912127, 335948734, 4161675175, 475798818)
    >>> print(f"{bmlib.MRG32k3a().random(1)[0]:.5f}")
    0.29260
    """

    def __init__(self, stream: int = ARENA_STREAM) -> None:
        stream = as_count(stream, "stream")
        if stream > STREAMS:
            raise ValueError(f"stream must be between 1 and 2**63, not {stream}.")
        self.state: tuple[int, ...] = SEED
        self.advance((stream - 1) * STREAM_LENGTH)

    def advance(self, steps: int) -> None:
        """Skip some numbers, without the work of making them.

        Parameters
        ----------
        steps
            How many to skip.

        Examples
        --------
        >>> import bmlib
        >>> generator = bmlib.MRG32k3a()
        >>> generator.advance(2)
        >>> generator.random(1).round(4).tolist()
        [0.2368]
        """
        steps = as_count(steps, "steps", at_least=0)
        x, y = np.array(self.state, dtype=object).reshape(2, 3)
        x, y = FIRST.jump(steps) @ x, SECOND.jump(steps) @ y
        self.state = (*x % FIRST.modulus, *y % SECOND.modulus)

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
        >>> bmlib.MRG32k3a().random(3).round(4).tolist()
        [0.2926, 0.3593, 0.2368]
        """
        shape = as_shape(size)
        x = FIRST.extend(self.state[:3], math.prod(shape))
        y = SECOND.extend(self.state[3:], math.prod(shape))
        self.state = (*x[-3:].tolist(), *y[-3:].tolist())
        difference = x[3:] - y[3:]
        difference += FIRST.modulus * (difference <= 0)
        return difference.reshape(shape) / (FIRST.modulus + 1)
