"""Every answer box and function check, held to its worked solution."""

import ast
import re

import nbformat
import pytest

from sitebuild.layout import is_chapter
from tests.helpers import NOTEBOOKS, ROOT

CHAPTERS = [p for p in NOTEBOOKS if is_chapter(p.relative_to(ROOT).as_posix())]
every_chapter = pytest.mark.parametrize("path", CHAPTERS, ids=lambda p: p.stem)
NUMBER = re.compile(r"[-−]?\d+(?:,\d{3})*(?:\.\d+)?(?:e[-+]?\d+)?%?")


def by_exercise(path):
    """The cells under each exercise's heading."""
    found, number = {}, None
    for cell in nbformat.read(path, 4).cells:
        if cell.cell_type == "markdown" and cell.source.startswith("#"):
            heading = re.match(r"#+ Exercise (\S+)", cell.source)
            number = heading and heading[1]
        if number:
            found.setdefault(number, []).append(cell)
    return found


def tagged(path, tag):
    return [
        (number, cell)
        for number, cells in by_exercise(path).items()
        for cell in cells
        if tag in cell.metadata.get("tags", [])
    ]


def definitions(path, *kinds):
    """A namespace with only the notebook's top-level statements of these kinds."""
    code = "\n".join(
        c.source for c in nbformat.read(path, 4).cells if c.cell_type == "code"
    )
    kept = [s for s in ast.parse(code).body if isinstance(s, kinds)]
    exec(compile(ast.Module(kept, []), path.name, "exec"), names := {})
    return names


def imports(path):
    return definitions(path, ast.Import, ast.ImportFrom)


def result_of(cell, names):
    *body, last = ast.parse(cell.source).body
    exec(compile(ast.Module(body, []), "cell", "exec"), names)
    return eval(compile(ast.Expression(last.value), "cell", "eval"), names)


def solutions_of(path):
    return path.parent / "solutions" / path.name


def printed(cell):
    if cell.cell_type == "markdown":
        return cell.source.split("))", 1)[-1] if cell.source[0] == "#" else cell.source
    outputs = (o.get("text") or o.data.get("text/plain", "") for o in cell.outputs)
    return " ".join(outputs)


@every_chapter
def test_each_box_accepts_a_number_that_its_solution_prints(path):
    boxes, solutions = tagged(path, "answers"), by_exercise(solutions_of(path))
    assert len(boxes) >= 3
    for number, cell in boxes:
        # With the imports alone, so a reader need not run the whole chapter first.
        questions = result_of(cell, imports(path))
        assert questions.exercise == number and "remove-input" in cell.metadata.tags
        text = " ".join(map(printed, solutions[number])).replace("{,}", ",")
        replies = NUMBER.findall(text)
        for answer in questions.answers:
            assert "Right." in map(answer.respond, replies), (number, answer)


@every_chapter
def test_no_expected_value_is_typed(path):
    for number, cell in tagged(path, "answers"):
        for node in ast.walk(ast.parse(cell.source)):
            if isinstance(node, ast.Call) and ast.unparse(node.func) == "Answer":
                value = getattr(node.args[1], "operand", node.args[1])
                assert not isinstance(value, ast.Constant), (number, ast.unparse(node))


@every_chapter
def test_each_check_passes_the_solution_and_fails_the_starter(path):
    starters, checks = dict(tagged(path, "starter")), tagged(path, "function-check")
    assert checks and list(starters) == [number for number, _ in checks]
    solved = definitions(solutions_of(path), ast.Import, ast.ImportFrom, ast.FunctionDef)
    for number, cell in checks:
        exec(starters[number].source, names := imports(path))
        assert "returns nothing yet" in result_of(cell, dict(names)).message
        name = ast.parse(starters[number].source).body[-1].name
        outcome = result_of(cell, names | {name: solved[name]})
        assert outcome.passed, (number, outcome)
        assert not result_of(cell, names | {name: lambda *_: -12.345}).passed


@every_chapter
def test_every_coding_exercise_has_a_starter(path):
    coding = [
        n for n, cells in by_exercise(path).items() if "*By code.*" in cells[0].source
    ]
    assert set(coding) <= set(dict(tagged(path, "starter")))


def test_released_boxes_keep_the_labels_that_readers_progress_is_stored_under():
    shown = set()
    for path in CHAPTERS:
        for number, cell in tagged(path, "answers"):
            labels = printed(cell).partition(": ")[2].split("; ")
            shown |= {f"{number}: {label}" for label in labels}
    released = (ROOT / "tests" / "released_labels.txt").read_text(encoding="utf-8")
    assert set(released.splitlines()) <= shown
