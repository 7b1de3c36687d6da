"""When `run_until` checks a run, and what it decides (chapters 9 and 13). Internal."""

from abc import ABC, abstractmethod

import numpy as np
from numpy.typing import ArrayLike

from bmlib.interval import Interval
from bmlib.methods.batches.arena import arena_batches, arena_report
from bmlib.methods.batches.streaming import DoublingBatches
from bmlib.methods.steady.blocks import BLOCKS
from bmlib.methods.steady.steady_state import ends_and_doubts, spread_of
from bmlib.methods.steady.tails import HEAVY_TAIL, SAMPLE, has_heavy_tail
from bmlib.series import SamplePath

FIRST_CHECKPOINT = 256  # observations
EFFECTIVE_SIZE_TO_STOP = 200
BLOCKS_PER_CHECKPOINT = BLOCKS // 8  # eight checkpoints each time the run doubles
# A run that may stop is long, so it can afford more batches. Their estimates are steadier,
# which leaves less chance of stopping on an underestimate.
EFFECTIVE_SIZE_PER_BATCH, SKEWNESS_BATCHES, SHARE_OF_CAUTION = 10, 64, 0.6
RESERVE = 1 / 3  # of the allowed misses, to pay for stopping on a run that looks calm


class Rule(ABC):
    """Watches one measure."""

    run: DoublingBatches
    batches_per_checkpoint: int

    @property
    def until_next_checkpoint(self) -> int:
        """How many more observations come before the rule is next applied."""
        if self.run.timed:  # its batches are of time, so go by their share of the events
            return max(
                1, self.run.n * self.batches_per_checkpoint // max(self.run.batches, 1)
            )
        spacing = int(self.run.batch_size) * self.batches_per_checkpoint
        return spacing - self.run.n % spacing

    @property
    def wants_early_checkpoint(self) -> bool:
        """Whether a checkpoint is due before `until_next_checkpoint` has run out."""
        return False

    def extend(self, values: ArrayLike | SamplePath) -> None:
        """Take the next stretch of the run."""
        self.run.extend(values)

    @abstractmethod
    def check(self, confidence_level: float) -> tuple[str, Interval | None]:
        """The status, and the interval if there is one. Only "ok" allows a stop."""


class ArenaRule(Rule):
    """Arena's half-width, after every full batch."""

    batches_per_checkpoint = 1

    def __init__(self) -> None:
        self.run = arena_batches()
        self._seen = 0.0  # the extent of the full batches at the last checkpoint

    @property
    def wants_early_checkpoint(self) -> bool:
        # Counting events cannot tell exactly when a batch of time will be full.
        return bool(self.run.timed) and self.run.batches * self.run.batch_size > self._seen

    def check(self, confidence_level: float) -> tuple[str, Interval | None]:
        self._seen = self.run.batches * self.run.batch_size
        report = arena_report(self.run, confidence_level)
        return report.status, report.interval


class CarefulRule(Rule):
    """The recommended interval, seldom, and only once the run is long enough to trust."""

    batches_per_checkpoint = BLOCKS_PER_CHECKPOINT

    def __init__(self) -> None:
        self.run = DoublingBatches(BLOCKS, first_size=1, first_duration=None)
        self._opening = np.empty(SAMPLE)  # blocks would hide single jumps
        self._kept = self._judged = 0
        self._is_heavy = False

    def extend(self, values: ArrayLike | SamplePath) -> None:
        super().extend(values)
        if self._kept < SAMPLE:
            new = np.asarray(values.values if isinstance(values, SamplePath) else values)
            new = new[: SAMPLE - self._kept]
            self._opening[self._kept :][: new.size] = new
            self._kept += new.size

    def check(self, confidence_level: float) -> tuple[str, Interval | None]:
        run, blocks = self.run, self.run.means
        if min(run.n, blocks.size) < FIRST_CHECKPOINT:
            return "insufficient", None
        if self._judged < self._kept:
            self._is_heavy = has_heavy_tail(self._opening[: self._kept])
            self._judged = self._kept
        spread = spread_of(blocks, EFFECTIVE_SIZE_PER_BATCH, SKEWNESS_BATCHES)
        stricter = 1 - (1 - confidence_level) * (1 - RESERVE)
        caution = 1 if self._is_heavy else SHARE_OF_CAUTION * spread.caution
        reaches = spread.reaches(stricter, caution)
        low, high, doubts = ends_and_doubts(blocks, run.mean, spread, reaches)
        is_long = spread.effective_size >= EFFECTIVE_SIZE_TO_STOP
        status = "ok" if is_long and not doubts else "correlated"
        # No length cures a heavy tail, so it is reported, but does not prevent a stop.
        warnings = (*doubts, *[HEAVY_TAIL] * self._is_heavy)
        return status, Interval(
            run.mean, low, high, confidence_level, run.n, "careful rule", warnings
        )


RULES: dict[str, type[ArenaRule] | type[CarefulRule]] = {
    "careful": CarefulRule,
    "arena": ArenaRule,
}
