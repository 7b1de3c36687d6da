"""Where things go in the published site. A page is named as in `_toc.yml`."""

import re
from pathlib import Path, PurePosixPath

ROOT = Path(__file__).parent.parent
PDF = "downloads/error-bars-for-simulation.pdf"
COURSE = "downloads/error-bars-for-simulation.zip"
WHEEL_FOLDER = "downloads"
ASSET_FOLDER = "_static/sitebuild"
SEARCH_DATA = "passages.js"
GLOSSARY = "chapters/appendices/b-glossary"
INDEX = "chapters/appendices/j-index"


def is_chapter(page: str) -> bool:
    """Whether the page is a numbered chapter. The preface, number 00, is not."""
    return re.fullmatch(r"chapters/(?!00)\d\d-[^/]+", page) is not None


def deck_of(chapter: str) -> str:
    """The address of a chapter's slides."""
    return f"slides/{PurePosixPath(chapter).name}.html"


def notebook_of(page: str) -> str:
    """The address of a page's notebook, where the theme's download button also looks."""
    return f"_sources/{page}.ipynb"


def solutions_of(chapter: str) -> str:
    """The page that holds a chapter's solutions."""
    return f"chapters/solutions/{PurePosixPath(chapter).name}"
