"""Every cell, run by its own button, shows what the book has stored for it."""

import pytest
from playwright.sync_api import expect

from tests.browser.student import finish
from tools.page import ROOT, book_pages, read_page

NOTEBOOKS = [path for path in book_pages() if path.suffix == ".ipynb"]
# Printed text exactly, other text without its layout, and a mark for each figure.
SHOWN = """cell => [...cell.querySelector(".cell_output").children].map((output) => {
  if (output.matches("figure")) {
    return `figure ${output.id} ${output.querySelector("img").alt}`;
  }
  const copy = output.cloneNode(true);
  for (const each of copy.querySelectorAll("style, .copybtn")) each.remove();
  const printed = copy.matches("pre") || copy.matches(".output:not(.text_html)");
  const text = copy.textContent;
  return printed ? `«${text.trim()}»` : text.replace(/\\s/g, "");
}).join("")"""


@pytest.mark.parametrize("path", NOTEBOOKS, ids=lambda path: path.stem)
def test_notebook(student, pyodide, path):
    tab = student.open(path.relative_to(ROOT).with_suffix(".html").as_posix())
    code = [cell for cell in read_page(path) if cell.kind == "code"]
    shown = [cell for cell in code if "remove-cell" not in cell.tags]
    cells = tab.locator("div.cell").element_handles()
    assert len(cells) == len(shown)
    stored = [cell.evaluate(SHOWN) for cell in cells]

    # From the bottom, so that a cell can lean on nothing but what it is found to need.
    for position in reversed(range(len(cells))):
        cell = cells[position]
        if cell.query_selector(".live-output") is None:
            cell.query_selector(".run-bar button").evaluate("run => run.click()")
            status = finish(tab.locator(f"#{cell.get_attribute('id')}")).text_content()
            errors = tab.locator("pre[data-kind=error]").all_text_contents()
            assert status == "Done.", (shown[position].name, errors)

    expect(tab.locator(".live-output .math:not(:has(.katex))")).to_have_count(0)
    assert tab.locator(".cell_output:not(.live-output)").count() == 0
    for cell, source, before in zip(cells, shown, stored, strict=True):
        live = cell.evaluate(SHOWN)
        assert live == before, source.name
        for output in source.outputs:
            assert "".join(output.get("text", "")).strip() in live, source.name
    assert student.fits_the_screen()
