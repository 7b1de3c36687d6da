"""The result of `compare_systems`, and its words."""

import html
import textwrap
from collections.abc import Mapping
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any

from bmlib.analysis.wording import AS_TEXT, LINE_WIDTH, aligned, html_table
from bmlib.interval import Interval
from bmlib.methods.decisions.simultaneous import Name, sign_of
from bmlib.study.output import Doubt

if TYPE_CHECKING:
    from matplotlib.figure import Figure

MOST_PAIRS, MOST_LISTED = 15, 12
Block = str | list[list[str]]  # a paragraph, or a table


@dataclass(frozen=True, repr=False, eq=False)
class Comparison:
    """What `compare_systems` found. Print it, or end a notebook cell with it.

    Attributes
    ----------
    intervals
        `intervals[a, b]` is for the mean of a less that of b, in either order. They hold
        together at `confidence_level`, so the level of each is higher.
    contenders
        The systems that the intervals do not show to be worse than another. Whenever the
        intervals hold, the best is among them.
    means
        An interval for each system's own mean. Each holds by itself, not all together.
    paired, best, control, confidence_level
        As asked for.
    warnings
        Reasons to doubt the comparison, and notes on how a table was read.
    name, description
        For a table: the measure's name, and what was compared.

    Examples
    --------
    >>> import bmlib
    >>> costs = {"old": [12.1, 15.3, 9.8, 14.0], "new": [11.2, 14.1, 9.1, 12.8]}
    >>> comparison = bmlib.compare_systems(costs, paired=True)
    >>> comparison.means["new"].brief(), comparison.trustworthy
    ('11.8 ± 3.4', True)
    """

    intervals: Mapping[tuple[Name, Name], Interval]
    contenders: list[Name]
    means: dict[Name, Interval]
    paired: bool
    best: str
    control: Name
    confidence_level: float
    warnings: tuple[str, ...]
    name: str
    description: str

    @property
    def trustworthy(self) -> bool:
        """Whether no check found a reason to doubt it."""
        return not any(isinstance(text, Doubt) for text in self.warnings)

    def figure(self) -> "Figure":
        """Each system's mean, beside the intervals for the differences.

        Returns
        -------
        Figure
            A matplotlib figure. End a notebook cell with it, or call its `savefig`.

        Examples
        --------
        >>> import bmlib
        >>> costs = {"old": [12.1, 15.3, 9.8, 14.0], "new": [11.2, 14.1, 9.1, 12.8]}
        >>> fig = bmlib.compare_systems(costs, paired=True).figure()
        """
        from bmlib.analysis.comparison_figure import draw  # matplotlib is slow to load

        contenders, pairs = set(self.contenders), self._pairs_shown()
        return draw(
            [(_title(n), mean.estimate, n in contenders) for n, mean in self.means.items()],
            [(f"{_title(a)} − {_title(b)}", self.intervals[a, b]) for a, b in pairs],
            self.name or "result",
            self._percent,
        )

    @property
    def _percent(self) -> str:
        return f"{100 * self.confidence_level:.10g}%"

    @property
    def _leader(self) -> Name:
        return min(self.means, key=lambda n: sign_of(self.best) * self.means[n].estimate)

    def _pairs_shown(self) -> list[tuple[Name, Name]]:
        if self.control is not None or len(self.intervals) <= MOST_PAIRS:
            return list(self.intervals)
        leader, contenders = self._leader, set(self.contenders)
        others = [name for name in self.means if name != leader]
        return [(n, leader if n in contenders else self._beater(n, leader)) for n in others]

    def _beater(self, name: Name, leader: Name) -> Name:
        """The leader if that is shown to be better, or else the first system that is."""
        sign = sign_of(self.best)
        rivals = (rival for rival in (leader, *self.means) if rival != name)
        differences = ((rival, self.intervals[name, rival]) for rival in rivals)
        return next(
            (r for r, d in differences if 0 not in d and sign * d.estimate > 0), leader
        )

    def _conclusion(self) -> str:
        count, measure = len(self.contenders), f"mean {self.name}".strip()
        names = ", ".join(map(_title, self.contenders[:MOST_LISTED]))
        names += f" and {count - MOST_LISTED:,} more" * (count > MOST_LISTED)
        opening = f"With {self._percent} confidence, the {self.best} {measure}"
        if count == 1:
            return f"{opening} is that of {names}."
        if count < len(self.means):
            found = f"{opening} is that of one of these: {names}."
        else:
            found = f"These results do not show which has the {self.best} {measure}."
        return f"{found} That does not make them equal: see how far apart they may be."

    def _blocks(self) -> list[Block]:
        contenders, pairs = set(self.contenders), self._pairs_shown()
        means = [["system", f"mean, {self._percent} each", "replications", "may be best"]]
        means += [
            [_title(n), mean.brief(), f"{mean.n:,}", "yes" if n in contenders else "no"]
            for n, mean in self.means.items()
        ]
        differences = [["difference", f"{self._percent} together", "finding"]]
        for a, b in pairs:
            interval = self.intervals[a, b]
            side = "larger" if interval.low > 0 else "smaller"
            finding = "either may be larger" if 0 in interval else f"{_title(a)} is {side}"
            finding = (
                "equal in every run" if interval.low == interval.high == 0 else finding
            )
            differences.append([f"{_title(a)} − {_title(b)}", interval.brief(), finding])
        count = len(self.intervals)
        method = "Paired t" if self.paired else "Welch's method, for independent runs"
        method += f", with Bonferroni's rule for {count:,} differences" * (count > 1)
        which = " Each is shown against the leader, or against a system that beat it."
        method += "." + which * (len(pairs) < count)
        verdict = "" if self.trustworthy else "Do not rely on this: see the warnings. "
        warnings = [
            f"{'Warning' if isinstance(text, Doubt) else 'Note'}: {text}"
            for text in self.warnings
        ]
        blocks: list[Block] = [self.description, verdict + self._conclusion(), *warnings]
        return [block for block in [*blocks, means, differences, method] if block]

    def __repr__(self) -> str:
        whole_words: dict[str, Any] = {"break_on_hyphens": False, "break_long_words": False}
        return "\n\n".join(
            textwrap.fill(block, LINE_WIDTH, **whole_words)
            if isinstance(block, str)
            else aligned(block)
            for block in self._blocks()
        )

    def _repr_html_(self) -> str:
        parts = (
            f"<p>{html.escape(block)}</p>" if isinstance(block, str) else html_table(block)
            for block in self._blocks()
        )
        return f"<div {AS_TEXT}>{''.join(parts)}</div>"


def _title(name: Name) -> str:
    text = f"({', '.join(map(str, name))})" if isinstance(name, tuple) else str(name)
    return " ".join(text.split()) or "(blank)"
