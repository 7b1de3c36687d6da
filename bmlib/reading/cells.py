"""What one cell holds: a number in any usual spelling, a time, text, or nothing."""

import math
import re
import unicodedata
from collections.abc import Iterable
from contextlib import suppress
from datetime import UTC, datetime, tzinfo
from enum import Enum

MISSING = {"", "na", "<na>", "n/a", "nan", "nat", "null", "none", "missing", *"-–—.?", "--"}
SPREADSHEET_ERROR = r"#(?:N/A|[A-Z/0]+[!?])"  # such as #DIV/0!
TRUTH_VALUES = {"true": 1.0, "false": 0.0}
CURRENCY = re.compile(r"^([+-]?)[$€£¥] ?| ?[$€£¥]$")
LOSS = re.compile(r"\(([$€£¥] ?[\d,.]+)\)")  # with no currency, it may be a standard error
GROUP_SPACES = " '’"
DURATION = re.compile(
    r"(?:(-?\d+) days?,? \+?)?(\d+):(\d\d)(?::(\d\d(?:[.,]\d*)?))?|(-?\d+) days?"
)
HOUR, DAY = 3600, 86_400


class Kind(Enum):
    """What a cell or a column holds. All but text are kept as numbers; times as seconds."""

    NUMBER = "number"
    TRUTH = "truth"
    DURATION = "duration"
    DATE = "date"
    TEXT = "text"


def _spelling(decimal: str, group: str) -> re.Pattern[str]:
    whole = rf"[1-9]\d{{0,2}}(?:[{group}{GROUP_SPACES}]\d{{3}})+|\d*"
    return re.compile(rf"([+-]?(?:{whole}))(?:[{decimal}](\d*))?(?:[ed]([+-]?\d+))? ?(%?)")


SPELLINGS = {".": _spelling(".", ","), ",": _spelling(",", ".")}


def as_number(cell: str, decimal: str) -> float:
    """The cell's value with this decimal mark, or NaN if it has none."""
    if "_" not in cell and (decimal == "." or "." not in cell):
        with suppress(ValueError):
            return float(cell.replace(decimal, "."))
    # Spreadsheets put an apostrophe before a number that is kept as text.
    text = unicodedata.normalize("NFKC", cell).strip().lstrip("'").lower().replace("−", "-")
    text = f"-{loss[1]}" if (loss := LOSS.fullmatch(text)) else text
    match = SPELLINGS[decimal].fullmatch(CURRENCY.sub(r"\1", text))
    if not match or not re.search(r"\d", match[1] + (match[2] or "")):
        return math.nan
    whole, fraction, exponent, percent = match.groups("0")
    digits = re.sub(r"[^\d+-]", "", whole)
    return float(f"{digits}.{fraction}e{int(exponent) - (2 if percent else 0)}")


def as_duration(cell: str) -> float:
    """The seconds in "4 days 02:40:02" or "26:30:00", or else NaN."""
    if not (match := DURATION.fullmatch(cell.strip())):
        return math.nan
    parts = (float(part.replace(",", ".")) for part in match.groups("0"))
    days, hours, minutes, seconds, whole_days = parts
    return DAY * (days + whole_days) + HOUR * hours + 60 * minutes + seconds


def as_date(cell: str, zone: tzinfo = UTC) -> float:
    """An ISO date, with or without a time, as seconds since 1970; or else NaN."""
    if cell.strip()[4:5] == "-":
        with suppress(ValueError):
            moment = datetime.fromisoformat(cell.strip())
            return moment.replace(tzinfo=moment.tzinfo or zone).timestamp()
    return math.nan


def as_value(cell: str, kind: Kind, decimal: str = ".") -> float:
    """The cell's value in a column of this kind, or NaN. `decimal` is the likelier mark."""
    if kind is Kind.DATE:
        return as_date(cell)
    if kind is Kind.DURATION:
        return as_duration(cell)
    for mark in decimal, "," if decimal == "." else ".":
        if not math.isnan(number := as_number(cell, mark)):
            return number
    return TRUTH_VALUES.get(cell.strip().lower(), math.nan)


def kind_of(cell: str) -> Kind | None:
    """What the cell holds, or None for a missing value."""
    text = cell.strip()
    if text.lower() in MISSING or (
        text[0] == "#" and re.fullmatch(SPREADSHEET_ERROR, text)
    ):
        return None
    if text.lower() in TRUTH_VALUES:
        return Kind.TRUTH
    readable = Kind.NUMBER, Kind.DURATION, Kind.DATE
    return next((k for k in readable if not math.isnan(as_value(text, k))), Kind.TEXT)


def usual_kind(cells: Iterable[str]) -> Kind | None:
    """The kind of a column with these cells, or None if they are all missing."""
    kinds = [kind for kind in map(kind_of, cells) if kind]
    return max(reversed(Kind), key=kinds.count) if kinds else None


def is_missing_value(cell: str) -> bool:
    """Whether the cell is empty, or says that its value is missing."""
    return kind_of(cell) is None


def is_money(cell: str) -> bool:
    """Whether the cell begins or ends with a currency sign."""
    return bool(CURRENCY.search(cell.strip()))


def is_text(cell: str) -> bool:
    """Whether the cell is neither a value nor missing."""
    return kind_of(cell) is Kind.TEXT


def is_value(cell: str) -> bool:
    """Whether the cell is a number, a truth value or a time."""
    return kind_of(cell) not in (None, Kind.TEXT)


def decimal_marks_shown(cells: Iterable[str]) -> set[str]:
    """The marks that some cell needs: 0,5 needs a comma, but 1,234 could be either."""
    shown = set()
    for cell in cells:
        possible = [mark for mark in ".," if not math.isnan(as_number(cell, mark))]
        if len(possible) == 1:
            shown.add(possible[0])
    return shown
