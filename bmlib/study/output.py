"""One measure's runs, with all that the verdict must know about where they came from."""

from collections.abc import Sequence
from dataclasses import dataclass, field

from bmlib.series import Run


class Doubt(str):
    """A warning that, if it is right, makes the whole result wrong. Internal.

    It stops a result from being called trustworthy. Any other warning is only a note.
    """


@dataclass(frozen=True)
class Output:
    """What `read_output` found. Give it whole to `analyze`, and its doubts go with it.

    Attributes
    ----------
    data
        An array or a `SamplePath`, or a list of them if there are several replications.
    description
        Which column and rows were used.
    warnings
        Anything that was left out or may have been misunderstood, as plain sentences.
    results
        Whether `data` is one result from each replication, and not the course of a run.
    name
        The column's name, if it has one.
    start
        The time before which rows were left out, if one was chosen.
    timed
        Whether the rows have a clock.
    first_lines
        For one column of a table, the line at which each replication begins.
    run_columns
        If each replication has a column, their positions.

    Examples
    --------
    >>> from io import StringIO
    >>> import bmlib
    >>> output = bmlib.read_output(StringIO("wait\\n0\\n2\\n1.5\\n"))
    >>> output.name, output.data.tolist(), output.warnings
    ('wait', [0.0, 2.0, 1.5], ())
    """

    data: Run | list[Run] = field(repr=False)
    description: str
    warnings: tuple[str, ...]
    results: bool = False
    name: str = ""
    start: float | None = None
    timed: bool = False
    first_lines: Sequence[int] = field(default=(), repr=False, compare=False)
    run_columns: Sequence[int] = field(default=(), repr=False, compare=False)

    def __str__(self) -> str:
        lines = [self.description, *(f"Warning: {text}" for text in self.warnings)]
        return "\n".join(filter(None, lines))


def runs_of(output: Output) -> list[Run]:
    """The data as a list, even of one. Internal."""
    return output.data if isinstance(output.data, list) else [output.data]


def doubts_of(output: Output) -> tuple[str, ...]:
    """The warnings that bear on the verdict. Internal."""
    return tuple(text for text in output.warnings if isinstance(text, Doubt))


def notes_of(output: Output) -> tuple[str, ...]:
    """The other warnings. Internal."""
    return tuple(text for text in output.warnings if not isinstance(text, Doubt))
