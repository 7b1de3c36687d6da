"""The figure that goes with a comparison. Internal."""

import textwrap

from matplotlib.axes import Axes
from matplotlib.figure import Figure

from bmlib.analysis.diagnostics import AS_TEXT, MOST_GROUPS, wrapped
from bmlib.interval import Interval
from bmlib.widgets import Colour, figure

LONGEST_LABEL, LONGEST_LINE = 44, 36


def draw(
    means: list[tuple[str, float, bool]],
    differences: list[tuple[str, Interval]],
    measure: str,
    level: str,
) -> Figure:
    """The means above and the differences below.

    The means get no error bars, which would only invite looking for overlap.
    """
    if len(means) > MOST_GROUPS:
        raise ValueError(f"A plot shows up to {MOST_GROUPS} systems; choose some of them.")
    rows = [len(means), len(differences)]
    labels = [row[0] for row in means] + [row[0] for row in differences]
    lines = max(len(wrapped(label).splitlines()) for label in labels)
    fig, (top, bottom) = figure(
        f"The means of {rows[0]} systems, and intervals for their differences. Of those, "
        f"{sum(0 not in i for _, i in differences)} of {rows[1]} exclude zero.",
        rows=2,
        height=1.8 + (0.06 + 0.18 * lines) * sum(rows),
        height_ratios=rows,
    )
    for row, (_, mean, may_be_best) in enumerate(means):
        face = Colour.ESTIMATE if may_be_best else "white"
        top.plot(mean, row, "o", color=Colour.ESTIMATE, markerfacecolor=face, ms=7)
    for row, (_, interval) in enumerate(differences):
        colour = Colour.MUTED if 0 in interval else Colour.DATA
        bottom.plot([interval.low, interval.high], [row, row], color=colour, lw=2)
        bottom.plot(interval.estimate, row, "o", color=colour)
    bottom.axvline(0, color=Colour.TRUTH, lw=1, ls="--")
    top.set_title("A solid dot may be the best")
    bottom.set_title(f"Differences, {level} together")
    _label(top, [title for title, *_ in means], f"mean {measure}")
    _label(bottom, [title for title, _ in differences], f"difference in mean {measure}")
    return fig


def _label(ax: Axes, rows: list[str], quantity: str) -> None:
    half = LONGEST_LABEL // 2  # long names often differ only at their ends
    titles = [t if len(t) <= LONGEST_LABEL else f"{t[:half]}…{t[-half:]}" for t in rows]
    ax.set_yticks(range(len(rows)), [wrapped(t) for t in titles], **AS_TEXT)
    ax.set_ylim(len(rows) - 0.5, -0.5)
    ax.set_xlabel(textwrap.fill(quantity[: 2 * LONGEST_LABEL], LONGEST_LINE), **AS_TEXT)
    ax.grid(axis="y", lw=0.4, alpha=0.5)
