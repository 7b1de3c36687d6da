"""What every notebook must have, short of running it."""

import re
import subprocess
import sys

import nbformat
import pytest
import yaml

from sitebuild.folds import fold_titles, is_deeper
from tests.helpers import NOTEBOOKS, ROOT

CHAPTERS = [p for p in NOTEBOOKS if p.parent.name == "chapters" and p.stem[:2] != "00"]
every_notebook = pytest.mark.parametrize(
    "path", NOTEBOOKS, ids=lambda p: str(p.relative_to(ROOT))
)
every_chapter = pytest.mark.parametrize("path", CHAPTERS, ids=lambda p: p.stem)


def cells(path, kind=None):
    return [c for c in nbformat.read(path, 4).cells if kind in (None, c.cell_type)]


def prose(path):
    return "\n\n".join(cell.source for cell in cells(path, "markdown"))


def without_maths(text):
    return re.sub(r"\$\$.*?\$\$|\$.*?\$", "", text, flags=re.S)


def test_every_notebook_is_in_the_contents():
    contents = yaml.safe_load((ROOT / "_toc.yml").read_text(encoding="utf-8"))
    listed = {ROOT / f"{contents['root']}.ipynb"}
    for part in contents["parts"]:
        for entry in part["chapters"]:
            listed |= set(ROOT.glob(f"{entry.get('file') or entry['glob']}.ipynb"))
    assert listed == set(NOTEBOOKS)


@every_notebook
def test_reads_well_in_plain_jupyter(path):
    assert not re.search(r"```\{|:::|\{(ref|doc|cite|eq|numref)\}`", prose(path))


@every_notebook
def test_outputs_are_stored_and_none_is_excused_from_comparison(path):
    for cell in cells(path, "code"):
        assert cell.execution_count, "run `make outputs`"
        assert all(output.output_type != "error" for output in cell.outputs)
        assert "nbval" not in f"{cell.source} {cell.metadata}".lower()


@every_chapter
def test_every_exercise_has_a_hint_and_a_solution(path):
    exercises = {
        found[1]: cell.source
        for cell in cells(path, "markdown")
        if (found := re.match(r"### Exercise (\S+)", cell.source))
    }
    solved = re.findall(
        r"^## Exercise (\S+)", prose(path.parent / "solutions" / path.name), re.M
    )
    assert list(exercises) == solved
    assert solved == [f"{int(path.stem[:2])}.{i + 1}" for i in range(max(5, len(solved)))]
    for number, text in exercises.items():
        assert '<details class="hint">' in text
        assert f"(solutions/{path.name}#Exercise-{number})" in text


@every_chapter
def test_every_quiz_question_has_one_right_answer_and_explains_the_wrong_ones(path):
    questions = [c.source for c in cells(path) if c.source.startswith("**Question")]
    assert len(questions) >= 3
    for text in questions:
        assert text.count('class="right"') == text.count("**Right.** ") == 1
        assert text.count('class="wrong"') == text.count("**Wrong.** ") >= 2


@every_chapter
def test_every_cell_knows_its_place_in_the_lecture(path):
    assert all("slide_type" in cell.metadata.get("slideshow", {}) for cell in cells(path))


@every_chapter
def test_each_slide_has_a_headline_and_few_words(path):
    for cell in cells(path)[1:]:
        lecture = cell.metadata.get("lecture", {})
        slide_type = cell.metadata.slideshow.slide_type
        assert set(lecture) <= {"headline", "brief", "code"}
        if "headline" not in lecture:
            assert slide_type != "slide" and "brief" not in lecture
            continue
        assert slide_type == ("subslide" if is_deeper(cell) else "slide")
        shown = lecture.get("brief", cell.source if cell.cell_type == "markdown" else "")
        assert len(re.findall(r"[A-Za-z]{2,}", without_maths(shown))) <= 45, shown


@every_chapter
def test_a_fold_is_a_whole_subsection(path):
    assert fold_titles(nbformat.read(path, 4))
    is_folded = False
    for cell in cells(path):
        if cell.cell_type == "markdown" and cell.source.startswith("#"):
            is_folded = is_deeper(cell) and cell.source.startswith("### ")
        assert is_deeper(cell) == is_folded, cell.source


@every_chapter
def test_the_main_path_uses_no_name_from_a_fold(path):
    main = [c for c in cells(path, "code") if not is_deeper(c)]
    seen = [c.source for c in main if "remove-cell" not in c.metadata.get("tags", [])]
    ruff = [sys.executable, "-m", "ruff", "check", "--isolated", "--select=F821", "-"]
    done = subprocess.run(
        ruff, input="\n".join(seen), capture_output=True, encoding="utf-8"
    )
    assert done.returncode == 0, done.stdout


@every_chapter
def test_the_main_path_has_a_drawing(path):
    assert any("Drawing(" in c.source for c in cells(path, "code") if not is_deeper(c))


def test_every_numbered_reference_points_at_something():
    text = "\n".join(map(prose, NOTEBOOKS))
    equations = re.findall(r"\\tag\{(\d+\.\d+)\}", text)
    assert len(equations) == len(set(equations))
    words = without_maths(text)
    assert set(re.findall(r"\(([1-9]\d?\.[1-9]\d?)\)", words)) <= set(equations)
    result = r"((?:Theorem|Corollary|Lemma) \d+\.\d+)"
    assert set(re.findall(result, words)) == set(re.findall(r"> \*\*" + result, words))
