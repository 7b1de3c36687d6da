"""The result of `analyze`: its findings, with their words and their figure."""

import html
from collections.abc import Iterable
from typing import TYPE_CHECKING, Any

from bmlib.analysis import wording
from bmlib.analysis.findings import Findings

if TYPE_CHECKING:
    from matplotlib.figure import Figure


class Report(Findings):
    """What `analyze` found. Print it, or end a notebook cell with it.

    Attributes
    ----------
    interval
        The confidence interval for the mean.
    warmup
        What was deleted from each run: a number of observations, or time for a path.
    quantiles
        An interval for each probability asked for, with warnings of its own.
    settled
        False if the data shows no steady state.
    naive_ratio
        How many times narrower than this interval X̄ ± t·S/√n would be.
    precision
        The precision asked for, as keywords for `run_length_for`.
    runs
        The data, before deletion.
    results
        Whether the data is one result from each replication. `runs[0]` then holds them.
    description, name, start
        For a table: which rows were used, the column's name, and the `start` asked for.
    notes
        What is worth checking in a table, but is no reason to distrust the interval.

    Examples
    --------
    >>> import bmlib
    >>> report = bmlib.analyze(range(1000))  # it climbs for ever
    >>> report.settled, report.trustworthy
    (False, False)
    """

    def figure(self) -> "Figure":
        """The trace with its cut, the autocorrelation, and half-width by batch size.

        For results, it shows each one, and how the interval narrows as they are added.

        Returns
        -------
        Figure
            A matplotlib figure. End a notebook cell with it, or call its `savefig`.

        Examples
        --------
        >>> import bmlib
        >>> delays = bmlib.MM1(1, 2).delays(10_000, rng=1)
        >>> fig = bmlib.analyze(delays).figure()
        """
        from bmlib.analysis.diagnostics import draw  # matplotlib is slow to load

        return draw(self)

    def __str__(self) -> str:
        return wording.as_text(self)

    def _repr_pretty_(self, printer: Any, cycle: bool) -> None:
        printer.text(str(self))

    def _repr_html_(self) -> str:
        return wording.as_html(self)


class Reports(dict[Any, Report]):
    """A `Report` for each group, under its label: a tuple if there are several `by`.

    `groups` has each group's labels by column name, and `titles` the same in words.
    """

    def __init__(self, found: Iterable[tuple[dict[str, Any], str, Report]]) -> None:
        self.groups, self.titles, reports = map(list, zip(*found, strict=True))
        keys = [tuple(labels.values()) for labels in self.groups]
        super().__init__(
            zip((k if len(k) > 1 else k[0] for k in keys), reports, strict=True)
        )

    def figure(self) -> "Figure":
        """The groups' intervals side by side."""
        from bmlib.analysis.diagnostics import draw_groups

        return draw_groups(self.titles, list(self.values()))

    def __str__(self) -> str:
        parts = zip(self.titles, self.values(), strict=True)
        return "\n\n".join(f"{title}\n{'-' * len(title)}\n{part}" for title, part in parts)

    def _repr_pretty_(self, printer: Any, cycle: bool) -> None:
        printer.text(str(self))

    def _repr_html_(self) -> str:
        return "".join(
            f"<p {wording.AS_TEXT}><b>{html.escape(title)}</b></p>{report._repr_html_()}"
            for title, report in zip(self.titles, self.values(), strict=True)
        )
