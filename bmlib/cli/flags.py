"""The command's flags. Each has the name of the Python argument that it sets."""

import argparse
from collections.abc import Callable
from typing import Any, NoReturn

Add = Callable[..., Any]


def parser() -> argparse.ArgumentParser:
    """The parser of the whole command line."""
    whole = _BriefParser(prog="bmlib", description="Error bars for simulation output.")
    whole.add_argument(
        "--version",
        action=_Version,
        nargs=0,
        default=argparse.SUPPRESS,
        help="show the version",
    )
    commands = whole.add_subparsers(dest="command", required=True)

    purpose = "estimate one measure's mean, and say whether to trust it"
    analyze = commands.add_parser("analyze", help=purpose, description=purpose)
    _add_table(analyze, "the output's name, or number from 1; repeat it if each is a run")
    _add_analysis(analyze.add_argument_group("the answer").add_argument)

    purpose = "give every measure's mean and interval, in every group"
    summarize = commands.add_parser("summarize", help=purpose, description=purpose)
    _add_table(summarize, "only this measure; may be repeated")
    answer = summarize.add_argument_group("the answer")
    _add_level(answer.add_argument)
    add = answer.add_mutually_exclusive_group().add_argument
    add("--json", action="store_true", help="print JSON instead of a table")
    add("--csv", action="store_true", help="print CSV instead of a table")

    purpose = "say which systems differ, by how much, and which may be best"
    compare = commands.add_parser("compare", help=purpose, description=purpose)
    _add_table(
        compare,
        "the measure; or, with no --by, repeat it for each system's column",
        "the column that names the system, or file if each has its own; may be repeated",
    )
    _add_comparison(compare.add_argument_group("the comparison"))
    return whole


def _add_table(
    command: argparse.ArgumentParser,
    about_column: str,
    about_by: str = "answer for each group; may be repeated",
) -> None:
    command.add_argument(
        "files",
        metavar="FILE",
        nargs="+",
        help="text, a workbook, JSON Lines or Parquet, up to 500 MB unpacked, or - for "
        "standard input; several files are several replications",
    )
    add = command.add_argument_group("what the table holds").add_argument
    add("--column", action="append", metavar="NAME", help=about_column)
    add("--run", metavar="NAME", help="the column that says which replication a row is of")
    add("--time", metavar="NAME", help="the clock's column")
    add("--time-persistent", action="store_true", help="each value holds until the next")
    add("--tally", action="store_true", help="each value is an observation within a run")
    add("--results", action="store_true", help="each row is a whole replication's result")

    add = command.add_argument_group("which part to use").add_argument
    add("--sheet", metavar="NAME", help="a workbook's sheet, or its number from 1")
    add(
        "--where",
        action=_Where,
        metavar="NAME=VALUE",
        help="keep these rows; may be repeated",
    )
    add("--by", action="append", metavar="NAME", help=about_by)
    add("--start", metavar="T", help="use the clock from this time")
    add("--end", metavar="T", help="use it until this time, which is a path's horizon")
    add(
        "--skip-missing",
        action="store_true",
        help="leave out missing values, and count them",
    )


def _add_analysis(add: Add) -> None:
    add("--replication", type=int, metavar="N", help="use only this one, counting from 1")
    add(
        "--warmup",
        type=_warmup,
        default="auto",
        metavar="auto|N",
        help="observations to delete from each run, or time if --time-persistent",
    )
    add(
        "--quantile",
        dest="quantiles",
        type=float,
        action="append",
        default=[],
        metavar="P",
        help="also estimate this quantile, such as 0.9; may be repeated",
    )
    _add_level(add)
    add("--half-width", type=float, metavar="H", help="advise how much to run for this")
    add("--relative-half-width", type=float, metavar="E", help="or for this, such as 0.02")
    add("--plot", metavar="FILE", help="save the diagnostic figure: .png, .pdf or .svg")
    add("--json", action="store_true", help="print JSON instead of sentences")
    # Programs may shorten --warmup to this, which --where would make ambiguous.
    add("--w", dest="warmup", type=_warmup, default="auto", help=argparse.SUPPRESS)


def _add_comparison(group: Any) -> None:
    add = group.add_mutually_exclusive_group(required=True).add_argument
    add(
        "--paired",
        action="store_true",
        help="runs with the same label had the same random numbers",
    )
    add("--independent", dest="paired", action="store_false", help="no two runs did")
    add = group.add_argument
    add(
        "--best",
        choices=["smallest", "largest"],
        default="smallest",
        help="which mean is best; default smallest",
    )
    add("--control", metavar="NAME", help="compare the others with this system alone")
    _add_level(add)
    add("--plot", metavar="FILE", help="save a figure: .png, .pdf or .svg")
    add("--json", action="store_true", help="print JSON instead of sentences")


def _add_level(add: Add) -> None:
    add("--confidence-level", type=float, default=0.95, metavar="C", help="default 0.95")


def _warmup(text: str) -> float | str:
    try:
        return text if text == "auto" else float(text)
    except ValueError:
        raise argparse.ArgumentTypeError(f"give auto or a number, not {text!r}") from None


class _BriefParser(argparse.ArgumentParser):
    """Reports a mistake in one line, without the whole usage."""

    def error(self, message: str) -> NoReturn:
        self.exit(2, f"bmlib: {message}. See '{self.prog} --help'.\n")


class _Where(argparse.Action):
    """Gathers NAME=VALUE pairs. A name that comes twice allows either value."""

    def __call__(self, parser: Any, namespace: Any, text: Any, flag: Any = None) -> None:
        name, equals, value = text.partition("=")
        if not (name and equals):
            parser.error(f"--where needs NAME=VALUE, such as node=1, not {text!r}")
        namespace.where = namespace.where or {}
        namespace.where.setdefault(name, []).append(value)


class _Version(argparse.Action):
    """Looks the version up only when asked, since that takes longer than all the rest."""

    def __call__(self, parser: Any, *_: Any, **__: Any) -> None:
        from importlib import metadata

        try:
            print("bmlib", metadata.version("bmlib"))
        except metadata.PackageNotFoundError:
            print("bmlib, run from its source without being installed")
        parser.exit()
