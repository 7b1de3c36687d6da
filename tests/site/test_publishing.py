"""What a reader downloads, and the links that depend on how the book is published."""

import os
import re
import subprocess
import sys
import sysconfig
import venv
from pathlib import Path
from urllib.parse import unquote, urljoin, urlsplit
from zipfile import ZipFile

import nbformat
import pytest
import yaml
from bs4 import BeautifulSoup
from jupyter_client.manager import AsyncKernelManager
from nbclient import NotebookClient
from nbformat.v4 import new_code_cell, new_markdown_cell, new_notebook

from sitebuild.cells import MARKDOWN
from sitebuild.downloads import site_address, with_installation, with_instructions
from sitebuild.layout import COURSE, PDF, notebook_of
from tests.helpers import NOTEBOOKS, ROOT
from tests.site.checks import HTML, parsed

PAGE = "chapters/01-tiny"


def run(*arguments, **options):
    done = subprocess.run(
        [sys.executable, *arguments], capture_output=True, text=True, **options
    )
    assert done.returncode == 0, done.stdout + done.stderr
    return done.stdout


def test_a_downloaded_notebook_runs_on_the_published_wheel(site, tmp_path):
    preface = "chapters/00-preface"
    notebook = nbformat.read(HTML / notebook_of(preface), 4)
    nbformat.validate(notebook)
    link = parsed(HTML / f"{preface}.html").find("a", string="Library")
    wheel = HTML / "chapters" / link["href"]
    assert (
        wheel.name in notebook.cells[1].source and "unrelated" in notebook.cells[1].source
    )
    del notebook.cells[1]  # with BOOK_URL it would install from the published site

    installed = tmp_path / "installed"
    run("-m", "pip", "install", "--no-deps", "--no-index", "--target", installed, wheel)
    notebook.cells.append(new_code_cell("print(bmlib.__file__)"))
    client = NotebookClient(notebook, resources={"metadata": {"path": tmp_path}})
    client.execute(env={**os.environ, "PYTHONPATH": str(installed)})
    assert notebook.cells[-1].outputs[0].text.startswith(str(installed))


def run_in_bare_kernel(notebook, folder, tmp_path):
    """Runs it where bmlib is missing, and returns what it printed last.

    The other packages are borrowed from this environment, so that pip needs no index.
    """
    bare = tmp_path / "bare"
    venv.create(bare)
    packages = sysconfig.get_path("purelib", "venv", {"base": bare})
    Path(packages, "borrowed.pth").write_text(sysconfig.get_path("purelib"))
    python = bare / "bin" / "python"
    environment = {k: v for k, v in os.environ.items() if k != "PYTHONPATH"}
    environment |= {"PIP_NO_INDEX": "1", "PIP_NO_CACHE_DIR": "1", "no_proxy": "127.0.0.1"}
    options = {"cwd": folder, "env": environment, "capture_output": True}
    assert subprocess.run([python, "-c", "import bmlib"], **options).returncode

    kernel = AsyncKernelManager()
    kernel.kernel_spec.argv[0] = str(python)
    notebook.cells.append(new_code_cell("print(bmlib.__file__)"))
    client = NotebookClient(notebook, km=kernel, resources={"metadata": {"path": folder}})
    client.execute(env=environment, cleanup_kc=True)
    return notebook.cells[-1].outputs[0].text


def test_a_notebook_installs_its_library_from_the_site(site, tmp_path):
    notebook = nbformat.read(ROOT / "chapters/00-preface.ipynb", 4)
    link = parsed(HTML / "chapters/00-preface.html").find("a", string="Library")
    notebook = with_installation(notebook, urljoin(f"{site}chapters/", link["href"]))
    assert run_in_bare_kernel(notebook, tmp_path, tmp_path).startswith(str(tmp_path))


def test_the_zip_holds_the_course_and_needs_nothing_else(site, tmp_path):
    ZipFile(HTML / COURSE).extractall(tmp_path / "unpacked")
    [course] = (tmp_path / "unpacked").iterdir()
    names = {path.relative_to(course) for path in course.rglob("*.ipynb")}
    assert names == {path.relative_to(ROOT) for path in NOTEBOOKS}
    path = course / "chapters/solutions/18-a-whole-study.ipynb"
    found = run_in_bare_kernel(nbformat.read(path, 4), path.parent, tmp_path)
    assert found.startswith(str(tmp_path))


def test_the_zip_has_a_readme_and_no_dead_link(site, tmp_path):
    ZipFile(HTML / COURSE).extractall(tmp_path)
    [course] = tmp_path.iterdir()
    pages = {path: path.read_text(encoding="utf-8") for path in course.rglob("*.html")}
    readme = (course / "README.md").read_text(encoding="utf-8")
    pages[course / "README.md"] = MARKDOWN.render(readme)
    for path in course.rglob("*.ipynb"):
        cells = [
            c.source for c in nbformat.read(path, 4).cells if c.cell_type == "markdown"
        ]
        pages[path] = MARKDOWN.render("\n\n".join(cells))
        assert f"({path.relative_to(course).as_posix()})" in readme
    [wheel] = course.glob("*.whl")
    assert f"jupyterlab {wheel.name}" in readme
    assert "jupyterlab chapters/00-preface.ipynb" in readme
    for path, html in pages.items():
        for link in BeautifulSoup(html, "html.parser").select("a[href]"):
            url = urlsplit(link["href"])
            if url.path and not url.scheme:
                assert (path.parent / unquote(url.path)).is_file(), (path, link)


def test_the_site_s_address_must_be_one(monkeypatch):
    monkeypatch.setenv("BOOK_URL", "example.org/book")
    with pytest.raises(SystemExit, match="must be like"):
        site_address()


def test_the_instructions_name_the_other_packages_that_a_notebook_imports():
    imports = new_code_cell("import math\nimport bmlib\nfrom PIL import Image")
    notebook = new_notebook(cells=[new_markdown_cell("# Title"), imports])
    assert (
        "%pip install b.whl pillow\n"
        in with_instructions(notebook, "b.whl").cells[1].source
    )


def write_tiny_page(book, *code):
    cells = [new_markdown_cell("# Tiny"), *map(new_code_cell, code)]
    nbformat.write(new_notebook(cells=cells), book / f"{PAGE}.ipynb")


@pytest.fixture
def build_tiny_book(tmp_path):
    """Builds one page with the book's own settings, and returns its HTML and the log."""
    (tmp_path / "chapters" / "_static").mkdir(parents=True)
    (tmp_path / "_toc.yml").write_text(f"format: jb-book\nroot: {PAGE}\n")
    write_tiny_page(tmp_path)

    def build(repository):
        config = yaml.safe_load((ROOT / "_config.yml").read_text(encoding="utf-8"))
        config["repository"]["url"] = repository
        config["sphinx"]["local_extensions"]["sitebuild"] = str(ROOT)
        (tmp_path / "_config.yml").write_text(yaml.safe_dump(config))
        command = "from jupyter_book.cli.main import main; main()"
        log = run("-c", command, "build", tmp_path, "--warningiserror")
        return (tmp_path / f"_build/html/{PAGE}.html").read_text(encoding="utf-8"), log

    return build


def test_launch_buttons_appear_once_there_is_a_repository(build_tiny_book):
    html, _ = build_tiny_book(repository="https://github.com/OWNER/NAME")
    assert f"mybinder.org/v2/gh/OWNER/NAME/main?urlpath=lab/tree/{PAGE}.ipynb" in html


def test_pages_link_only_to_what_exists(build_tiny_book, tmp_path):
    html, _ = build_tiny_book(repository="")
    assert re.findall(f"mybinder|github.com|Solutions|{PDF}", html) == []

    (tmp_path / "_build/html" / PDF).touch()
    html, log = build_tiny_book(repository="")
    assert PDF in html
    assert "0 added, 0 changed" in log  # so no notebook would have run again


def test_a_known_address_is_written_into_the_notebooks(
    build_tiny_book, tmp_path, monkeypatch
):
    monkeypatch.setenv("BOOK_URL", "https://example.org/my book/")
    write_tiny_page(tmp_path, "import simpy")
    build_tiny_book(repository="")
    cell = nbformat.read(tmp_path / "_build/html" / notebook_of(PAGE), 4).cells[1]
    line = r"%pip install --quiet https://example.org/my%20book/downloads/\S+\.whl simpy"
    assert cell.cell_type == "code" and re.search(line, cell.source)


def test_a_reference_to_nothing_fails_the_build(build_tiny_book, tmp_path):
    notebook = new_notebook(cells=[new_markdown_cell("# Tiny\n\nBy (4.99), it is so.")])
    nbformat.write(notebook, tmp_path / f"{PAGE}.ipynb")
    with pytest.raises(AssertionError, match=r"There is no equation 4\.99"):
        build_tiny_book(repository="")


def test_a_failing_notebook_fails_the_build_until_it_is_mended(build_tiny_book, tmp_path):
    write_tiny_page(tmp_path, "1 / 0")
    message = rf"(?s)was not built: \S*{PAGE}.ipynb failed.*1 / 0.*ZeroDivisionError"
    with pytest.raises(AssertionError, match=message):
        build_tiny_book(repository="")

    write_tiny_page(tmp_path, "print(1111 * 1111)")
    html, _ = build_tiny_book(repository="")
    assert "1234321" in html
