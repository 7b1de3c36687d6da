"""How much to delete from the start of the runs, and whether they then settle. Internal."""

from collections.abc import Sequence

from bmlib.analysis.runs import FEWEST_FOR_WARMUP, after, as_warmup, ensemble_average
from bmlib.methods.batches.batching import batch_means
from bmlib.methods.transient.warmup import mser
from bmlib.moments import average
from bmlib.series import Run, as_observations, values_of

TOO_SHORT_FOR_WARMUP = (
    f"A run has fewer than {FEWEST_FOR_WARMUP} values, too few to look for a warm-up or a "
    "trend."
)


def find_warmup(runs: Sequence[Run], warmup: float | str) -> tuple[float, bool, list[str]]:
    """How much to delete, whether the rest shows a steady state, and any doubts."""
    if isinstance(warmup, str) and warmup != "auto":
        raise ValueError(f"warmup must be 'auto' or a number, not {warmup!r}.")
    chosen = 0 if warmup == "auto" else as_warmup(warmup, runs)
    # A chosen warm-up is obeyed, but what it leaves is still checked for a trend.
    rest = [after(run, chosen) for run in runs]
    if min(values_of(run).size for run in rest) < FEWEST_FOR_WARMUP:
        return chosen, True, [TOO_SHORT_FOR_WARMUP]
    curve, step = (rest[0], 1.0) if len(rest) == 1 else ensemble_average(rest)
    found = mser(curve)
    if warmup == "auto" and _starts_out_of_range(curve, found.deleted):
        chosen = as_warmup(found.deleted * step, runs)
    return chosen, found.settled, list(found.warnings)


def _starts_out_of_range(run: Run, cut: float) -> bool:
    """Whether the start's average is beyond that of every equal stretch after the cut.

    If not, what MSER found is an ordinary spell of congestion that happened to come
    early, and deleting it would leave the mean too low and the interval too narrow.
    """
    observations, step = as_observations(run, at_least=2)
    d = int(cut / step)
    size = max(5, d // 10)  # a tenth, since ordinary congestion takes time to build
    later = batch_means(observations, batch_size=size, warmup=d)
    return not later.min() <= average(observations[:size]) <= later.max()
