"""Which line names the columns, and where the data begins."""

import re
from dataclasses import dataclass
from itertools import islice

from bmlib.reading.cells import is_missing_value, is_text, is_value
from bmlib.reading.dialect import COMMENT, SPACES, split_line
from bmlib.reading.names import plain
from bmlib.reading.numbered_header import are_settings, is_half_numbers
from bmlib.reading.stacked_header import stacked_names

Row = tuple[int, list[str]]  # a line's number, from 1, and its cells

TIME_UNIT = r"m?s|sec(ond)?s?|min(ute)?s?|h|hrs?|hours?|days?"
UNIT = re.compile(rf"|[-%#$€£¥]|usd|eur|gbp|[(\[].*[)\]]|(\w+/)?({TIME_UNIT})")
MOST_TITLE_ROWS = 20  # that look like data
PLOT_AXIS = re.compile(r'@\s*xaxis\s+label\s+"(.*)"')
PLOT_LEGEND = re.compile(r'@\s*s(\d+)\s+legend\s+"(.*)"')


def cell_at(row: list[str], column: int) -> str:
    """The cell, or an empty one beyond the end of a short row."""
    return row[column] if column < len(row) else ""


def find_header(
    raw_lines: list[str],
    lines: list[str],
    separator: str,
    value_columns: list[int],
    body: list[list[str]],
) -> tuple[list[str], int]:
    """The names, if any, and the line from which every row must be accounted for.

    `lines` are `raw_lines` with the comments made blank, and `body` samples the data.
    """
    return _Top(raw_lines, lines, separator, value_columns, body).header()


@dataclass
class _Top:
    raw_lines: list[str]
    lines: list[str]
    separator: str
    value_columns: list[int]
    body: list[list[str]]

    @property
    def width(self) -> int:
        return len(self.body[0])

    def header(self) -> tuple[list[str], int]:
        above, data = self.split_at_data()
        top_rows = above + data
        stacked = stacked_names([cells for _, cells in top_rows])
        if stacked and not _is_units(top_rows[1][1]):
            names, count = stacked
            return names, top_rows[count - 1][0] + 1
        header = self.after_false_start(above, data) or self.best_above(above)
        if header:
            below = [row for row in top_rows if row[0] > header[0]]
            has_units = below and _is_units(below[0][1])
            return self.names(header), (below[0][0] if has_units else header[0]) + 1
        if not data:
            return [], 1
        if self.width > 1 and data[0][1] == ["", *map(str, range(self.width - 1))]:
            return data[0][1], data[0][0] + 1  # pandas's default names
        if numbered := self.numbered(above, data):
            line, cells = numbered
            return [cells[0].strip() or "index", *map(str.strip, cells[1:])], line + 1
        # A first value that is missing must be reported, not passed over as a title.
        while above and self.could_be_data(above[-1][1]):
            data.insert(0, above.pop())
        top = self.raw_lines[: data[0][0] - 1]
        return self.plot_names(top) or self.commented_names(top), data[0][0]

    def split_at_data(self) -> tuple[list[Row], list[Row]]:
        """The rows above the first that looks like data, and a few from there on."""
        is_plot = 0 in self.value_columns  # so that "@" begins an order, and not a label
        numbered = (
            (n, line)
            for n, line in enumerate(self.lines, 1)
            if not is_plot or line[:1] != "@"
        )
        split = ((n, split_line(line, self.separator)) for n, line in numbered if line)
        rows = ((n, cells) for n, cells in split if len(cells) == 1 or "".join(cells))
        above: list[Row] = []
        for row in rows:
            if self.is_data(row[1]):
                return above, [row, *islice(rows, 2 * MOST_TITLE_ROWS)]
            above.append(row)
        return above, []

    def values_in(self, row: list[str]) -> list[str]:
        return [cell_at(row, column) for column in self.value_columns]

    def is_data(self, row: list[str]) -> bool:
        cells = self.values_in(row)
        fits = self.separator != SPACES or len(row) == self.width
        is_clean = any(map(is_value, cells)) and not any(map(is_text, cells))
        return is_clean and fits and not _is_setting(row)

    def could_be_data(self, row: list[str]) -> bool:
        if all(map(is_missing_value, row)):
            return True
        return len(row) == self.width and any(map(is_value, self.values_in(row)[:1]))

    def names_columns(self, row: list[str]) -> bool:
        """Whether the row has words, and no values, above the columns of values."""
        cells = self.values_in(row)
        named = cells[1:] or cells  # pandas leaves its index without a name
        is_wide = 2 * len(row) > self.width
        return is_wide and any(map(is_text, named)) and not any(map(is_value, cells))

    def names_all(self, row: list[str]) -> bool:
        """Whether the row names every column in use, and is not itself like the data."""
        used = [c for c in range(1, self.width) if any(r[c].strip() for r in self.body)]
        recurs = any(is_text(a) and a == b for r in self.body for a, b in zip(row, r))  # noqa: B905
        return all(cell_at(row, c).strip() for c in used) and not recurs

    def best_above(self, above: list[Row]) -> Row | None:
        """The nearest row of names, preferring a full one to a title or to units."""
        naming = [row for row in reversed(above) if self.names_columns(row[1])]
        worded = [row for row in naming if not _is_units(row[1])] or naming
        full = (row for row in worded if self.names(row) and self.names_all(row[1]))
        best = next(full, None) or next((row for row in worded if self.names(row)), None)
        return best or next((row for row in above[-1:] if self.is_r_header(row)), None)

    def after_false_start(self, above: list[Row], data: list[Row]) -> Row | None:
        """Settings can pass for data: lines such as "Seed,12345", or one row of them."""
        for i, (line, cells) in enumerate(data[: min(MOST_TITLE_ROWS, len(data) - 1)]):
            are_settings = i == 1 or all(is_text(row[0]) for _, row in data[:i])
            is_new = all(plain(str(cells)) != plain(str(row)) for _, row in above)
            is_full = len(cells) > 1 and all(map(is_text, cells[1:] if i > 1 else cells))
            if are_settings and is_new and is_full and len(cells) >= self.width:
                followed = sum(self.is_data(row) for _, row in data[i:]) >= max(i, 2)
                if followed and self.names_columns(cells) and self.names_all(cells):
                    return line, cells
        return None

    def numbered(self, above: list[Row], data: list[Row]) -> Row | None:
        """A header whose names are numbers, as the designs of a pivot table may be."""
        cells = above[-1][1] if above else []
        if len(cells) == self.width and is_half_numbers(cells, self.separator):
            return None if self.could_be_data(cells) or _is_setting(cells) else above[-1]
        first, *below = (cells for _, cells in data)
        below = [cells for cells in below if len(cells) == len(first)]
        return data[0] if len(first) == self.width and are_settings(first, below) else None

    def names(self, header: Row) -> list[str]:
        """The header's names, each above its own column; none if it is only a title."""
        names = [name.strip() for name in header[1]]
        if self.is_r_header(header):
            return ["", *names]
        if self.separator == SPACES and len(names) != self.width:
            return _spaced_names(self.lines[header[0] - 1], self.width)
        return names

    def is_r_header(self, row: Row) -> bool:
        """R quotes its names and pandas indents them, with none for the row numbers."""
        line, cells = row
        is_indented = self.separator == SPACES and self.lines[line][:1].isdigit()
        is_marked = self.lines[line - 1].startswith(('"', " ") if is_indented else '"')
        is_short = len(cells) == self.width - 1 and self.body[0][-1].strip() != ""
        return is_short and is_marked and all(map(is_text, cells))

    def commented_names(self, top: list[str]) -> list[str]:
        """A header behind a comment mark, as numpy.savetxt writes it."""
        for comment in filter(None, map(COMMENT.match, reversed(top))):
            cells = split_line(comment[1], self.separator)
            if self.separator == SPACES and len(cells) > self.width:
                cells = _spaced_names(comment[1], self.width)
            if len(cells) == self.width and self.names_columns(cells):
                return [cell.strip() for cell in cells]
        return []

    def plot_names(self, top: list[str]) -> list[str]:
        """A file for a plotting program names its columns in the axis and the legend."""
        text = "\n".join(top)
        names = {int(n) + 1: name for n, name in PLOT_LEGEND.findall(text)}
        if axis := PLOT_AXIS.search(text):
            names[0] = axis[1]
        return [names.get(column, "") for column in range(self.width)] if names else []


def _spaced_names(line: str, width: int) -> list[str]:
    """Names with spaces of their own: split at wide gaps, or else keep units attached."""
    for gap in r"\s{2,}|\t", r"\s+(?![\s(\[])":
        if len(names := re.split(gap, line.strip())) == width:
            return names
    return []


def _is_setting(row: list[str]) -> bool:
    return row[0].rstrip().endswith((":", "="))  # such as "Seed:", 12345


def _is_units(row: list[str]) -> bool:
    is_lone_missing = len(row) == 1 and is_missing_value(row[0])
    return not is_lone_missing and all(UNIT.fullmatch(plain(cell)) for cell in row)
