"""Finding things: the index and the search."""

import re
from urllib.parse import quote

import pytest
from bs4 import BeautifulSoup
from playwright.sync_api import expect

import bmlib
from sitebuild import book_index
from sitebuild.layout import GLOSSARY, INDEX, SEARCH_DATA
from sitebuild.lookup import search_data
from sitebuild.passages import passages_of
from sitebuild.terms import plain, terms_of
from tests.site.checks import HTML, PHONE, first_page_with, follow, parsed

PAGES = {
    "chapters/01-queues": """
      <h1>1. Queues</h1><p>They form.</p>
      <section id="a"><h2 id="section-1-1">1.1 The first steps</h2>
        <p>It has a <em>batch size</em> and a <em>lag</em>, is called <em>memoryless</em>,
        and is <em>not</em> new. Press <em>New run</em> for <em>the same data</em>,
        <em>at least</em>, or go <em>wider</em>. <em>Proof.</em>
        By <em>Little's law</em> it holds.</p>
        <pre><a href="../reference/r.html#bmlib.mser">mser</a>(only_in_code)</pre>
        <section id="deeper"><details class="deeper"><summary><h3>A fold</h3></summary>
          <p>Here is the <em>rule of three</em>, with \\(x^2\\).</p>
        </details></section>
      </section>
      <section id="quiz"><h2>Quiz</h2>
        <details class="wrong"><summary>A falsehood.</summary><p>Wrong.</p></details>
      </section>""",
    "chapters/02-size": """
      <h1>2. Choosing the batch size</h1><p>We ask about the batch size.</p>
      <section id="b"><h2 id="section-2-1">2.1 Run length, and how to pick it</h2>
        <p>Batch sizes grow with the run length. So does the lag. Run length costs.</p>
      </section>""",
    GLOSSARY: """
      <h1>B. Glossary</h1>
      <p id="term-lag"><strong>Lag.</strong> Also <em>offset</em>.
        <a href="x">2.1</a></p>""",
    "reference/r": """
      <h1>Reference</h1>
      <dl class="py"><dt id="bmlib.mser">mser(x)</dt><dd><p>A rule.</p></dd></dl>""",
}


@pytest.fixture(scope="module")
def passages():
    article = '<article class="bd-article"><section id="top">{}</section></article>'
    return [
        p for page, html in PAGES.items() for p in passages_of(page, article.format(html))
    ]


@pytest.fixture
def search(visit):
    """Searches from a folder, with no server, and returns the page."""
    return lambda words: visit(f"{(HTML / 'search.html').as_uri()}?q={quote(words)}")


def hits(page):
    links = page.locator("#search-results a")
    return links.evaluate_all("links => links.map(a => a.getAttribute('href'))")


def index_entry(name):
    lines = parsed(HTML / f"{INDEX}.html").select(".bm-index li")
    return next(li for li in lines if plain(li.get_text().split(",")[0]) == plain(name))


def test_the_index_has_the_terms_and_nothing_else_in_italics(passages):
    html = book_index.as_html(book_index.entries(passages, terms_of(passages)), site="")
    index = BeautifulSoup(re.sub("</?b>", "*", html), "html.parser")
    assert [line.get_text().replace("\xa0", " ") for line in index.select("li")] == [
        "Batch size, *1.1*, *chapter 2*",
        "Lag, 1.1, *2.1*",
        "Little's law, *1.1*",
        "Memoryless, *1.1*",
        "mser, 1.1",
        "Offset, *2.1*",
        "Rule of three, *1.1*",
        "Run length, *2.1*",
    ]
    assert index.select("li")[6].a["href"] == "chapters/01-queues.html#deeper"


@pytest.mark.parametrize(
    "term", ["batch size", "run length", "Arena", "variance reduction"]
)
def test_the_index_says_where_a_term_is_explained(site, term):
    assert index_entry(term).select("a b")


def test_the_index_has_every_public_name_and_glossary_entry(site):
    index = parsed(HTML / f"{INDEX}.html")
    assert {name.get_text() for name in index.select(".bm-index a code")} >= {
        *bmlib.__all__
    }
    listed = [plain(line.get_text()) for line in index.select(".bm-index li")]
    entries = parsed(HTML / f"{GLOSSARY}.html").select("p[id^=term-] > strong:first-child")
    assert len(entries) > 50
    for entry in entries:
        assert any(line.startswith(plain(entry.get_text())) for line in listed), entry


@pytest.mark.parametrize("width", [1280, PHONE])
def test_the_index_leads_to_the_text_in_either_spelling(visit, width):
    link = index_entry("initialization bias").select("a:has(b)")[-1]
    page = visit(f"{INDEX}.html", width=width)
    follow(page, page.locator(f".bm-index a[href='{link['href']}']").first)
    assert re.search("initiali[sz]ation bias", page.locator("article").text_content())


def test_search_ranks_what_teaches_and_reads_only_prose(visit, site, passages):
    page, data = visit("search.html"), search_data(passages, terms_of(passages))
    page.route(f"**/{SEARCH_DATA}", lambda route: route.fulfill(body=data))

    def found(words):
        page.get_by_label("Words to look for").fill(words)
        with page.expect_navigation():
            page.get_by_label("Words to look for").press("Enter")
        return [address.partition("#")[2] for address in hits(page)]

    assert found("lags") == ["section-2-1", "term-lag", "section-1-1"]
    assert set(found("batch size")[:2]) == {"section-2-1", ""}
    assert found("mser") == ["bmlib.mser", "section-1-1"]
    assert found("memoryl") == ["section-1-1"]
    assert found("rule of three") == ["deeper"]
    expect(page.locator("#search-results mjx-container")).to_have_count(1)
    for nothing in "falsehood", "only_in_code", "the", "<img src=x>":
        assert found(nothing) == []
        assert "Nothing was found" in page.locator("#search-status").inner_text()


def test_batch_size_leads_first_to_a_section_that_teaches_it(search):
    page = search("batch size")
    taught = [link["href"] for link in index_entry("batch size").select("a:has(b)")]
    assert any(f"../../{hits(page)[0]}".startswith(place) for place in taught)
    assert any("07-batch-size.html#" in address for address in hits(page)[:2])
    snippets = page.locator("#search-results p").all_inner_texts()
    assert "batch size" in snippets[0].lower()
    assert not re.search(r"Show the code|Whole course|import |\\\(", " ".join(snippets))
    follow(page, page.locator("#search-results a").first)


def test_a_function_s_name_leads_first_to_its_entry(search):
    assert hits(search("batch_means_interval"))[0].endswith("#bmlib.batch_means_interval")


def test_a_hit_in_a_fold_opens_it(search):
    chapter = parsed(HTML / first_page_with("details.deeper"))
    fold = chapter.select_one("details.deeper")
    page = search(fold.h3.get_text())
    follow(page, page.locator(f"#search-results a[href$='#{fold.parent['id']}']").first)
    expect(page.locator(":target p").first).to_be_visible()
