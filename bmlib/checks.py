"""The input rules, written once. Internal: every public function goes through these."""

import math
import numbers
import reprlib
from collections.abc import Collection
from datetime import date, timedelta
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

Floats = NDArray[np.float64]
Seed = int | np.random.Generator | np.random.SeedSequence | None

FUZZ = 1e-12  # relative rounding error to forgive before taking a floor or a ceiling
SUM_ROUNDING = 32 * math.ulp(1)  # relative difference between two orders of adding

TIME_CURES = {
    "durations": "for seconds, pass pandas.to_timedelta(list(x)).total_seconds()",
    "dates": "subtract the starting time from each, and take its total_seconds()",
}


def as_series(
    x: ArrayLike, name: str = "x", *, at_least: int = 1, check_finite: bool = True
) -> Floats:
    """Return `x` as a one-dimensional array of finite float64. It may share memory.

    A caller that is about to add up `x` anyway can save a pass over it: turn off
    `check_finite`, and use `block_sums`.
    """
    values = as_numbers(x, name, check_finite=check_finite)
    if values.ndim == 0:
        raise ValueError(f"{name} is a single number; pass a list or array of them.")
    if values.ndim == 2 and values.shape[1] == 1 and hasattr(x, "columns"):
        values = values[:, 0]  # a frame with no choice of column
    if values.ndim > 1:
        raise ValueError(
            f"{name} is a table of shape {values.shape}, but one series is expected; "
            "pass a single row or column."
        )
    if values.size < at_least:
        found = f"has only {values.size}" if values.size else "is empty"
        raise ValueError(f"{name} {found}; at least {at_least} values are needed.")
    return values


def as_numbers(x: Any, name: str, *, check_finite: bool = True) -> Floats:
    """Return `x`, of any shape, as an array of finite float64. It may share memory."""
    if hasattr(x, "times") and hasattr(x, "duration"):
        raise ValueError(
            f"{name} is a SamplePath, but plain observations are expected; "
            "pass its batch_means, or the .mean() of several independent paths."
        )
    if isinstance(x, np.ma.MaskedArray) and np.ma.is_masked(x):
        position = _first(np.ma.getmaskarray(x))
        raise ValueError(
            f"{name} has a masked value at position {position}; "
            "fill the masked values, or drop them with .compressed()."
        )
    try:
        values = np.asarray(x)
    except ValueError:
        raise ValueError(
            f"{name} is a table with rows of unequal length; pass one series at a time."
        ) from None
    if values.dtype.kind not in "biuf":
        _require_real_numbers(values, name)
    values = values.astype(np.float64, copy=False)
    if check_finite:
        _require_finite(values, name)
    return values


def block_sums(x: Floats, starts: ArrayLike, name: str = "x") -> Floats:
    """The sum of `x` from each of the increasing `starts` to the next, or to the end.

    It refuses NaN and infinity anywhere in `x`, in the same pass.
    """
    starts = np.asarray(starts, dtype=np.intp)
    with np.errstate(over="ignore", invalid="ignore"):
        sums = np.add.reduceat(x, starts)
        if not np.isfinite(sums.sum() + x[: starts[0]].sum()):
            _require_finite(x, name)
            raise ValueError(f"{name} is too large to add up; rescale it to smaller units.")
    return sums


def _require_real_numbers(values: NDArray[Any], name: str) -> None:
    if values.ndim == 0:
        hint = " For a file, use read_output." if values.dtype.kind == "U" else ""
        raise ValueError(
            f"{name} is a {type(values.item()).__name__}; pass a list or array of "
            f"numbers.{hint}"
        )
    if values.dtype.kind != "O":
        kinds = {"c": "complex numbers", "M": "dates", "m": "durations"}
        kind = kinds.get(values.dtype.kind, "text")
        cure = TIME_CURES.get(kind, "convert it to real numbers first")
        raise ValueError(f"{name} holds {kind}; {cure}.")
    for position, value in enumerate(values.flat):
        if isinstance(value, timedelta | date):
            kind = "dates" if isinstance(value, date) else "durations"
            raise ValueError(f"{name} holds {kind}; {TIME_CURES[kind]}.")
        if isinstance(value, complex) or not isinstance(value, numbers.Number | np.bool_):
            is_run = isinstance(value, list | tuple | np.ndarray)
            cure = "for several runs, use analyze" if is_run else "remove or replace it"
            raise ValueError(
                f"{name} has {reprlib.repr(value)} at position {position}, which is not a "
                f"real number; {cure}."
            )


def _require_finite(values: Floats, name: str) -> None:
    # One NaN or infinity spoils the sum, and summing needs no temporary array.
    with np.errstate(over="ignore", invalid="ignore"):
        if np.isfinite(values.sum()):
            return
    bad = ~np.isfinite(values)
    if not bad.any():
        raise ValueError(f"{name} is too large to add up; rescale it to smaller units.")
    what = "NaN" if np.isnan(values[bad][0]) else "infinity"
    raise ValueError(
        f"{name} has {what} at position {_first(bad)}; remove or replace such values."
    )


def _first(flags: NDArray[np.bool_]) -> str:
    return ", ".join(str(index) for index in np.argwhere(np.atleast_1d(flags))[0])


def as_real(value: Any, name: str, *, at_least: float = -math.inf) -> float:
    """Return `value` as a finite float that is at least `at_least`."""
    if isinstance(value, np.ndarray) and value.ndim == 0:
        value = value[()]  # NumPy often hands over one number as an array with no axes
    is_number = isinstance(value, numbers.Real) and not isinstance(value, bool)
    if not is_number or not math.isfinite(value):
        raise ValueError(f"{name} must be a finite number, not {value!r}.")
    if value < at_least:
        raise ValueError(f"{name} must be at least {at_least:g}, not {value}.")
    return float(value)


def as_positive(value: Any, name: str) -> float:
    """Return `value` as a finite float above zero."""
    number = as_real(value, name)
    if number <= 0:
        raise ValueError(f"{name} must be greater than 0, not {value}.")
    return number


def as_count(value: Any, name: str, *, at_least: int = 1) -> int:
    """Return `value` as an int. Whole floats such as 1e6 are welcome."""
    if not as_real(value, name, at_least=at_least).is_integer():
        raise ValueError(f"{name} must be a whole number, not {value}.")
    return int(value)


def as_lags(lags: ArrayLike) -> Floats:
    """Return the sizes of whole-number lags: lag −j means the same as lag j."""
    values = np.abs(as_numbers(lags, "lags"))
    if np.any(values % 1):
        raise ValueError("lags must be whole numbers, such as numpy.arange(100).")
    return values


def as_probability(value: Any, name: str) -> float:
    """Return `value` as a float strictly between 0 and 1."""
    number = as_real(value, name)
    if not 0 < number < 1:
        hint = f" For {number:g}%, pass {number / 100:g}." if 1 < number < 100 else ""
        raise ValueError(f"{name} must be strictly between 0 and 1, not {value}.{hint}")
    return number


def as_flag(value: Any, name: str) -> bool:
    """Return `value` as a bool. Text such as "no" would otherwise count as true."""
    if not isinstance(value, bool | np.bool_):
        raise ValueError(f"{name} must be True or False, not {value!r}.")
    return bool(value)


def require_choice(value: Any, name: str, choices: Collection[str]) -> None:
    """Refuse anything but one of the named `choices`."""
    if not isinstance(value, str) or value not in choices:
        listed = ", ".join(repr(choice) for choice in choices)
        raise ValueError(f"{name} must be one of {listed}, not {value!r}.")
