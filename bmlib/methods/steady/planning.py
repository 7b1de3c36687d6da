"""How much longer a run must be, for the recommended interval. Internal."""

import math

from bmlib.methods.steady.blocks import BLOCKS, reduce_to_blocks
from bmlib.methods.steady.steady_state import (
    EFFECTIVE_SIZE_PER_BATCH,
    FEWEST_BATCHES,
    Spread,
    spread_of,
)
from bmlib.series import Run

STEP = 1.02  # finer than any estimate of the spread deserves


def growth_needed(run: Run, half_width: float, confidence_level: float) -> float:
    """The factor on the run's length.

    The standard error falls as 1/√n. A short run's margins, for few batches and for
    skewness that it may not have shown, fade as well, so they are not extrapolated.
    """
    blocks = reduce_to_blocks(run)[0]
    now, growth = spread_of(blocks), STEP
    while True:
        later = _after_growing(now, blocks.size, growth)
        if sum(later.reaches(confidence_level, later.caution)) / 2 <= half_width:
            return growth
        growth *= STEP


def _after_growing(now: Spread, blocks: int, growth: float) -> Spread:
    later_blocks = max(blocks, min(growth * blocks, BLOCKS))
    # Longer blocks are less correlated: the inflation's excess over 1 falls in proportion.
    lengthening = growth * blocks / later_blocks
    effective_size = later_blocks / (1 + (blocks / now.effective_size - 1) / lengthening)
    freedom = 1.5 * (max(effective_size / EFFECTIVE_SIZE_PER_BATCH, FEWEST_BATCHES) - 1)
    root = math.sqrt(growth)
    return Spread(now.standard_error / root, freedom, now.skewness / root, effective_size)
