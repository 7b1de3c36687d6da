"""The library's reference, as a reader uses it."""

import ast
import subprocess
import sys

import pytest

from tests.site.checks import PHONE, REFERENCE, assert_nothing_is_cut

COPY_ALL = """buttons => buttons.map(button => {
  let copied;
  const selected = () => document.activeElement.value;
  document.addEventListener("copy", () => (copied = selected()), { once: true });
  button.click();
  return copied;
})"""


@pytest.mark.parametrize("address", REFERENCE)
def test_examples_are_copied_as_python_and_the_page_fits_a_phone(visit, address, tmp_path):
    page = visit(address, width=PHONE)
    assert_nothing_is_cut(page)
    examples = page.locator(".doctest .copybtn").evaluate_all(COPY_ALL)
    assert examples
    for example in examples:
        assert ">>>" not in example and ast.parse(example).body
    subprocess.run([sys.executable, "-c", examples[0]], cwd=tmp_path, check=True)
