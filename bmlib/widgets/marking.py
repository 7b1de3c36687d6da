"""What to say to a typed number. `questions.js` reads numbers by the same rules."""

import math
import re
from collections.abc import Mapping
from dataclasses import dataclass, field
from numbers import Integral
from typing import NamedTuple

from bmlib.checks import FUZZ, as_real

ROUNDING, NEARNESS = 0.005, 0.04  # relative errors that count as right, and as close
RIGHT = "Right."
WRONG = "Not yet. Try again, or open the hint."
UNREADABLE = "Type one number, such as 0.25, 0,25, 25%, 1/4 or 2.5e-1."

NUMBER = r"[+-]?(\d+\.?\d*|\.\d+)(e[+-]?\d+)?"
GROUPED = r"[+-]?[1-9]\d{0,2}(,\d{3})+(\.\d*)?"
GROUPED_BY_POINTS = r"[+-]?[1-9]\d{0,2}(\.\d{3})+,\d*"
RULES = {  # for the script
    "right": RIGHT,
    "wrong": WRONG,
    "unreadable": UNREADABLE,
    "number": NUMBER,
    "grouped": GROUPED,
    "grouped_by_points": GROUPED_BY_POINTS,
}


class Band(NamedTuple):
    """A range of replies that all get the same response."""

    low: float
    high: float
    response: str


@dataclass(frozen=True)
class Answer:
    """One number that an exercise asks for.

    Parameters
    ----------
    label
        What is wanted, in plain text.
    value
        The right answer. A reply may be 0.5% out, or rounded to two digits; but if this
        is an int, the reply must be exact.
    slips
        For each likely mistake, a sentence that names it and the number that it gives.
    within
        How far out a reply may be instead, for an answer that comes from simulation.

    Examples
    --------
    >>> from bmlib.widgets import Answer
    >>> answer = Answer("half-width", 0.7154, {"That is z; you need t.": 0.6198})
    >>> answer.respond("0.62")
    'That is z; you need t.'
    """

    label: str
    value: float
    slips: Mapping[str, float] = field(default_factory=dict)
    within: float | None = None

    def __post_init__(self) -> None:
        as_real(self.value, "value")
        if self.within is not None:
            as_real(self.within, "within", at_least=0)
        for sentence, value in self.slips.items():
            if (found := self.respond(repr(as_real(value, "A slip")))) != sentence:
                raise ValueError(
                    f"The slip {value:g} would be told {found!r}, not {sentence!r}; leave "
                    "it out, or narrow `within`."
                )

    def respond(self, reply: str) -> str:
        """Mark a reply.

        Parameters
        ----------
        reply
            What the reader typed, such as "0.25", "0,25", "25%" or "1/4".

        Returns
        -------
        str
            What the reader is told.

        Examples
        --------
        >>> from bmlib.widgets import Answer
        >>> Answer("probability", 0.25).respond("1/4")
        'Right.'
        """
        if not (readings := readings_of(reply)):
            return UNREADABLE
        bands = (b for b in self._bands() if any(b.low <= x <= b.high for x in readings))
        return next((band.response for band in bands), WRONG)

    def _bands(self) -> list[Band]:
        """The first that holds a reply decides the response."""
        value, reach = float(self.value), self._reach(self.value)
        bands = self._around(value, RIGHT)
        for sentence, slip in self.slips.items():
            bands += self._around(float(slip), sentence)
        bands += self._around(-value, "Check the sign.")
        if 0 < value <= 1:
            advice = "If you mean a percentage, add the % sign."
            bands += [
                Band(100 * b.low, 100 * b.high, advice) for b in self._around(value, "")
            ]
        if isinstance(self.value, Integral):
            advice = "The answer is a whole number; check which way to round."
        else:
            coarse = float(f"{value:.0e}")
            bands.append(Band(coarse, coarse, "Give at least two significant digits."))
            advice = (
                "Keep more digits as you go." if self.within is None else "Try more runs."
            )
        near = max(NEARNESS * abs(value), 2 * reach)
        return [*bands, Band(value - near, value + near, f"Close. {advice}")]

    def _reach(self, value: float) -> float:
        if self.within is not None:
            return self.within
        return 0 if isinstance(self.value, Integral) else ROUNDING * abs(value)

    def _around(self, value: float, response: str) -> list[Band]:
        fuzz, is_count = FUZZ * (abs(value) or 1), isinstance(self.value, Integral)
        reach = self._reach(value) + fuzz
        # Whatever would be accepted may also be rounded, to two digits or three.
        ends = [] if is_count else [value - reach, value, value + reach]
        rounded = {float(f"{end:.{decimals}e}") for end in ends for decimals in (1, 2)}
        return [
            Band(value - reach, value + reach, response),
            *(Band(r - fuzz, r + fuzz, response) for r in sorted(rounded)),
        ]


def readings_of(reply: str) -> list[float]:
    """The numbers that a reply could mean: "1,250" has two. Internal."""
    text = re.sub(r"^\s*±|\s", "", reply).lower().replace("−", "-")
    top, slash, bottom = text.removesuffix("%").partition("/")
    divisors = _decimals(bottom) if slash else [1.0]
    scale = 100 if text.endswith("%") else 1
    found = [x / divisor / scale for x in _decimals(top) for divisor in divisors if divisor]
    return [x for x in found if math.isfinite(x)]


def _decimals(text: str) -> list[float]:
    spellings = [text.replace(",", ".")]
    if re.fullmatch(GROUPED, text, re.ASCII):
        spellings.append(text.replace(",", ""))
    if re.fullmatch(GROUPED_BY_POINTS, text, re.ASCII):
        spellings.append(text.replace(".", "").replace(",", "."))
    return [float(each) for each in spellings if re.fullmatch(NUMBER, each, re.ASCII)]
