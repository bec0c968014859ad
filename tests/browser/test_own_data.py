"""A reader's own file, fitted in the page, and the package installed from the site."""

import io
import shlex
import subprocess
import sys
from importlib.metadata import version

import pytest
from playwright.sync_api import expect

import linreg_teach as lt
from tests.browser.student import Student, button, finish

CARS = lt.load("cars")
SLOPE = "3.9324"  # of dist on speed, as R prints it


@pytest.fixture(scope="module")
def reader(browser, site, pyodide):
    with Student(browser, site) as student:
        student.open("book/appendices/your-own-data.html")
        yield student


def fit(reader, name, content, formula, options=""):
    form = reader.tab.locator(".own-data")
    dropped = reader.tab.evaluate_handle(
        """([name, bytes]) => { const dropped = new DataTransfer();
            dropped.items.add(new File([new Uint8Array(bytes)], name));
            return dropped }""",
        [name, list(content if isinstance(content, bytes) else content.encode())],
    )
    form.locator(".drop-zone").dispatch_event("drop", {"dataTransfer": dropped})
    for label, text in ("Formula", formula), ("Options", options):
        form.get_by_label(label).clear()
        form.get_by_label(label).press_sequentially(text)
    reader.tab.keyboard.press("Enter")
    expect(form.locator(".own-results")).not_to_be_empty(timeout=300_000)
    finish(form)
    return form.locator(".own-results")


def test_a_csv_gives_the_summary_findings_plots_and_report(reader):
    results = fit(reader, "-my cars.csv", CARS.to_csv(index=False), "dist ~ speed")
    expect(results).to_contain_text(SLOPE)
    expect(results.get_by_role("heading", name="Findings")).to_be_visible()
    widths = "all => Promise.all(all.map((i) => i.decode().then(() => i.naturalWidth)))"
    assert [width > 0 for width in results.locator("img").evaluate_all(widths)] == [
        True
    ] * 4
    name, report = reader.saved_by(button(results, "Save the report"))
    assert name == "-my cars-report.html"
    assert SLOPE in report
    assert reader.fits_the_screen()


def test_a_workbook_is_read_and_nothing_is_sent_or_stored(reader):
    expect(fit(reader, "a.csv", "x,dry mass\n1,2\n", "")).to_contain_text(
        "x, `dry mass`"
    )
    reader.site.requests.clear()
    CARS.to_excel(workbook := io.BytesIO(), index=False)
    results = fit(reader, "cars.xlsx", workbook.getvalue(), "dist ~ speed")
    expect(results).to_contain_text(SLOPE)
    assert reader.requests() == []
    assert reader.tab.evaluate("Object.keys(localStorage).sort()") == ["mode", "theme"]


def test_the_files_text_stays_text(reader):
    tag = "<img src=x onerror=alert(1)>"
    data = CARS.rename(columns={"speed": tag}).assign(g=[r"\(a\)", "<i>$b$</i>"] * 25)
    text = f"<u>title</u>,,\n{data.to_csv(index=False)}"
    results = fit(reader, "<s>.csv", text, "dist ~ .")
    for words in tag, "<u>title</u>", "<i>$b$</i>", r"\(a\)", "Findings":
        expect(results).to_contain_text(words)
    expect(results.locator("img[src=x], i, u, s, .katex")).to_have_count(0)


def test_a_message_can_be_followed(reader):
    text = 'x;y\n1;"1,234"\n2;"2,050"\n3;"2,900"\n4;"4,100"\n'
    expect(fit(reader, "d.csv", text, "y ~ x")).to_contain_text("--decimal ,")
    expect(fit(reader, "d.csv", text, "y ~ x", "--decimal ,")).to_contain_text("0.9448")
    for formula, options, message in [
        ("y ~ X", "--decimal ,", "Did you mean 'x'"),
        ("y ~ x", "--decimals ,", "unrecognized arguments"),
        ("y ~ x", '--sheet "a', "No closing quotation"),
    ]:
        results = fit(reader, "d.csv", text, formula, options)
        expect(results.get_by_role("alert")).to_contain_text(message)


def test_the_front_pages_command_installs_the_package_from_the_site(student, tmp_path):
    command = student.open("book/index.html").locator(".install pre").text_content()
    *start, address = shlex.split(command)
    assert start == ["pip", "install", "notebook"]
    assert address.startswith(student.site.address)
    options = ["--no-deps", "--no-index", "--no-cache-dir", "--target", tmp_path]
    pip = [sys.executable, "-m", "pip", "install", "--disable-pip-version-check"]
    subprocess.run([*pip, *options, address], check=True)
    assert (tmp_path / f"linreg_teach-{version('linreg-teach')}.dist-info").is_dir()
    code = "import linreg_teach as lt; print(lt.__file__, len(lt.exercises()))"
    printed = subprocess.check_output(
        [sys.executable, "-c", code], cwd=tmp_path, encoding="utf-8"
    )
    assert printed.split() == [
        str(tmp_path / "linreg_teach/__init__.py"),
        str(len(lt.exercises())),
    ]
