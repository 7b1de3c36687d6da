"""One column of a table's replications becomes an `Output`."""

from collections.abc import Iterator
from dataclasses import replace
from typing import Any

import numpy as np

from bmlib.checks import Floats, as_count
from bmlib.reading.cells import Kind, is_missing_value
from bmlib.reading.names import plain
from bmlib.series import Run, SamplePath
from bmlib.study import clocks, impostors, suspicions
from bmlib.study.columns import listed, siblings, value_columns
from bmlib.study.contrast import STRICT_LEVEL, differ, mean_of
from bmlib.study.families import about_unlike_runs
from bmlib.study.mixing import about_mixtures
from bmlib.study.output import Doubt, Output, runs_of
from bmlib.study.replications import Replications, require_numbers
from bmlib.study.request import Request
from bmlib.study.results import about_named_rows, about_results, with_results_recognised
from bmlib.study.selection import as_text
from bmlib.study.stretch import as_paths, stretch_of, within_stretch
from bmlib.study.wide import name_of

FEWEST_TO_REORDER, MOST_ORDERS = 100, 20
SKIP_HINT = "correct it, choose rows with --where, or leave it out with --skip-missing"


def output_of(found: Replications, columns: list[int], request: Request) -> Output:
    """The runs of one column, or of several columns that are a replication each."""
    if len(columns) == 1:
        found = _chosen(found, request.replication)
        return _output(found, columns[0], columns, request)
    table, run = found.table, found.roles.run
    if run is not None and len(found) > 1:
        raise ValueError(
            f"Column {table.label(run)} numbers the replications, so "
            f"{listed(table, columns)} are different measures; choose one, or use "
            "summarize for them all."
        )
    if request.replication is None:
        return _side_by_side(found, columns, request)
    count = len(columns) * len(found)
    column, number = divmod(_index(request.replication, count), len(found))
    output = _output(found.rows(found.codes() == number), columns[column], columns, request)
    said = f"{output.description} This is replication {request.replication} of {count}."
    return replace(output, description=said)


def _index(replication: int, count: int) -> int:
    number = as_count(replication, "replication")
    if number > count:
        raise ValueError(f"There is no replication {number}; the file holds {count}.")
    return number - 1


def _chosen(found: Replications, replication: int | None) -> Replications:
    """The one replication that was asked for, or the last stage of a run, or else all."""
    count = len(found)
    if replication is None and not found.are_stages:
        return found
    number = count - 1 if replication is None else _index(replication, count)
    chosen = found.rows(found.codes() == number)
    if replication is None:
        return chosen.warned(
            f"The file has {count} tables, and the clock runs on from each to the next, so "
            "they are stages of one run. Only the last was used; --replication picks "
            "another."
        )
    table, run = chosen.table, found.roles.run
    label = "" if run is None else f", labelled {str(table.labels(run)[1][0])!r}"
    remarks = [*table.remarks, f"This is replication {replication} of {count}{label}."]
    return replace(chosen, table=replace(table, remarks=remarks))


def _side_by_side(found: Replications, columns: list[int], request: Request) -> Output:
    table = found.table
    outputs = [_output(found, column, columns, request) for column in columns]
    runs = [run for output in outputs for run in runs_of(output)]
    warnings = dict.fromkeys(text for output in outputs for text in output.warnings)
    are_numbered = set(columns) <= set(siblings(table, columns[0]))
    if outputs[0].results or (not are_numbered and differ(runs, STRICT_LEVEL)):
        means = ", ".join(f"{mean_of(run):.5g}" for run in runs[:4])
        doubt = (
            f"The columns were taken as replications, but their means ({means}) suggest "
            "different measures. For those, use summarize."
        )
        warnings[Doubt(doubt)] = None
    are_results = len(table) == 1 and not request.time_persistent
    data = np.array([*map(mean_of, runs)]) if are_results else runs
    if isinstance(data, np.ndarray):
        warnings |= dict.fromkeys(impostors.about_stand_ins(data, are_results=True))
    return Output(
        data,
        _describe(found, columns, runs, are_results),
        tuple(warnings),
        results=are_results,
        name=name_of(table, columns),
        start=outputs[0].start,
        run_columns=columns,
    )


def _output(
    found: Replications, column: int, columns: list[int], request: Request
) -> Output:
    start, end = stretch_of(found, request)
    if not request.time_persistent:
        found = within_stretch(found, start, end)
    found = _without_missing(found, column, columns, request)
    found = with_results_recognised(found, column, request)
    table, values = found.table, found.table.numbers(column)
    warnings = [*table.notes, *found.warnings]
    warnings += [
        table.guesses[c] for c in (column, found.roles.clock) if c in table.guesses
    ]
    are_results = len(found) == values.size > 1 and not request.time_persistent
    runs: list[Run] = [*found.split(values)]
    if request.time_persistent:
        paths, notes = as_paths(found, values, start, end)
        runs, warnings = [*paths], warnings + notes
    elif are_results:
        warnings += about_results(found, column)
    else:
        warnings += _about_series(found, column, values, request)
    if not (request.time_persistent or request.tally):
        warnings += impostors.about_stand_ins(values, are_results=are_results)
    warnings += about_unlike_runs(found, runs)
    mixtures = about_mixtures(found, values, runs, columns)
    warnings += mixtures.values()
    if not any(isinstance(text, Doubt) for text in mixtures.values()):
        warnings += _about_repeated_labels(found) + about_named_rows(found)
    data = values if are_results else runs[0] if len(runs) == 1 else runs
    description = _describe(found, [column], runs, are_results)
    name, is_timed = table.names[column], found.roles.clock is not None
    lines: Any = table.frame.index[found.edges[:-1]]
    said = tuple(warnings)
    return Output(data, description, said, are_results, name, start, is_timed, lines)


def _without_missing(
    found: Replications, column: int, columns: list[int], request: Request
) -> Replications:
    table, values = found.table, found.table.numbers(column)
    if np.isfinite(values).all():
        return found
    if len(found) == 1 and (len(columns) > 1 or len(siblings(table, column)) > 1):
        # Replications in columns may end at different rows.
        last = values.size - np.argmax(table.frame[column].notna().to_numpy()[::-1])
        is_empty = ~table.frame.index.isin(table.unread_in(column).index)
        found = found.rows((np.arange(values.size) < last) | ~is_empty)
        table, values = found.table, found.table.numbers(column)
    codes, labels = table.rows(is_bad := ~np.isfinite(values)).labels(column)
    is_missing = np.zeros_like(is_bad)
    is_missing[is_bad] = np.array(
        [is_missing_value(str(label)) for label in labels], dtype=bool
    )[codes]
    if is_missing.all():
        raise ValueError(f"Column {table.label(column)} has no values in these rows.")
    require_numbers(table, column, is_bad & ~is_missing)
    if not request.skip_missing or not is_missing.any():
        require_numbers(table, column, is_missing, SKIP_HINT)
        return found
    kept = found.rows(~is_missing)
    lost = f", and so {len(found) - len(kept):,} whole replications" * (
        len(kept) < len(found)
    )
    return kept.warned(
        f"Left out {is_missing.sum():,} missing values of {values.size:,}{lost}. If they "
        "are customers who had not finished, the slowest are missing, and that biases the "
        "mean."
    )


def _about_series(
    found: Replications, column: int, values: Floats, request: Request
) -> Iterator[str]:
    longest = int(np.diff(found.edges).argmax())
    rows = slice(found.edges[longest], found.edges[longest + 1])
    top = found.table.rows(rows).rows(slice(suspicions.JUDGED))
    name, clock = plain(top.names[column]), found.roles.clock
    if not request.tally:
        yield from impostors.about_running(found.split(values), name)
    values = values[rows][: suspicions.JUDGED]
    times = None if clock is None else top.numbers(clock)
    if not request.tally and (times is None or not clocks.is_even(times)):
        yield from suspicions.about_levels(values, name, times)
    if request.time is not None or values.size < FEWEST_TO_REORDER:
        return
    others = sorted({*value_columns(top)} - {column, clock, *siblings(top, column)})
    for other in others[:MOST_ORDERS]:
        if suspicions.order_hides_correlation(values, top.numbers(other)):
            yield Doubt(
                "The rows seem to be out of order, which hides their correlation. If "
                f"{top.label(other)} is the clock, name it with --time."
            )
            return


def _about_repeated_labels(found: Replications) -> list[str]:
    if (run := found.roles.run) is None:
        return []
    codes, labels = found.table.rows(found.edges[:-1]).labels(run)
    if len(labels) in (1, len(found)):
        return []
    commonest = as_text(labels[np.bincount(codes).argmax()])
    return [
        Doubt(
            f"More than one run has the label {commonest} "
            f"in column {found.table.label(run)}, so they may be of different designs or "
            "measures. Add a column that tells them apart, and use --by."
        )
    ]


def _describe(
    found: Replications, columns: list[int], runs: list[Run], are_results: bool
) -> str:
    table, clock = found.table, found.roles.clock
    lines = table.frame.index
    place = f"{table.unit}s {lines.min():,} to {lines.max():,}"
    if table.files:
        used = np.unique(np.searchsorted(list(table.files), lines)).size
        place = f"from {used:,} of {len(table.files):,} files"
    is_path = isinstance(runs[0], SamplePath)
    count = sum(run.times.size if isinstance(run, SamplePath) else run.size for run in runs)
    size = f"{count:,} {'events' if is_path else 'observations'}"
    size += f" in {len(runs):,} replications" if len(runs) > 1 else ""
    timed = "" if clock is None or are_results else f" with clock {table.label(clock)}"
    in_seconds = ["Durations are in seconds."] * (table.kinds[columns[0]] is Kind.DURATION)
    opening = (
        f"Column{'s' if len(columns) > 1 else ''} {listed(table, columns)}{timed}, {place}:"
    )
    size = f"one result from each of {count:,} replications" if are_results else size
    return " ".join([opening, f"{size}.", *in_seconds, *table.remarks])
