"""The site on a screen 390 pixels wide. `test_pages.py` checks that every page fits it."""

import pytest
from bs4 import BeautifulSoup
from playwright.sync_api import expect

from sitebuild.reflow import report_html
from tests.site.checks import PHONE, first_page_with

REPORT = """\
Mean            4.90 [4.57, 5.24] (95%, skew-adjusted overlapping batches,
                n = 9,500)
Naive interval  Treating the values as independent would give <b> 4.3 times narrower.

system      mean, 95% each  replications  may be best
technician  61.9 ± 1.0      30            no

In steady state, a job spends 4.9 hours in the shop on average
and nine jobs in ten are done within 9.6 hours.

20 batches: 95% of the ratios are between 1.32 and 3.02, by simulation
30 batches: 95% of the ratios are between 1.44 and 2.78, by simulation
"""
ADD = """async html => {
  const added = document.createElement("div");
  Object.assign(added, { id: "added", innerHTML: html });
  document.querySelector("article h1").after(added);
  await MathJax.typesetPromise([added]);
}"""
LINES = """element => {
  const text = new Range();
  text.selectNodeContents(element);
  return new Set([...text.getClientRects()].map(box => Math.round(box.top))).size;
}"""


@pytest.fixture
def phone(visit):
    return visit(first_page_with(".bm-explorer input"), width=PHONE, height=800)


@pytest.mark.parametrize("text", [REPORT, "", "\n\n a  b\n", "  indented " * 9, "x\n\n\ny"])
def test_marking_a_report_changes_none_of_its_text(text):
    html = f"<pre>{report_html(text)}</pre>"
    assert BeautifulSoup(html, "html.parser").get_text() == text


def test_a_report_wraps_item_by_item_and_its_table_keeps_its_rows(phone):
    phone.evaluate(ADD, f'<div class="cell_output"><pre>{report_html(REPORT)}</pre></div>')
    report = phone.locator("#added pre")
    assert report.evaluate("pre => pre.scrollWidth <= pre.clientWidth")
    lines = report.inner_text().splitlines()
    assert "Mean" in lines and "Naive interval" in lines
    assert any(line.endswith("batches, n = 9,500)") for line in lines)
    assert any("on average and nine" in line for line in lines)
    assert any(line.startswith("30 batches") for line in lines)
    table = report.locator(".bm-columns")
    assert table.evaluate(LINES) <= 3  # two rows, and the blank line after them
    assert table.evaluate("table => (table.scrollLeft = 999, table.scrollLeft)") > 0


def test_a_long_formula_wraps_and_a_short_one_does_not(phone):
    formulae = (rf'<span class="math">\({"x + " * n} y\)</span>' for n in (3, 25))
    phone.evaluate(ADD, "".join(f"<p>So {formula}.</p>" for formula in formulae))
    for formula, is_long in zip(
        phone.locator("#added mjx-math").all(), (False, True), strict=True
    ):
        first, last = (formula.locator("mjx-mi").nth(i).bounding_box() for i in (0, -1))
        assert (last["y"] > first["y"] + 10) == is_long
        assert last["x"] + last["width"] < PHONE


def test_a_figure_fills_the_width_and_enlarges_at_a_tap(phone):
    figure = phone.locator("figure:has(.bm-explorer input):visible").first
    picture = figure.locator("img")
    assert picture.bounding_box()["width"] == pytest.approx(PHONE, abs=1)
    assert figure.locator("input").first.bounding_box()["width"] > 0.8 * PHONE
    picture.click()
    assert picture.bounding_box()["width"] == int(picture.get_attribute("width"))
    assert phone.evaluate("document.documentElement.scrollWidth") == PHONE
    figure.get_by_role("button", name="Fit the screen").press("Enter")
    assert picture.bounding_box()["width"] == pytest.approx(PHONE, abs=1)

    figure.evaluate("figure => (figure.style.marginLeft = '1rem')")  # as in a fold
    box = picture.bounding_box()
    assert (box["x"], box["width"]) == pytest.approx((0, PHONE), abs=1)

    phone.set_viewport_size({"width": 1280, "height": 800})
    expect(figure.get_by_role("button", name="Enlarge")).to_be_hidden()


def test_the_contents_drawer_closes_at_a_tap(phone):
    phone.locator(".secondary-toggle").click()
    link = phone.locator(".bd-sidebar-secondary .toc-h2 > a").nth(1)
    link.click()
    expect(link).not_to_be_in_viewport()
    expect(phone.locator(":target")).to_be_in_viewport()


def test_no_column_of_the_guide_to_procedures_is_cut(visit):
    page = visit("chapters/appendices/i-which-procedure.html", width=PHONE)
    boxes = [table.bounding_box() for table in page.locator("article table").all()]
    assert boxes and all(box["x"] + box["width"] <= PHONE for box in boxes)


def test_a_long_word_does_not_break_up_a_paragraph():
    text = f"{'word ' * 11}no\nbreakdowns at all.\n"
    assert report_html(text).startswith('<span class="bm-paragraph">')
    assert "bm-paragraph" not in report_html(text.replace("word ", "", 2))
