"""Real builds of a tiny book, with the project's own configuration and extension."""

import re

import pytest

from tests.book.pages import FIGURE, PLOT, code, markdown, tiny_book
from tools.build import discard_stale
from tools.built_site import (
    check_links,
    check_self_contained,
    check_site_tex,
    read_site,
)

LOG_RUN = """with open("../data/a.txt") as data, open("../runs.txt", "a") as log:
    print(data.read(), file=log)"""
# For each kind of reference: its form, a target that exists, and one that does not.
REFERENCES = {
    "result": ("{prf:ref}`%s`", "a-result", "gone-result"),
    "figure": ("{numref}`%s`", "fig-a", "gone-figure"),
    "citation": ("{cite:t}`%s`", "su2012", "gone-citation"),
    "term": ("{term}`%s`", "residual", "gone-term"),
    "source": (":::{source} linreg_teach.%s\n:::", "load", "gone_function"),
}


@pytest.fixture(scope="module")
def clean(tmp_path_factory, run_tool):
    root = tiny_book(
        tmp_path_factory.mktemp("clean"),
        code(PLOT, mystnb=FIGURE),
        code(LOG_RUN),
        code('print("cut", end="", flush=True)\nprint(" in two")'),
        markdown(r"$a < b$ and $\hat\beta$"),
        *(markdown(form % good) for form, good, _ in REFERENCES.values()),
    )
    (root / "data").mkdir()
    (root / "data/a.txt").write_text("first")
    result = run_tool("build", root)
    assert result.returncode == 0, result.stdout
    return root


@pytest.fixture(scope="module")
def broken(tmp_path_factory, run_tool):
    root = tiny_book(
        tmp_path_factory.mktemp("broken"),
        markdown("$\\hat\\betta$\n\n$$\\frac{a}{b$$\n\nLet $x be"),
        *(markdown(form % bad) for form, _, bad in REFERENCES.values()),
    )
    return root, run_tool("build", root)


def test_a_clean_book_gives_a_sound_site_with_its_figure(clean):
    site = read_site(clean / "_build/html")
    assert site.pages[site.folder / "book/01-a.html"].select("#fig-a img[alt=Rising]")
    assert (
        "cut in two"
        in site.pages[site.folder / "book/01-a.html"].select(".stream")[0].text
    )
    assert check_site_tex(site) + check_links(site) + check_self_contained(site) == []


@pytest.mark.parametrize("kind", REFERENCES)
def test_a_broken_reference_fails_the_build(broken, kind):
    _, result = broken
    assert result.returncode != 0
    assert re.search(f"(WARNING|ERROR): .*{REFERENCES[kind][2]}", result.stdout)


def test_bad_tex_is_caught_in_a_real_site(broken):
    root, result = broken
    assert re.search(
        r"WARNING: bad TeX.*Undefined control sequence: \\betta", result.stdout
    )
    assert re.search(r"WARNING: bad TeX.*\\frac\{a\}\{b", result.stdout)
    [dollar] = check_site_tex(read_site(root / "_build/html"))
    assert "unpaired $" in dollar


def test_a_failed_build_fails_again(broken, run_tool):
    root, _ = broken
    again = run_tool("build", root)
    assert again.returncode != 0
    assert all(bad in again.stdout for _, _, bad in REFERENCES.values())


def test_a_cell_that_raises_fails_the_build(tmp_path, run_tool):
    result = run_tool("build", tiny_book(tmp_path, code("1 / 0")))
    assert result.returncode != 0
    assert "ZeroDivisionError" in result.stdout


def test_a_notebook_runs_again_only_when_its_inputs_change(clean, run_tool):
    assert run_tool("build", clean).returncode == 0
    (clean / "data/a.txt").write_text("second")
    assert run_tool("build", clean).returncode == 0
    assert (clean / "runs.txt").read_text().split() == ["first", "second"]


@pytest.mark.parametrize("folder", ["linreg_teach/part", "data", "book/_ext"])
@pytest.mark.parametrize(
    ("change", "stale"),
    [
        pytest.param(lambda path: path.write_text("b"), True, id="edited"),
        pytest.param(lambda path: path.with_name("b").touch(), True, id="added"),
        pytest.param(lambda path: path.rename(path.with_name("b")), True, id="renamed"),
        pytest.param(lambda path: path.unlink(), True, id="deleted"),
        pytest.param(lambda path: path.touch(), False, id="touched"),
    ],
)
def test_what_discards_the_cached_runs(tmp_path, folder, change, stale):
    path, cache = tmp_path / folder / "a", tmp_path / "_build/.jupyter_cache"
    path.parent.mkdir(parents=True)
    path.write_text("a")
    discard_stale(tmp_path)
    cache.mkdir()
    change(path)
    discard_stale(tmp_path)
    assert cache.exists() != stale
