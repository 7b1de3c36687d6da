"""The site publishes nobody's script, style or font without its licence."""

from fnmatch import fnmatch

from sitebuild.layout import ASSET_FOLDER, SEARCH_DATA
from sitebuild.notices import published_works
from tests.helpers import ROOT
from tests.site.checks import HTML

NEEDS_A_NOTICE = {".js", ".mjs", ".wasm", ".css", ".woff", ".woff2", ".ttf", ".otf", ".eot"}
OUR_OWN = {
    "searchindex.js",
    SEARCH_DATA,
    *(f"_static/{path.name}" for path in ROOT.glob("chapters/_static/*")),
    *(f"{ASSET_FOLDER}/{path.name}" for path in ROOT.glob("sitebuild/assets/*")),
}
PATTERNS = {pattern for work in published_works() for pattern in work.files}


def addresses(folder):
    return {path.relative_to(folder).as_posix(): path for path in folder.rglob("*")}


def unlisted(folder):
    return [
        address
        for address, path in addresses(folder).items()
        if path.suffix in NEEDS_A_NOTICE
        and address not in OUR_OWN
        and not any(fnmatch(address, pattern) for pattern in PATTERNS)
    ]


def test_all_that_is_published_is_listed(site):
    assert unlisted(HTML) == [], "add these to sitebuild/licences/works.toml"


def test_a_new_script_would_be_found(tmp_path):
    (tmp_path / "_static/scripts").mkdir(parents=True)
    for name in "bootstrap.js", "new.js":
        (tmp_path / "_static/scripts" / name).touch()
    assert unlisted(tmp_path) == ["_static/scripts/new.js"]


def test_all_that_is_listed_is_published(site):
    published = addresses(HTML)
    linked = {work.published for work in published_works() if work.published}
    for pattern in PATTERNS | linked:
        assert any(fnmatch(address, pattern) for address in published), pattern


def test_a_page_s_footer_leads_to_every_licence(visit):
    page = visit("chapters/appendices/a-notation.html")
    page.get_by_role("link", name="Notices and licences").click()
    page.wait_for_url("**/html/notices.html")
    text = page.locator("article").text_content()
    assert "No licence is set for the book" in text
    for work in published_works():
        assert work.name in text
        assert work.published or work.licence_text().strip() in text
