"""Trying a student's function on data that they have not seen."""

import copy
import html
from collections.abc import Callable, Mapping
from dataclasses import dataclass
from typing import Any

import numpy as np

from bmlib.widgets.figures import on_static_page

TRIES = 8
Function = Callable[..., Any]


@dataclass(frozen=True, repr=False)
class Outcome:
    """What `check_function` found."""

    passed: bool
    message: str

    def __repr__(self) -> str:
        return self.message

    def _repr_html_(self) -> str | None:
        if not on_static_page():
            return None
        text = "In the notebook, a check here tries your function on fresh data."
        return f'<p class="bm-check">{html.escape(text)}</p>'


def check_function(
    function: Function,
    reference: Function,
    arguments: Callable[[np.random.Generator], tuple[Any, ...]],
    *,
    slips: Mapping[str, Function] | None = None,
    tolerance: float = 1e-3,
) -> Outcome:
    """Compare a function with a right one, on new random arguments at every call.

    Parameters
    ----------
    function, reference
        The student's, and one that is right. Each returns a number or an array.
    arguments
        Takes a random generator and returns a tuple of arguments.
    slips
        For each likely mistake, a sentence that names it and a function that makes it.
    tolerance
        The relative error allowed.

    Returns
    -------
    Outcome
        Whether it `passed`, and a `message`, which is shown at the end of a cell.

    Examples
    --------
    >>> import numpy as np
    >>> from bmlib.widgets import check_function
    >>> def spread(x):
    ...     return x.std()
    >>> check_function(
    ...     spread,
    ...     lambda x: x.std(ddof=1),
    ...     lambda rng: (rng.random(5),),
    ...     slips={"Divide by n − 1.": np.std},
    ... ).passed
    False
    """
    name, rng = getattr(function, "__name__", "Your function"), np.random.default_rng()
    for _ in range(TRIES):
        if not isinstance(given := arguments(rng), tuple):
            raise ValueError("arguments must return a tuple, such as (x,).")
        try:
            found = function(*copy.deepcopy(given))  # it may change them
        except Exception as error:
            return Outcome(False, f"✗ {name} raised {error!r}, given {_shown(given)}.")
        if found is None:
            return Outcome(
                False, f"{name} returns nothing yet. Write it, and run this again."
            )
        if not _agree(found, expected := reference(*copy.deepcopy(given)), tolerance):
            named = [
                sentence
                for sentence, slip in (slips or {}).items()
                if _agree(found, slip(*copy.deepcopy(given)), tolerance)
            ]
            fault = f"✗ Given {_shown(given)}, {name} returned {_shown((found,))}"
            return Outcome(
                False, " ".join([f"{fault}, not {_shown((expected,))}.", *named])
            )
    return Outcome(True, f"✓ {name} was right on {TRIES} fresh sets of data.")


def _agree(found: Any, expected: Any, tolerance: float) -> bool:
    try:
        ours, theirs = np.asarray(expected, dtype=float), np.asarray(found, dtype=float)
    except (TypeError, ValueError):
        return False
    rounding = 1e-9 * np.abs(ours[np.isfinite(ours)]).max(initial=0)
    return ours.shape == theirs.shape and np.allclose(theirs, ours, tolerance, rounding)


def _shown(values: tuple[Any, ...]) -> str:
    with np.printoptions(precision=4, threshold=8, edgeitems=2):
        return ", ".join(f"{v:.6g}" if isinstance(v, float) else str(v) for v in values)
