"""Joins the built pages into one HTML document for printing."""

from dataclasses import dataclass
from pathlib import Path
from urllib.parse import unquote, urljoin, urlsplit

from bs4 import BeautifulSoup, Tag

from sitebuild import mathjax, quiz_answers
from sitebuild.layout import ASSET_FOLDER, is_chapter
from sitebuild.styles import TEMPLATES

SCREEN_ONLY = (
    "script, .headerlink, .bm-links, .bm-explorer input, .bm-new-run, .toctree-wrapper, "
    ".tag_answers, .tag_function-check, .viewcode-link"
)
FOLDED_CODE = "details.hide.above-input"


@dataclass
class Entry:
    """A line of the contents: a part, a page, or a section of a chapter."""

    level: str
    title: str
    anchor: str = ""


def manuscript_html(site: Path, only: list[str] | None = None) -> str:
    """The book in the order of its menu. `only` keeps just the pages at those addresses."""
    front = _parse(site / "search.html")  # any page has the menu; this one is at the top
    menu = [
        item
        for item in front.select(".bd-docs-nav .caption-text, .bd-docs-nav a.internal")
        if only is None or item.get("href") in [None, *only]
    ]
    addresses = [str(item["href"]) for item in menu if item.name == "a"]
    contents, articles, answers = [], [], ""
    for item in menu:
        title = item.get_text().strip()
        if item.name != "a":
            contents.append(Entry("part", title))
            continue
        address = str(item["href"])
        article = _printable_article(site, address, addresses)
        article["style"] = f"page: {_anchor(address)}"  # for its running head
        answers += quiz_answers.take_answers(article)
        articles.append(str(article))
        contents.append(Entry("page", title, _anchor(address)))
        if is_chapter(address.removesuffix(".html")):
            contents.extend(
                Entry("section", heading.get_text(), str(section["id"]))
                for section in article.select("section[id]")
                for heading in section.find_all("h2", recursive=False)
            )
    if answers:
        title, anchor = quiz_answers.TITLE, quiz_answers.ANCHOR
        contents.append(Entry("page", title, anchor))
        body = f"<h1>{title}</h1>{answers}"
        articles.append(f'<article id="{anchor}" style="page: {anchor}">{body}</article>')
    return TEMPLATES.get_template("manuscript.html").render(
        title=front.select(".logo__title")[0].get_text(),
        contents=contents,
        articles=articles,
        assets=(site / ASSET_FOLDER).as_uri(),
        mathjax=(site / "_static" / mathjax.ADDRESS).as_uri(),
    )


def _parse(path: Path) -> BeautifulSoup:
    return BeautifulSoup(path.read_text(encoding="utf-8"), "html.parser")


def _anchor(address: str, fragment: str = "") -> str:
    """An id that is unique in the book, though every chapter has a `#summary`."""
    page = address.removesuffix(".html").replace("/", "-")
    return f"{page}--{fragment}" if fragment else page


def _printable_article(site: Path, address: str, printed: list[str]) -> Tag:
    article = _parse(site / address).select("article.bd-article")[0]
    for element in article.select(f"{SCREEN_ONLY}, {FOLDED_CODE}"):
        element.extract()
    for fold in article.select("details"):
        fold["open"] = ""
    for element in article.select("[id]"):
        element["id"] = _anchor(address, str(element["id"]))
    article["id"] = _anchor(address)
    for image in article.select("img:not([src^='data:'])"):
        image["src"] = urljoin((site / address).as_uri(), str(image["src"]))
    for link in article.select("a[href]"):
        target = urlsplit(urljoin(address, str(link["href"])))
        if target.scheme:
            continue
        if target.path in printed:
            link["href"] = "#" + _anchor(target.path, unquote(target.fragment))
        else:
            link.unwrap()  # it would lead to a file on the machine that made the PDF
    return article
