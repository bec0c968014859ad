"""A live cell's controls, on a phone and by keyboard, and a download that fails."""

import re

import nbformat
import pytest
from playwright.sync_api import expect

import linreg_teach as lt
from tests.browser.student import (
    CHAPTER_2,
    PROGRESS,
    Student,
    button,
    finish,
    run,
    unfold,
)
from tools.pyodide import read_pin

MODEL = 'fit = lt.lm("prestige ~ education", jobs)'
PYTHON = re.compile(r"pyodide|python|\.whl|worker\.js")


@pytest.fixture(scope="module")
def started(browser, site, pyodide):
    with Student(browser, site) as student:
        student.open(CHAPTER_2)
        yield student


@pytest.fixture
def reader(started):
    """One tab for many tests, since Python takes a while to start."""
    yield started
    while (edited := started.tab.locator("div.cell:has(textarea)")).count():
        button(edited.first, "Reset").click()


def test_python_is_fetched_at_the_first_run_and_not_before(student, pyodide):
    tab = student.open(CHAPTER_2)
    cell = student.cell("fit.X.head")
    button(cell, "Edit").click()
    assert not list(filter(PYTHON.search, student.requests()))
    tab.evaluate("""() => { window.seen = [];
        new MutationObserver((all) => seen.push(...all.map((c) => c.target.value)))
            .observe(document.body, {subtree: true, attributeFilter: ["value"]}) }""")
    button(cell, "Run").click()
    expect(cell.locator(".run-status")).to_contain_text(re.compile(r"\d+ MB"))
    size = int(re.search(r"(\d+) MB", cell.locator(".run-status").text_content())[1])
    expect(finish(cell)).to_have_text("Done.")

    outside = {a for a in student.requests() if not a.startswith(student.site.address)}
    assert outside == {
        student.site.mirror + file["name"] for file in read_pin()["files"]
    }
    own = [
        *student.site.folder.glob("_static/*.whl"),
        *student.site.folder.rglob("*.zip"),
    ]
    sizes = [path.stat().st_size for path in [*pyodide.iterdir(), *own]]
    assert size == round(sum(sizes) / 1e6)
    assert len(set(tab.evaluate("seen"))) > 10


def test_editing_running_and_resetting_by_keyboard(reader):
    cell, keys = reader.cell("fit.X.head"), reader.tab.keyboard
    button(cell, "Run").focus()
    keys.press("Tab")
    keys.press("Enter")
    keys.press("Control+a")
    keys.type("for name in jobs:\nprint(name)")
    keys.press("Shift+Enter")
    finish(cell)
    expect(cell.locator(".cell_output")).to_have_text("prestige education income women")
    for name in "Run", "Edit", "Reset":
        keys.press("Tab")
        expect(button(cell, name)).to_be_focused()
    keys.press("Enter")
    expect(cell.locator(".cell_output")).to_contain_text("Intercept")
    expect(cell.locator(".cell_input")).to_be_visible()
    expect(button(cell, "Edit")).to_be_focused()


def test_an_edit_reaches_the_cells_below_and_marks_them_until_then(reader):
    model = reader.cell("fit.X.head")
    below = reader.cell(re.compile(r"^\s*fit\s*$"))
    run(model, MODEL)
    expect(below.locator(".stale")).to_be_visible()
    expect(reader.cell("well_paid").locator(".stale")).to_be_hidden()
    slope = lt.lm("prestige ~ education", lt.load("prestige")).coef["education"]
    expect(run(below)).to_contain_text(f"{slope:.3f}")
    expect(below.locator(".stale")).to_be_hidden()
    button(model, "Reset").click()
    expect(below.locator(".stale")).to_be_visible()
    expect(run(below)).to_contain_text("prestige ~ education + income")


def test_every_kind_of_output_appears_in_order(reader):
    code = """import warnings
print("<b>plain</b>")
warnings.warn("take care")
plt.plot([1, 2])
plt.show()
display(jobs.head(2), lt.exercise("line-by-calculus"))
lt.lm("prestige ~ edcation", jobs)"""
    output = run(reader.cell("fit.X.head"), code)
    text, warning, figure, table, question, error = output.locator("> *").all()
    expect(text).to_have_text("<b>plain</b>")
    expect(warning).to_have_text("UserWarning: take care")
    assert figure.locator("img").evaluate("image => image.naturalWidth") > 600
    expect(table.locator("tbody tr")).to_have_count(2)
    expect(question.locator(".katex-html").first).to_be_visible()
    line, message = error.text_content().splitlines()
    assert line == 'Line 7: lt.lm("prestige ~ edcation", jobs)'
    assert re.match("RegressionError: .*Did you mean 'education'", message)
    assert reader.fits_the_screen()


def test_an_error_above_is_pointed_to_and_the_output_kept(reader):
    model = reader.cell("fit.X.head")
    below = reader.cell(re.compile(r"^\s*fit\s*$"))
    button(model, "Edit").click()
    model.locator("textarea").fill("fit = (")
    expect(run(below)).to_contain_text("Least squares")
    expect(model.locator(".cell_output")).to_contain_text("SyntaxError")
    below.get_by_role("link", name="a cell above").click()
    expect(model).to_be_in_viewport()


def test_the_scratch_cell_has_the_numbers_on_the_page(reader):
    id = "slope-at-equal-income"
    exercise = reader.exercise(id)
    unfold(exercise, "Scratch cell")
    for variant in None, 1:
        total = lt.exercise(id, variant).data["income"].sum()
        expect(run(exercise, "print(ex.data.income.sum())")).to_have_text(str(total))
        button(exercise, "New numbers").click()
        expect(exercise.locator(".cell_output")).to_be_empty()


def test_slow_modules_wait_until_they_are_used(student, pyodide):
    student.open(CHAPTER_2)
    code = """import sys
import linreg_teach
from scipy import stats
print([name for name in ("optimize", "stats") if f"scipy.{name}" in sys.modules])
print(stats.norm.cdf(0))"""
    expect(run(student.cell("jobs.head"), code)).to_have_text("[] 0.5")


def test_the_download_has_the_edits(reader):
    cell = reader.cell("fit.X.head")
    run(cell, MODEL)
    name, text = reader.saved_by(button(cell, "Download with my edits"))
    assert name == "02-projection.ipynb"
    nbformat.validate(mine := nbformat.reads(text, 4))
    book = nbformat.read(reader.site.folder / "_sources/book/estimation" / name, 4)
    pairs = list(zip(mine.cells, book.cells, strict=True))
    assert [new.source for new, old in pairs if new.source != old.source] == [MODEL]
    assert [new.outputs for new in mine.cells if new.source in (MODEL, "fit")] == [
        [],
        [],
    ]


@pytest.mark.parametrize("body", ["pass", "print('again')"])
def test_stop_ends_an_endless_loop(reader, body):
    cell = reader.cell("fit.X.head")
    button(cell, "Edit").click()
    cell.locator("textarea").fill(f"print('looping')\nwhile True: {body}")
    button(cell, "Run").click()
    expect(cell.locator(".cell_output")).to_contain_text("looping", timeout=300_000)
    button(waiting := reader.cell("well_paid"), "Run").click()
    button(cell, "Stop").click()
    for each in cell, waiting:
        expect(finish(each)).to_contain_text("Stopped")
    expect(run(cell, "len(jobs)")).to_have_text("102")


def test_after_back_the_edit_is_there_and_runs(student, pyodide):
    tab = student.open(CHAPTER_2)
    cell = student.cell("fit.X.head")
    button(cell, "Edit").click()
    cell.locator("textarea").fill("jobs.shape")
    button(cell, "Run").click()
    student.open(PROGRESS)
    tab.go_back()
    expect(cell.locator("textarea")).to_have_value("jobs.shape")
    expect(cell.locator(".stale")).to_be_visible()
    expect(button(cell, "Stop")).to_be_hidden()
    expect(run(cell)).to_have_text("(102, 4)")


def test_a_failed_download_keeps_the_outputs_and_can_be_tried_again(student, pyodide):
    student.open(CHAPTER_2)
    cell, faults = student.cell("fit.X.head"), student.site.faults
    stored = cell.locator(".cell_output").inner_html()
    wheel = next(pyodide.glob("six*"))
    for name, fault, reason in [
        ("worker.js", 404, "did not load"),
        ("manifest.json", 404, "the error 404"),
        ("pyodide.asm.wasm", 503, "the error 503"),
        ("pyodide.js", b"postMessage({kind: 'finished'})", "does not have the hash"),
        (wheel.name, wheel.read_bytes() + b" ", "does not have the hash"),
    ]:
        faults.clear()
        faults[name] = fault
        student.context.new_cdp_session(student.tab).send("Network.clearBrowserCache")
        assert run(cell).inner_html() == stored
        expect(finish(cell)).to_contain_text(re.compile(f"{reason}.*try again"))
    faults.clear()  # but the browser's cache still has the bad wheel
    run(cell)
    expect(finish(cell)).to_have_text("Done.")


def test_from_a_disk_it_says_how_to_serve_the_site(browser, site):
    with browser.new_page() as tab:
        tab.goto((site.folder / CHAPTER_2).as_uri())
        cell = tab.locator("div.cell").first
        expect(run(cell)).to_contain_text("gov.administrators")
        expect(finish(cell)).to_contain_text("python3 -m http.server")
