"""What `analyze` found, and the further work that follows from it. It has no words."""

import math
from dataclasses import dataclass, field

from bmlib.analysis.runs import FEWEST_REPLICATIONS, after, joined, length
from bmlib.checks import as_positive, as_probability
from bmlib.interval import Interval
from bmlib.methods.critical_values import t_critical
from bmlib.methods.independent.replications import replications_needed
from bmlib.methods.steady.planning import growth_needed
from bmlib.series import Run, SamplePath


def as_precision(
    half_width: float | None, relative_half_width: float | None
) -> dict[str, float]:
    """The precision asked for, if any, as the keyword that asks for it. Internal."""
    if half_width is not None and relative_half_width is not None:
        raise ValueError("Give half_width or relative_half_width, not both.")
    if half_width is not None:
        return {"half_width": as_positive(half_width, "half_width")}
    if relative_half_width is not None:
        name = "relative_half_width"
        return {name: as_probability(relative_half_width, name)}
    return {}


@dataclass(frozen=True)
class Findings:
    """The numbers of a `Report`, which describes each. Internal."""

    interval: Interval
    warmup: float
    quantiles: dict[float, Interval]
    settled: bool
    naive_ratio: float
    precision: dict[str, float]
    runs: tuple[Run, ...] = field(repr=False, compare=False)
    results: bool = False
    description: str = ""
    notes: tuple[str, ...] = ()
    start: float | None = None
    name: str = ""

    @property
    def warnings(self) -> tuple[str, ...]:
        """Every reason to doubt the mean or a quantile, and then the notes."""
        about_quantiles = (
            f"For the {p:g} quantile: {text}"
            for p, interval in self.quantiles.items()
            for text in interval.warnings
            if text not in self.interval.warnings
        )
        return (*self.interval.warnings, *about_quantiles, *self.notes)

    @property
    def trustworthy(self) -> bool:
        """Whether the interval for the mean passed every check. That is no proof."""
        return not self.interval.warnings

    @property
    def replications(self) -> int:
        """How many runs the data came from."""
        return self.interval.n if self.results else len(self.runs)

    @property
    def is_across_replications(self) -> bool:
        """Whether the interval is the t interval on one number from each replication."""
        return self.results or len(self.runs) >= FEWEST_REPLICATIONS

    @property
    def time_persistent(self) -> bool:
        """Whether the runs are paths, so that lengths are times and not counts."""
        return isinstance(self.runs[0], SamplePath)

    @property
    def run_length(self) -> float:
        """The runs' average length, warm-up included."""
        return sum(map(length, self.runs)) / len(self.runs)

    def run_length_for(
        self, *, half_width: float | None = None, relative_half_width: float | None = None
    ) -> float:
        """How long each run should be, warm-up included, for this precision of the mean.

        Across replications it is d + (n − d)·(h₀/h)², for the same number of them, where d
        is the warm-up, n the present length and h₀ the present half-width. For one run it
        is less, since the margins that a short run needs will fade. It is a rough guide,
        and means nothing without a steady state.

        Parameters
        ----------
        half_width, relative_half_width
            The precision h, in the data's units or as a fraction of the mean. Give one.

        Returns
        -------
        float
            Observations, or time for a path. It is never less than n.

        Examples
        --------
        Half the half-width takes four times the length:

        >>> import bmlib
        >>> runs = bmlib.MM1(1, 2).delays(5000, replications=10, rng=1)
        >>> report = bmlib.analyze(runs, warmup=0)
        >>> report.run_length_for(half_width=report.interval.half_width / 2)
        20000
        """
        if self.results:
            raise ValueError(
                "Results do not show how long a run was; use replications_for."
            )
        wanted = self._half_width_for(half_width, relative_half_width)
        if self.interval.half_width <= wanted:
            total = self.run_length
        else:
            kept = self.run_length - self.warmup
            total = self.warmup + kept * self._growth(wanted)
        return total if self.time_persistent else math.ceil(total)

    def replications_for(
        self, *, half_width: float | None = None, relative_half_width: float | None = None
    ) -> int:
        """How many replications like these, in all, give this precision of the mean.

        Parameters
        ----------
        half_width, relative_half_width
            The precision, in the data's units or as a fraction of the mean. Give one.

        Returns
        -------
        int
            The total from `replications_needed`, with these replications as the pilot.

        Examples
        --------
        >>> import bmlib
        >>> report = bmlib.analyze([4.1, 3.6, 5.0, 4.4, 3.9], results=True)
        >>> report.replications_for(half_width=0.2)
        30
        """
        if not self.is_across_replications:
            raise ValueError(
                f"It takes {FEWEST_REPLICATIONS} runs to judge how many are needed; use "
                "run_length_for."
            )
        wanted = self._half_width_for(half_width, relative_half_width)
        if self.interval.half_width <= wanted:
            return self.replications
        count, level = self.replications, self.interval.confidence_level
        std = self.interval.half_width * math.sqrt(count) / t_critical(level, count - 1)
        return replications_needed(std, wanted, pilot=count, confidence_level=level)

    def _growth(self, half_width: float) -> float:
        if self.is_across_replications:
            return (self.interval.half_width / half_width) ** 2
        kept = joined([after(run, self.warmup) for run in self.runs])
        return growth_needed(kept, half_width, self.interval.confidence_level)

    def _half_width_for(self, absolute: float | None, relative: float | None) -> float:
        if not (precision := as_precision(absolute, relative)):
            raise ValueError("Give half_width or relative_half_width.")
        (wanted,) = precision.values()
        if relative is not None:
            wanted *= abs(self.interval.estimate)
        if wanted * 1e9 < self.interval.half_width:
            raise ValueError(
                f"A half-width of {wanted:g} is out of reach of any run. Check the units; "
                "for a mean near zero, ask for half_width, not relative_half_width."
            )
        return wanted
