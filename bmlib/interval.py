"""The result of every interval method."""

import math
from dataclasses import dataclass
from typing import Any

from bmlib.checks import as_probability


@dataclass(frozen=True)
class Interval:
    """A point estimate and an interval around it.

    Attributes
    ----------
    estimate, low, high
        The point estimate and the two ends. An end may be infinite, but never NaN.
    confidence_level
        The coverage the method promises, such as 0.95.
    n
        The number of observations used.
    method
        The method's name.
    warnings
        Reasons to doubt the interval, as plain sentences. They are printed with it, and are
        never raised as Python warnings.

    References
    ----------
    Chapters 1 and 2 of the book.

    Examples
    --------
    >>> import bmlib
    >>> interval = bmlib.Interval(3.94012, 3.82706, 4.05318, 0.95, 32768, "batch means")
    >>> print(interval)
    3.94 ± 0.11 (95%, batch means, n = 32,768)
    >>> 4.0 in interval
    True
    """

    estimate: float
    low: float
    high: float
    confidence_level: float = 0.95
    n: int = 0
    method: str = "unnamed method"
    warnings: tuple[str, ...] = ()

    def __post_init__(self) -> None:
        # Plain Python values compare, print and serialise alike on every platform.
        warnings = [self.warnings] if isinstance(self.warnings, str) else self.warnings
        plain = {
            "estimate": float(self.estimate),
            "low": float(self.low),
            "high": float(self.high),
            "confidence_level": as_probability(self.confidence_level, "confidence_level"),
            "n": int(self.n),
            "warnings": tuple(warnings),
        }
        for name, value in plain.items():
            object.__setattr__(self, name, value)
        if not (math.isfinite(self.estimate) and self.low <= self.high):
            raise ValueError(
                "An interval needs a finite estimate and low <= high, not "
                f"estimate={self.estimate}, low={self.low}, high={self.high}."
            )

    @property
    def half_width(self) -> float:
        """Half the interval's length."""
        return self.high / 2 - self.low / 2

    def __contains__(self, value: float) -> bool:
        return bool(self.low <= value <= self.high)

    def brief(self) -> str:
        """The numbers alone, rounded to the second digit of the half-width.

        Returns
        -------
        str
            "estimate ± half-width", or "estimate [low, high]" if it is lopsided.

        Examples
        --------
        >>> import bmlib
        >>> bmlib.Interval(12.2345, 9.7123, 12.9321).brief()
        '12.2 [9.7, 12.9]'
        """
        place = self._last_place()
        estimate = _rounded(self.estimate, place)
        lopsidedness = (self.high - self.estimate) - (self.estimate - self.low)
        if abs(lopsidedness) <= 0.01 * self.half_width < math.inf:
            return f"{estimate} ± {_rounded(self.half_width, place)}"
        return f"{estimate} [{_rounded(self.low, place)}, {_rounded(self.high, place)}]"

    def _last_place(self) -> int | None:
        """The power of ten of the last digit worth printing, if any width says."""
        widths = self.half_width, self.estimate - self.low, self.high - self.estimate
        width = next((w for w in widths if 0 < w < math.inf), None)
        return None if width is None else _exponent(f"{width:.1e}") - 1

    def __str__(self) -> str:
        level = f"{100 * self.confidence_level:.10g}%"
        headline = f"{self.brief()} ({level}, {self.method}, n = {self.n:,})"
        return "\n".join([headline, *(f"Warning: {text}" for text in self.warnings)])

    def _repr_pretty_(self, printer: Any, cycle: bool) -> None:
        printer.text(str(self))


def _exponent(scientific: str) -> int:
    return int(scientific.partition("e")[2])


def _rounded(value: float, place: int | None) -> str:
    """`value` with its last digit at 10**place."""
    if place is None or math.isinf(value):
        return f"{value:.12g}"
    value = round(value, -place) + 0.0  # adding zero turns -0.0 into 0.0
    if -8 <= place <= 6:
        return f"{value:.{max(-place, 0)}f}"
    if value == 0:
        return "0"
    return f"{value:.{max(_exponent(f'{value:.16e}') - place, 0)}e}"
