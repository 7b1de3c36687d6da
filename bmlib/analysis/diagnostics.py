"""The figure that goes with a report. Internal."""

import textwrap
from collections.abc import Sequence
from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.ticker import LogFormatter, MaxNLocator

from bmlib.analysis.findings import Findings
from bmlib.analysis.runs import after, ensemble_average, joined
from bmlib.checks import Floats
from bmlib.methods.batches.batching import batch_means, batch_means_interval
from bmlib.methods.independent.replications import mean_interval
from bmlib.methods.variance.correlation import autocorrelation
from bmlib.series import SamplePath, as_observations
from bmlib.widgets import Colour, figure

TRACE_POINTS = 1000
MOST_LAGGED_VALUES = 1_000_000  # plenty to show the shape of the autocorrelation
FADED = 0.05
FEWEST_BATCHES = 8  # with fewer, t itself makes the half-width climb
MOST_GROUPS, LONGEST_LABEL = 60, 50
LABEL_LINE = 25  # letters; longer lines would squeeze the plot or run off it
AS_TEXT: dict[str, Any] = {"parse_math": False}  # a name's dollar signs are not TeX


def draw(report: Findings) -> Figure:
    """The trace above, and below it the two views of the correlation in what was kept."""
    if report.results:
        return _draw_results(report)
    fig, whole = figure(
        "Three diagnostic plots: the output with its warm-up marked, its autocorrelation "
        "against lag, and the batch means half-width against batch size. The mean is "
        f"{report.interval.brief()}.",
        height=5.2,
    )
    whole.remove()
    axes = fig.subplot_mosaic([["trace", "trace"], ["lags", "batches"]])
    kept = joined([after(run, report.warmup) for run in report.runs])
    observations, step = as_observations(kept, at_least=2)
    unit = "time" if report.time_persistent else "observations"
    _draw_trace(axes["trace"], report)
    _draw_autocorrelation(axes["lags"], observations[:MOST_LAGGED_VALUES], step)
    _draw_half_widths(axes["batches"], report, observations, step)
    axes["trace"].set_xlabel(unit)
    axes["lags"].set(xlabel=f"lag ({unit})", ylabel="autocorrelation")
    axes["batches"].set(xlabel=f"batch size ({unit})", ylabel="half-width")
    return fig


def draw_groups(titles: Sequence[str], reports: Sequence[Findings]) -> Figure:
    """Each group's interval on one axis."""
    if len(reports) > MOST_GROUPS:
        raise ValueError(
            f"A plot shows up to {MOST_GROUPS} groups; choose some with --where."
        )
    fig, ax = figure(
        f"The mean and its confidence interval in each of {len(reports)} groups.",
        height=1.4 + 0.4 * len(reports),
    )
    for row, report in enumerate(reports):
        interval, style = report.interval, "-" if report.trustworthy else ":"
        ax.plot([interval.low, interval.high], [row, row], style, color=Colour.DATA)
        ax.plot(interval.estimate, row, "o", color=Colour.ESTIMATE)
    ax.set_yticks(range(len(titles)), [wrapped(t) for t in titles], **AS_TEXT)
    ax.set_ylim(len(titles) - 0.5, -0.5)
    ax.set_xlabel(wrapped(reports[0].name) or "output", **AS_TEXT)
    if not all(report.trustworthy for report in reports):
        ax.set_title("A dotted interval has a warning")
    return fig


def wrapped(label: str) -> str:
    """The start of a label, in short lines."""
    return textwrap.fill(label[:LONGEST_LABEL], LABEL_LINE)


def _draw_results(report: Findings) -> Figure:
    results, interval = np.asarray(report.runs[0]), report.interval
    fig, (each, so_far) = figure(
        "Two plots: each replication's result, and the interval for the mean narrowing as "
        f"replications are added. The mean is {interval.brief()}.",
        columns=2,
        sharey=True,
    )
    each.plot(np.arange(results.size) + 1, results, "o", color=Colour.DATA, ms=3)
    each.axhline(interval.estimate, color=Colour.ESTIMATE)
    each.set(title="There should be no pattern", xlabel="replication")
    _label_output(each, report)
    counts = np.unique(np.linspace(min(3, results.size), results.size, 100).astype(int))
    level = interval.confidence_level
    steps = [mean_interval(results[:count], confidence_level=level) for count in counts]
    means, half_widths = zip(*((s.estimate, s.half_width) for s in steps), strict=True)
    so_far.errorbar(counts, means, half_widths, color=Colour.ESTIMATE, elinewidth=0.7)
    so_far.set(title="The interval so far", xlabel="replications used")
    for ax in each, so_far:
        ax.xaxis.set_major_locator(MaxNLocator("auto", integer=True))
    return fig


def _label_output(ax: Axes, report: Findings, remark: str = "") -> None:
    ax.set_ylabel((wrapped(report.name) or "output") + remark, **AS_TEXT)


def _draw_trace(ax: Axes, report: Findings) -> None:
    curve, step = ensemble_average(report.runs)
    size = max(1, curve.size // TRACE_POINTS)
    means = batch_means(curve, batch_size=size)
    first = report.runs[0]
    start = first.start if isinstance(first, SamplePath) else 0
    centres = start + (np.arange(means.size) + 0.5) * size * step
    ax.plot(centres, means, color=Colour.DATA, lw=0.7)
    ax.axhline(report.interval.estimate, color=Colour.ESTIMATE, label="estimate")
    if report.warmup:
        cut = start + report.warmup
        ax.axvspan(start, cut, color=Colour.MUTED, alpha=0.4, label="deleted")
        ax.axvline(cut, color=Colour.MUTED, lw=1)
    count = len(report.runs)
    ax.set_title("The run" if count == 1 else f"The average of {count} replications")
    _label_output(ax, report, "" if size == 1 else ",\nlocal average")
    ax.legend(loc="lower right", bbox_to_anchor=(1, 1), ncols=2, borderaxespad=0)


def _draw_autocorrelation(ax: Axes, x: Floats, step: float) -> None:
    if x.min() == x.max():
        ax.set_title("No variation")
        return
    rho = autocorrelation(x, max_lag=max(1, x.size // 4))
    faded = np.flatnonzero(rho < FADED)
    shown = rho[: max(3 * faded[0], 20)] if faded.size else rho
    ax.plot(np.arange(shown.size) * step, shown, color=Colour.DATA)
    ax.axhline(0, color=Colour.MUTED, lw=1)
    ax.set_title("Correlation should fade")


def _draw_half_widths(ax: Axes, report: Findings, x: Floats, step: float) -> None:
    sizes = 2 ** np.arange(max(1, x.size // FEWEST_BATCHES).bit_length())
    level = report.interval.confidence_level
    half_widths = [
        batch_means_interval(x, batch_size=size, confidence_level=level).half_width
        for size in sizes.tolist()
    ]
    ax.semilogx(
        sizes * step, half_widths, "o-", color=Colour.DATA, ms=3, label="batch means"
    )
    ax.axhline(report.interval.half_width, color=Colour.ESTIMATE, label="reported")
    # On a short run the minor ticks are labelled too, and as 2×10⁰ they would overlap.
    ax.xaxis.set_minor_formatter(LogFormatter())
    ax.set_ylim(bottom=0)
    ax.set_title("Width should level off")
    ax.legend()
