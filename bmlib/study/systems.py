"""A table becomes one result from each replication of each system, paired by label."""

import reprlib
from collections import Counter
from dataclasses import dataclass, replace
from typing import Any

import numpy as np
import pandas as pd

from bmlib.checks import Floats
from bmlib.study import columns, suspicions
from bmlib.study.groups import Study
from bmlib.study.inputs import study_from
from bmlib.study.measure import output_of
from bmlib.study.output import Doubt, Output, runs_of
from bmlib.study.request import Request

FEWEST_IN_A_RUN = 20  # rows, for a label that recurs to be taken for a run's observations
TAKEN_AS_RESULTS = (
    "No column numbers the replications, so each row was taken as the result of one. If "
    "the rows are the course of a run, this comparison is wrong."
)
REPEATED_LABELS = Doubt(
    "Each replication has a few rows and no clock, and they were averaged. They may be of "
    "several experiments, or of designs such as 1.1 and 1.10 that are equal as numbers. If "
    "they are observations within a run, say --tally."
)


@dataclass(frozen=True)
class Results:
    """One system's results, with the label of each replication if it has one."""

    values: Floats
    labels: list[Any] | None
    output: Output


@dataclass(frozen=True)
class Systems:
    """Each system's results, and what was assumed or doubted in finding them."""

    samples: dict[Any, Floats]
    outputs: dict[Any, Output]
    description: str
    warnings: list[str]


def systems_from(table: Any, request: Request, paired: bool) -> Systems:
    """A system is a group of rows, or with no `by` a column."""
    study = study_from(table, request)
    found, label_source, description = _by_rows(study) if study.by else _by_columns(study)
    outputs = {name: results.output for name, results in found.items()}
    for name, results in found.items():
        if results.values.size < 2:
            raise ValueError(
                f"{name!r} has only one replication, and an error bar needs at least 2. "
                "For one long run of each system, see chapter 15 of the book."
            )
    if not paired:
        samples = {name: results.values for name, results in found.items()}
        return Systems(samples, outputs, description, _about_pairing(found, label_source))
    samples, warnings = _in_pairs(found, label_source, request.skip_missing)
    return Systems(samples, outputs, f"{description} Paired by {label_source}.", warnings)


def _by_rows(study: Study) -> tuple[dict[Any, Results], str, str]:
    if len(columns.find_columns(study.table, study.request.column)) > 1:
        raise ValueError("With --by, compare one measure at a time; give one --column.")
    outputs, table = study.outputs(), study.table
    roles = study.roles
    is_bare = roles.run is None and roles.clock is None and not study.request.tally
    if is_bare and all(not o.results and len(runs_of(o)) == 1 for o in outputs.values()):
        as_results = replace(study, request=replace(study.request, results=True))
        outputs = {
            group: replace(output, warnings=(*output.warnings, TAKEN_AS_RESULTS))
            for group, output in as_results.outputs().items()
        }
    found = {
        group if len(group) > 1 else group[0]: _results(study, output, roles.run)
        for group, output in outputs.items()
    }
    first = next(iter(outputs.values()))
    kind = "one result from" if first.results else "the average of"
    by = columns.listed(table, study.by)
    source = "the header" if first.run_columns else "file"
    source = source if roles.run is None else f"column {table.label(roles.run)}"
    return found, source, f"Column {first.name!r} by {by}: {kind} each replication."


def _by_columns(study: Study) -> tuple[dict[Any, Results], str, str]:
    chosen, table = columns.find_columns(study.table, study.request.column), study.table
    if len(chosen) < 2:
        raise ValueError(
            "Say which rows are of which system with --by (by= in Python), or --by file if "
            "each has a file; or, if each has a column, name them all with --column."
        )
    split = study.replications(())
    if len(split) == 1 and split.roles.clock is None and not study.request.tally:
        study = replace(study, request=replace(study.request, results=True))
        split = study.replications(())
    found = {}
    for column in chosen:
        output = output_of(split, [column], study.request)
        results = _results(study, output, split.roles.run)
        if output.results:
            results = replace(results, labels=[*output.first_lines])
        is_unique = table.names[column] and table.names.count(table.names[column]) == 1
        found[table.names[column] if is_unique else column + 1] = results
    return found, table.unit, f"Columns {columns.listed(table, chosen)}: a system in each."


def _results(study: Study, output: Output, run: int | None) -> Results:
    runs, table = runs_of(output), study.table
    values = np.asarray(runs[0]) if output.results else np.array([r.mean() for r in runs])
    if run is not None:
        codes, names = table.rows(
            table.frame.index.get_indexer(pd.Index(output.first_lines))
        ).labels(run)
        labels = [names[code] for code in codes]
    elif len(output.run_columns) == values.size:
        labels = [table.names[column] for column in output.run_columns]
    elif table.files and len(table.names) - 1 not in study.by:  # a file is a replication
        labels = np.searchsorted(list(table.files), output.first_lines).tolist()
    else:
        return Results(values, None, output)
    sizes = [getattr(each, "size", 0) for each in runs]
    if not output.results and sizes.count(1) > len(sizes) / 2 and max(sizes) > 1:
        raise ValueError(
            f"Replication {labels[np.argmax(sizes)]!r} has {max(sizes)} rows for one "
            "system, where most have one result; remove the repeats."
        )
    is_declared = output.results or output.timed or study.request.tally
    if not is_declared and len(runs) > 1 and max(sizes) < FEWEST_IN_A_RUN:
        output = replace(output, warnings=(*output.warnings, REPEATED_LABELS))
    return Results(values, labels, output)


def _in_pairs(
    found: dict[Any, Results], source: str, may_drop: bool
) -> tuple[dict[Any, Floats], list[str]]:
    by_label = {name: _by_label(name, results, source) for name, results in found.items()}
    counts = Counter(label for each in by_label.values() for label in each)
    shared = [label for label, count in counts.items() if count == len(found)]
    if len(shared) < 2:
        raise ValueError(
            f"The labels in {source} do not match: the systems share {len(shared)} of "
            f"{len(counts):,}. Name a column that they share with --run (run= in Python), "
            "or add one. If they had different random numbers, use --independent."
        )
    warnings = []
    if len(shared) < len(counts):
        name = min(by_label, key=lambda name: len(by_label[name]))
        lacking = reprlib.repr([label for label in counts if label not in by_label[name]])
        fault = f"The labels in {source} do not match: {name!r} lacks {lacking}"
        if not may_drop:
            raise ValueError(
                f"{fault}. Add the missing runs, or use only the {len(shared):,} that all "
                "systems have with --skip-missing."
            )
        warnings.append(
            f"{fault}. Only the {len(shared):,} that all systems have were used. If the "
            "others failed because of how they were going, that biases the comparison."
        )
    samples = {
        n: np.array([each[label] for label in shared]) for n, each in by_label.items()
    }
    return samples, warnings


def _by_label(name: Any, results: Results, source: str) -> dict[Any, float]:
    if results.labels is None:
        raise ValueError(
            "Pairs are found by label, and no column seems to hold one; name the column of "
            "replications or seeds with --run (run= in Python)."
        )
    label, count = Counter(results.labels).most_common(1)[0]
    if count > 1 or "" in results.labels:
        fault = f"{count} runs labelled {label!r}" if count > 1 else "a run with no label"
        raise ValueError(
            f"{name!r} has {fault} by {source}, so the pairs are unclear. Give each its "
            "own label, or choose with --run, --where or another --by."
        )
    return dict(zip(results.labels, results.values, strict=True))


def _about_pairing(found: dict[Any, Results], source: str) -> list[str]:
    """Runs said to be independent should not rise and fall together."""
    if len(found) < 2:
        return []
    try:
        x, y = _in_pairs(dict([*found.items()][:2]), source, may_drop=True)[0].values()
    except ValueError:  # they cannot be pairs
        return []
    if not suspicions.look_paired(x, y):
        return []
    return [
        Doubt(
            f"Results with the same label by {source} are correlated, so the systems seem "
            "to share their random numbers. If they do, use --paired."
        )
    ]
