"""The notebook behind the download button, and the buttons that open it online."""

import json
import re
import shutil
import subprocess
import sys
import sysconfig
import venv
from importlib.metadata import Distribution, distribution
from pathlib import Path
from urllib.parse import unquote, urlsplit

import nbformat
import pytest
import yaml
from bs4 import BeautifulSoup
from markdown_it import MarkdownIt
from mdit_py_plugins.dollarmath import dollarmath_plugin
from nbclient import NotebookClient
from packaging.requirements import Requirement

import linreg_teach as lt
from tests.book.pages import code, markdown, tiny_book, write_notebook
from tools.built_site import check_links, check_self_contained, read_site
from tools.page import ROOT, book_pages

# No owner on GitHub has a dot in its name, and nothing here is fetched.
REPOSITORY = "https://github.com/example.org/book"
SITE = "https://example.org/book"
PROSE = r"""It cost \$5 or \$6: 2\*3\*4, a \<b> tag, \_x\_ and `a_b`.

1975\. A year, not a list.

See {prf:ref}`a-result`, the {term}`misses <residual>` and {cite:t}`su2012`.

| Name | Size |
|---|---|
| `a\|b` | $\lvert x\rvert$ |

:::{source} linreg_teach.estimation.projection.solve_normal_equations
:::

:::{lab} Find the line
:name: lab-squares

**Predict.** Which?

- This.
- That.

**Try it in the online book.** Drag.

**What you should have seen.** Squares.
:::
"""


def download(site, page):
    """The notebook that the page's own button gives."""
    html = site / f"{page}.html"
    [address] = re.findall(r'<a href="([^":]*\.ipynb)"', html.read_text("utf-8"))
    notebook = nbformat.read(html.parent / address, as_version=4)
    nbformat.validate(notebook)
    return notebook


def sources(notebook, kind):
    return [cell.source for cell in notebook.cells if cell.cell_type == kind]


def text(notebook):
    return "\n\n".join(sources(notebook, "markdown"))


def rendered(notebook):
    """By a parser that knows Markdown, tables and dollars, but no MyST."""
    parser = MarkdownIt("commonmark").enable("table").use(dollarmath_plugin)
    return BeautifulSoup(parser.render(text(notebook)), "html.parser")


def configure(root, address):
    config = yaml.safe_load((root / "_config.yml").read_text("utf-8"))
    config["sphinx"]["config"]["repository_address"] = address
    config["html"]["baseurl"] = SITE
    (root / "_config.yml").write_text(yaml.safe_dump(config))


@pytest.fixture(scope="module")
def published(tmp_path_factory, run_tool):
    """A book of one chapter, built with its addresses set."""
    cells = [
        markdown(PROSE),
        code("unseen = 6", tags=["remove-cell"]),
        code("print(unseen * 7)"),
        code("del unseen", tags=["remove-cell"]),
    ]
    root = tiny_book(tmp_path_factory.mktemp("published"), *cells)
    configure(root, f"{REPOSITORY}.git")
    result = run_tool("build", root)
    assert result.returncode == 0, result.stdout
    return root


@pytest.fixture(scope="module")
def chapter(published):
    return download(published / "_build/html", "book/01-a")


def test_results_proofs_and_figures_have_the_pages_numbers(small_book):
    notebook = download(small_book.site, "book/01-a")
    assert "# 1. Lines\n" in text(notebook)
    assert (
        "> **Theorem 1.1 (Earlier)**\n>\n> Aardvarks have\n>\n> $$a=b \\tag{1.1}$$\n\n"
        "*Proof.* Folded reasoning. ∎"
    ) in text(notebook)
    [at] = [i for i, cell in enumerate(notebook.cells) if "plt.plot" in cell.source]
    assert "image/png" in notebook.cells[at].outputs[0].data
    assert notebook.cells[at].metadata.jupyter.source_hidden
    assert notebook.cells[at + 1].source == "**Figure 1.1.** A line."


def test_references_are_words_when_the_site_has_no_address(small_book):
    assert "See Chapter 1, Theorem 1.1, Figure 1.1, (1.1), The rest, the idea," in text(
        download(small_book.site, "book/02-b")
    )


def test_each_exercise_has_its_question_and_a_cell_but_no_solution(small_book):
    notebook = download(small_book.site, "book/02-b")
    bank = lt.exercises()
    ids = list(bank.index[bank["chapter"] == 2])
    calls = "\n".join(sources(notebook, "code"))
    assert re.findall(r'ex = lt\.exercise\("(.*)"\)', calls) == ids
    numbers = re.findall(r"### Exercise (2\.\d+)\. ", text(notebook))
    assert numbers == [f"2.{n}" for n in range(1, len(ids) + 1)]

    def words(markdown):
        return " ".join(re.findall(r"[a-z]+", markdown))

    held = words(text(notebook))
    for exercise in map(lt.exercise, ids):
        assert words(exercise.question)[:40] in held
        assert words(exercise.solution)[-60:] not in held


def test_prose_keeps_its_meaning(chapter):
    page = rendered(chapter)
    paragraphs = [p.get_text() for p in page.select("p")]
    assert "It cost $5 or $6: 2*3*4, a <b> tag, _x_ and a_b." in paragraphs
    assert "1975. A year, not a list." in paragraphs
    assert [td.get_text() for td in page.select("td")] == ["a|b", r"\lvert x\rvert"]


def test_a_listing_a_lab_and_a_citation_are_written_out(chapter):
    page = rendered(chapter)
    assert page.select_one("code.language-python").text.startswith(
        "def solve_normal_equations("
    )
    assert [bold.text for bold in page.select("blockquote strong")] == [
        "Lab. Find the line",
        "Predict.",
        "Try it in the online book.",
        "What you should have seen.",
    ]
    assert "Su et al. (2012)" in page.get_text().replace("\xa0", " ")
    assert re.search(r"## Works cited\n\n- Xiaogang Su.*2012", text(chapter))


def test_links_lead_to_anchors_of_the_published_site(published, chapter):
    links = {a.text: a["href"] for a in rendered(chapter).select("a")}
    assert links.pop("the book's repository") == REPOSITORY
    assert {"misses", "Open the lab"} < set(links)
    for address in links.values():
        path, _, anchor = address.removeprefix(f"{SITE}/").partition("#")
        html = (published / "_build/html" / path).read_text("utf-8")
        assert not anchor or f'id="{anchor}"' in html


def test_cells_that_the_page_hides_are_still_run(chapter):
    assert sources(chapter, "code")[1:] == [
        "unseen = 6",
        "print(unseen * 7)",
        "del unseen",
    ]


def test_the_first_cell_says_how_to_install(small_book, chapter):
    assert "front page" in download(small_book.site, "book/01-a").cells[0].source
    assert "the next cell installs it" in chapter.cells[0].source
    archive = f"{REPOSITORY}/archive/refs/heads/notebooks.zip"
    assert f"%pip install --quiet {archive}\n" in chapter.cells[1].source


def test_with_an_address_a_page_can_report_an_error(small_book, published):
    def reports(site):
        page = read_site(site).pages[site / "book/01-a.html"]
        assert "CC BY 4.0" in page.select_one("footer .extra_footer").text
        return [a["href"] for a in page.select("a") if "Report an error" in a.text]

    [address] = reports(published / "_build/html")
    assert address.startswith(f"{REPOSITORY}/issues/new?title=Error+in+book%2F01-a&")
    assert reports(small_book.site) == []


def test_without_an_address_there_is_no_button_and_nothing_from_outside(small_book):
    site = read_site(small_book.site)
    assert not any(p.select(".dropdown-launch-buttons") for p in site.pages.values())
    assert check_self_contained(site) == []
    assert "http" not in json.dumps(download(small_book.site, "book/01-a").cells[:2])


@pytest.mark.not_on_windows(".ci/notebooks is a shell script")
def test_the_buttons_open_the_download_on_the_branch_that_is_pushed(
    published, chapter, tmp_path, monkeypatch
):
    site = read_site(published / "_build/html")
    assert check_links(site) + check_self_contained(site) == []
    buttons = {
        (site.name(path), a.get_text().strip()): a["href"]
        for path, page in site.pages.items()
        for a in page.select(".dropdown-launch-buttons a")
    }
    assert buttons == {
        ("book/01-a.html", "Colab"): "https://colab.research.google.com"
        "/github/example.org/book/blob/notebooks/book/01-a.ipynb",
        ("book/01-a.html", "Binder"): "https://mybinder.org"
        "/v2/gh/example.org/book/notebooks?urlpath=lab/tree/book/01-a.ipynb",
    }

    clone, origin = tmp_path / "clone", tmp_path / "origin"
    shutil.copytree(published, clone, ignore=shutil.ignore_patterns("_build"))
    for name in (".ci", ".binder", ".github"):
        shutil.copytree(ROOT / name, clone / name)
    (tmp_path / "config").write_text("[user]\nname = Test\nemail = test@example.org")
    monkeypatch.setenv("GIT_CONFIG_GLOBAL", str(tmp_path / "config"))

    def git(*arguments, cwd=clone):
        return subprocess.check_output(["git", *arguments], cwd=cwd, encoding="utf-8")

    git("init", "--bare", origin)
    git("init")
    git("remote", "add", "origin", origin)
    git("add", ".")
    git("commit", "-m", "Begin")
    for _ in range(2):
        subprocess.run(["bash", clone / ".ci/notebooks", site.folder], check=True)

    colab = unquote(urlsplit(buttons["book/01-a.html", "Colab"]).path)
    branch, path = colab.partition("/blob/")[2].split("/", 1)
    assert nbformat.reads(git("show", f"{branch}:{path}", cwd=origin), 4) == chapter
    assert git("rev-list", "--count", branch, cwd=origin) == "1\n"
    pushed = git("ls-tree", "-r", "--name-only", branch, cwd=origin).splitlines()
    assert pushed == [f for f in git("ls-files").splitlines() if ".github" not in f]
    assert git("status", "--porcelain") == ""


def test_the_notes_do_not_link_to_the_book_that_has_the_solutions(published, run_tool):
    result = run_tool("notes", "1", "--root", published, "--no-build")
    assert result.returncode == 0, result.stdout
    assert SITE not in text(download(published / "_build/notes", "book/01-a"))


def test_an_address_that_colab_cannot_open_is_refused(tmp_path, run_tool):
    configure(tiny_book(tmp_path), "https://example.org/owner/book")
    result = run_tool("build", tmp_path)
    assert result.returncode != 0
    assert "Write it as https://github.com/OWNER/NAME" in result.stdout


def test_what_a_download_cannot_show_fails_the_build(tmp_path, run_tool):
    tiny_book(tmp_path)
    write_notebook(tmp_path / "book/01-a.ipynb", markdown("# A\n\n:::{rubric} B\n:::"))
    result = run_tool("build", tmp_path)
    assert result.returncode != 0
    assert "a downloaded notebook cannot show a rubric" in result.stdout


# The rest need the real site, which `make test` builds first.
REAL = ROOT / "_build/html"
NOTEBOOKS = [
    path.relative_to(ROOT).with_suffix("").as_posix()
    for path in book_pages()
    if path.suffix == ".ipynb"
]


@pytest.mark.parametrize("page", NOTEBOOKS)
def test_a_real_download_has_all_the_code_and_no_myst(page):
    notebook = download(REAL, page)
    source = nbformat.read(ROOT / f"{page}.ipynb", as_version=4)
    own = [cell.source for cell in notebook.cells if cell.get("execution_count")]
    assert own == sources(source, "code")
    assert not re.search(r":::|\{[\w:]+\}`|<!--|^\(.*\)=$", text(notebook), re.M)
    html = (REAL / f"{page}.html").read_text("utf-8")
    on_page = re.findall(r'"caption-number">(\w+ \w+\.\d+)', html)
    if page.split("/")[-1][0].isdigit():
        assert on_page
        assert (
            re.findall(r"^(?:> )?\*\*(\w+ \d+\.\d+)", text(notebook), re.M) == on_page
        )


def needed_by(requirements):
    """The installed distributions that pip would bring for these requirements."""
    found, waiting = {}, list(requirements)
    while waiting:
        wanted = Requirement(waiting.pop())
        if wanted.marker is None or wanted.marker.evaluate({"extra": ""}):
            installed = distribution(wanted.name)
            if installed.name not in found:
                found[installed.name] = installed
                waiting += installed.requires or []
    return found.values()


def clean_python(folder):
    """A new environment with the wheel, what it requires, and a kernel. No network."""
    venv.create(folder / "env", symlinks=True)
    python = folder / "env/bin/python"
    packages = Path(sysconfig.get_path("purelib", "venv", {"base": folder / "env"}))
    build = ["build", "--wheel", "--no-isolation", "--outdir", folder, ROOT]
    subprocess.run([sys.executable, "-m", *build], check=True)
    [wheel] = folder.glob("*.whl")
    pip = ["pip", "--python", python, "install", "--no-index", "--no-deps", wheel]
    subprocess.run([sys.executable, "-m", *pip, "--no-compile"], check=True)
    [package] = packages.glob("*.dist-info")
    required = Distribution.at(package).requires
    for each in needed_by([*required, "ipykernel"]):
        for top in {file.parts[0] for file in each.files} - {"..", "__pycache__"}:
            if not (packages / top).exists():
                (packages / top).symlink_to(each.locate_file(top))
    return python


@pytest.mark.not_on_windows("a symbolic link needs privileges")
def test_a_real_download_runs_with_only_the_package_installed(tmp_path, monkeypatch):
    kernel = tmp_path / "kernels/clean/kernel.json"
    kernel.parent.mkdir(parents=True)
    argv = [str(clean_python(tmp_path)), "-I", "-m", "ipykernel_launcher"]
    spec = {"argv": [*argv, "-f", "{connection_file}"], "display_name": "Clean"}
    kernel.write_text(json.dumps(spec | {"language": "python"}))
    monkeypatch.setenv("JUPYTER_PATH", str(tmp_path))
    monkeypatch.setenv("IPYTHONDIR", str(tmp_path / "ipython"))
    monkeypatch.delenv("MPLBACKEND", raising=False)

    notebook = download(REAL, "book/estimation/02-projection")
    look = (
        "from importlib.util import find_spec\nprint(lt.__file__, find_spec('sphinx'))"
    )
    notebook.cells += [code("Markdown(ex.solution)"), code(look)]
    NotebookClient(notebook, kernel_name="clean").execute(cwd=tmp_path)

    *_, solution, where = notebook.cells
    assert solution.outputs[0].data["text/markdown"]
    assert re.fullmatch(rf"{re.escape(str(tmp_path))}/.* None\n", where.outputs[0].text)
    outputs = [output for cell in notebook.cells for output in cell.get("outputs", [])]
    figures = sum("image/png" in output.get("data", {}) for output in outputs)
    assert figures == text(notebook).count("**Figure 2.") > 0
