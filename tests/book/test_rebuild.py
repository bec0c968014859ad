"""An incremental build gives the site and the warnings that a fresh one would."""

import os
import re
import shutil
import subprocess

import pytest

import tools.build
from tests.book.pages import FIGURE, PLOT, code, markdown, tiny_book, write_notebook
from tools.page import ROOT

TOC = """format: jb-book
root: book/index
chapters: [{file: book/01-a}, {file: book/02-b}, {file: book/data-sets}]
"""
# Each notebook logs its run, waits for the other to start, and logs if it has.
MEET = """import pathlib, time
pathlib.Path("../%s.started").touch()
for _ in range(%d):
    if met := len(list(pathlib.Path("..").glob("*.started"))) == 2:
        break
    time.sleep(0.1)
with open("../runs.txt", "a") as log:
    print(met, file=log)"""
TWO_CORES = (os.cpu_count() or 1) > 1
PATIENCE = 1200 if TWO_CORES else 1


def theorem(label):
    return markdown(f":::{{prf:theorem}}\n:label: {label}\nStatement.\n:::")


def write_first(root, *cells):
    meet = code(MEET % ("a", PATIENCE))
    write_notebook(root / "book/01-a.ipynb", markdown("# First"), meet, *cells)


def pages_read(result):
    log = re.sub(r"\x1b\[[\d;]*[mK]", "", result.stdout)
    return set(re.findall(r"reading sources\.\.\. \[.*?\] book/(\S+)", log))


def contents(root):
    site = root / "_build/html"
    files = [path for path in site.rglob("*") if path.is_file()]
    return {path.relative_to(site).as_posix(): path.read_bytes() for path in files}


@pytest.fixture(scope="module")
def book(tmp_path_factory, run_tool):
    root = tiny_book(tmp_path_factory.mktemp("rebuilt"))
    (root / "_toc.yml").write_text(TOC)
    (root / "book/data-sets.md").write_text("# Data\n\n:::{data-sets}\n:::\n")
    write_first(root, theorem("cited"))
    write_notebook(
        root / "book/02-b.ipynb",
        markdown("# Second\n\nBy {prf:ref}`cited` and {cite:t}`su2012`."),
        code(MEET % ("b", PATIENCE)),
        code(PLOT, mystnb=FIGURE),
    )
    result = run_tool("build", root, "--incremental")
    assert result.returncode == 0, result.stdout
    return root


@pytest.mark.skipif(not TWO_CORES, reason="there is one core")
def test_notebooks_run_side_by_side_and_once_each(book):
    assert (book / "runs.txt").read_text().split() == ["True", "True"]


def test_an_edit_reaches_the_pages_that_are_not_read_again(book, run_tool):
    write_first(book, theorem("new"), theorem("cited"), markdown('`lt.load("cars")`'))
    result = run_tool("build", book, "--incremental")
    assert result.returncode == 0, result.stdout
    assert pages_read(result) == {"01-a", "data-sets"}
    incremental = contents(book)
    assert b"Theorem 1.2" in incremental["book/02-b.html"]
    assert b"Used in" in incremental["book/data-sets.html"]

    assert "02-b" in pages_read(run_tool("build", book))
    fresh = contents(book)
    assert [n for n in fresh | incremental if fresh.get(n) != incremental.get(n)] == []


def test_faults_are_reported_until_they_are_mended(book, run_tool):
    # The first is found as another page is written, the second as this one is read.
    write_first(book, theorem("renamed"), markdown(":::{no-such-directive}\n:::"))
    for _ in range(2):
        result = run_tool("build", book, "--incremental")
        assert result.returncode != 0
        assert re.search(r"02-b.*WARNING.*cited", result.stdout)
        assert re.search(r"01-a.*WARNING.*no-such-directive", result.stdout)


def test_a_cell_that_raises_beside_another_run_fails_the_build(tmp_path, run_tool):
    root = tiny_book(tmp_path, code("1 / 0"))
    (root / "_toc.yml").write_text(TOC)
    (root / "book/data-sets.md").write_text("# Data\n")
    write_notebook(root / "book/02-b.ipynb", markdown("# Second"), code("1"))
    result = run_tool("build", root)
    assert result.returncode != 0
    assert "book/01-a failed" in result.stdout
    assert "ZeroDivisionError" in result.stdout


@pytest.fixture
def reuses(tmp_path, monkeypatch):
    """Build with a stand-in for Sphinx, and say if it found its last environment."""
    (tmp_path / "_toc.yml").write_text(TOC)
    environment, found = tmp_path / "_build/.doctrees", []

    def build(incremental=True, interrupted=False):
        def sphinx(root):
            found.append(environment.exists())
            environment.mkdir(exist_ok=True)
            if interrupted:
                raise KeyboardInterrupt
            return 0

        monkeypatch.setattr(tools.build, "jupyter_book", sphinx)
        tools.build.build(tmp_path, incremental)
        return found[-1]

    build()
    return build


@pytest.mark.parametrize(
    ("name", "reused"),
    [
        ("book/01-a.ipynb", True),
        ("book/index.md", True),
        ("book/.ipynb_checkpoints/01-a-checkpoint.ipynb", True),
        ("book/exercises/01-a/one.md", False),
        ("book/references.bib", False),
        ("book/_static/labs/squares.js", False),
        ("linreg_teach/a.py", False),
        ("_config.yml", False),
    ],
)
def test_what_an_incremental_build_survives(tmp_path, reuses, name, reused):
    (tmp_path / name).parent.mkdir(parents=True, exist_ok=True)
    (tmp_path / name).write_text("edited")
    assert reuses() == reused


def test_an_interrupted_build_is_forgotten(reuses):
    with pytest.raises(KeyboardInterrupt):
        reuses(interrupted=True)
    assert not reuses()
    assert reuses()


@pytest.mark.skipif(not shutil.which("make"), reason="there is no make")
@pytest.mark.not_on_windows("the Makefile needs a POSIX shell")
def test_make_test_builds_afresh(reuses):
    plan = subprocess.check_output(["make", "-n", "test"], cwd=ROOT, encoding="utf-8")
    assert re.findall(r"tools\.build.*", plan) == ["tools.build"]
    assert not reuses(incremental=False)
