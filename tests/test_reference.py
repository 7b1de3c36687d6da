"""Every entry of the library's reference is complete, and its example runs as shown."""

import dataclasses
import doctest
import inspect
import json
import pkgutil
import re

import pytest

import bmlib
import bmlib.widgets
from tests.helpers import ROOT

EXPORTED = {f"{p.__name__}.{name}" for p in (bmlib, bmlib.widgets) for name in p.__all__}
SHOWN = {
    name
    for page in ROOT.glob("reference/*.rst")
    for name in re.findall(r"auto(?:function|class):: (\S+)", page.read_text("utf-8"))
}


def entries():
    """Each function, class and method by name. An inherited method comes only once."""
    found = {}
    for name in sorted(EXPORTED | SHOWN):
        entry = pkgutil.resolve_name(name)
        found[entry] = name
        if inspect.isclass(entry):
            for method_name, method in inspect.getmembers(entry, inspect.isfunction):
                if not method_name.startswith("_"):
                    found.setdefault(method, f"{name}.{method_name}")
    return {name: entry for entry, name in found.items()}


ENTRIES = entries()
every_entry = pytest.mark.parametrize("name", ENTRIES)


def sections(name):
    """The text under each heading of the entry's docstring."""
    _, *parts = re.split(r"(?m)^(\w[\w ]*)\n-{3,}\n", inspect.getdoc(ENTRIES[name]) or "")
    return dict(zip(parts[::2], parts[1::2], strict=True))


def described(section):
    """The names in a section that have an indented description below them."""
    headings = re.findall(r"(?m)^(\S.*)\n +\S", section)
    return {name.strip(" *") for line in headings for name in line.split(":")[0].split(",")}


def test_every_exported_name_is_in_the_reference():
    assert EXPORTED <= SHOWN


@every_entry
def test_the_parameters_are_those_described(name):
    entry, found = ENTRIES[name], sections(name)
    parameters = set(inspect.signature(entry).parameters) - {"self"}
    if dataclasses.is_dataclass(entry) and "Parameters" not in found:
        assert parameters <= described(found.get("Attributes", ""))
    else:
        assert parameters == described(found.get("Parameters", ""))


@pytest.mark.parametrize("name", [n for n, e in ENTRIES.items() if inspect.isfunction(e)])
def test_what_is_returned_is_described(name):
    returns_something = inspect.signature(ENTRIES[name]).return_annotation is not None
    assert bool(described(sections(name).get("Returns", ""))) == returns_something


@every_entry
def test_the_example_runs_in_an_empty_namespace(name):
    assert ">>> " in sections(name).get("Examples", "")
    docstring = inspect.getdoc(ENTRIES[name])
    example = doctest.DocTestParser().get_doctest(docstring, {}, name, None, None)
    complaints = []
    outcome = doctest.DocTestRunner(verbose=False).run(example, out=complaints.append)
    assert not outcome.failed, "".join(complaints)


@pytest.mark.parametrize("name", sorted(f"bmlib.{name}" for name in bmlib.__all__))
def test_the_references_name_a_chapter_and_only_works_in_the_bibliography(name):
    references = sections(name).get("References", "")
    assert re.search(r"[Cc]hapters? \d", references)
    notebook = (ROOT / "chapters/appendices/g-bibliography.ipynb").read_text("utf-8")
    works = [line for cell in json.loads(notebook)["cells"] for line in cell["source"]]
    cited = r"(?m)^(?:- )?([\w'-]+)[^()\n]*\((\d{4})\)"  # the first author, and the year
    for author, year in re.findall(cited, references):
        assert any(author in work and year in work for work in works), (author, year)
