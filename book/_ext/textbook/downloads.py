"""The notebook behind the download button: the built page, in plain Markdown.

Jupyter shows the source's directives and roles raw, so the text is written anew from
the resolved page. The code cells and their outputs are those that the build ran.
"""

from collections.abc import Iterator
from pathlib import Path
from typing import Any

import nbformat
from docutils import nodes
from jupyter_cache import get_cache
from nbformat import NotebookNode, v4
from sphinx.application import Sphinx

from textbook.launch import BRANCH
from textbook.numbering import chapter_of
from textbook.plain_markdown import Writer, escaped

_NOTICE = """\
*From {book}, by {author}. Text and figures CC BY 4.0, code MIT.*

This notebook needs Python 3.11 or newer and the package `linreg_teach`, which brings \
its data sets and exercises. {how}"""
_FROM_A_COPY = """\
To install it, run the command under “Running the code” on the book's front page, with \
the Python that runs this notebook."""
_FROM_THE_ADDRESS = """\
If it is missing, as on Colab, the next cell installs it from \
[the book's repository]({address})."""
_INSTALL = """\
from importlib.util import find_spec

if find_spec("linreg_teach") is None:
    %pip install --quiet {address}/archive/refs/heads/{branch}.zip

"""
_ABOUT_EXERCISES = """\
The cell under each question loads it as `ex`. Then `Markdown(ex.hint)` shows a hint"""
_ABOUT_SOLUTIONS = ", and `Markdown(ex.solution)` the worked solution"


def _opening(app: Sphinx, address: str) -> list[NotebookNode]:
    title = escaped(app.config.html_title)
    repository = app.config.repository_address
    notice = _NOTICE.format(
        book=f"[{title}](<{address}>)" if address else f"“{title}”",
        author=app.config.author,
        how=(_FROM_THE_ADDRESS if repository else _FROM_A_COPY).format(
            address=repository
        ),
    )
    install = _INSTALL.format(address=repository, branch=BRANCH) if repository else ""
    code = f"{install}import linreg_teach as lt"
    return [v4.new_markdown_cell(notice), v4.new_code_cell(code)]


def _in_order(parent: nodes.Element) -> Iterator[nodes.Element]:
    for child in parent.children:
        if isinstance(child, nodes.section):
            yield from _in_order(child)
        elif isinstance(child, nodes.Element):
            yield child


def _cells(
    tree: nodes.document, ran: NotebookNode, writer: Writer, keys: bool
) -> list[NotebookNode]:
    # A cell that the page hides altogether has no node, but must still be run.
    waiting = {i: cell for i, cell in enumerate(ran.cells) if cell.cell_type == "code"}
    cells: list[NotebookNode] = []
    text: list[str] = []

    def end_text() -> None:
        if source := "\n\n".join(filter(None, text)):
            cells.append(v4.new_markdown_cell(source))
        text.clear()

    first_exercise = True
    for node in _in_order(tree):
        if node.get("nb_element") == "cell_code":
            end_text()
            due = [index for index in waiting if index <= node["cell_index"]]
            cells += [_code(waiting.pop(index)) for index in due]
            text += _captions(node, writer)
            end_text()
        elif "exercise" in node["classes"]:
            if first_exercise:
                text.append(f"{_ABOUT_EXERCISES}{_ABOUT_SOLUTIONS * keys}.")
                end_text()
                cells.append(v4.new_code_cell("from IPython.display import Markdown"))
                first_exercise = False
            cells += _exercise(node, writer)
        else:
            if isinstance(node, nodes.title):
                end_text()
            text.append(writer.block(node))
    end_text()
    return [*cells, *map(_code, waiting.values())]


def _code(cell: NotebookNode) -> NotebookNode:
    metadata: dict[str, Any] = {}
    if "hide-input" in cell.metadata.get("tags", []):
        metadata["jupyter"] = {"source_hidden": True}
    if alt := cell.metadata.get("mystnb", {}).get("image", {}).get("alt"):
        metadata["alt"] = alt
    return nbformat.from_dict(cell | {"metadata": metadata})


def _captions(cell: nodes.Element, writer: Writer) -> list[str]:
    return [
        f"**Figure {writer.number(caption.parent)}.** {writer.line(caption)}"
        for caption in cell.findall(nodes.caption)
    ]


def _exercise(node: Any, writer: Writer) -> list[NotebookNode]:
    """The question alone. Jupyter folds nothing, and the package has the rest."""
    about = next(child for child in node if "exercise-about" in child["classes"])
    title, question = node.children[:2]
    kind = about.astext().partition(". ")[0]
    load, *check = (call.astext() for call in about.findall(nodes.literal))
    text = f"### {writer.line(title)}\n\n*{kind}.*\n\n{writer.block(question)}"
    code = "\n".join([load, *(f"# {call}" for call in check)])
    return [v4.new_markdown_cell(text), v4.new_code_cell(code)]


def _works_cited(app: Sphinx, page: str) -> list[NotebookNode]:
    domain: Any = app.env.get_domain("cite")
    keys = {
        target.key
        for reference in domain.citation_refs
        if reference.docname == page
        for target in reference.targets
    }
    works = [
        f"- {escaped(citation.formatted_entry.text.render_as('text'))}"
        for citation in domain.citations
        if citation.key in keys
    ]
    return (
        [v4.new_markdown_cell("\n".join(["## Works cited\n", *works]))] if works else []
    )


def _as_run(app: Sphinx, page: str) -> NotebookNode:
    """The source with the outputs of the build, since the stored ones lack figures."""
    notebook = nbformat.read(app.env.doc2path(page), as_version=4)
    if app.config.nb_execution_mode != "cache":
        return notebook
    environment: Any = app.env
    cache = get_cache(environment.mystnb_config.execution_cache_path)
    # Take no metadata: the cache keeps that of the first run, however old.
    return cache.merge_match_into_notebook(notebook, nb_meta=(), cell_meta=())[1]


def _write(app: Sphinx, page: str, template: str, context: Any, tree: Any) -> None:
    if context.get("page_source_suffix") != ".ipynb":
        return
    site = app.config.html_baseurl.rstrip("/")
    numbers = {
        id: ".".join(map(str, number))
        for kind in app.env.toc_fignumbers.get(page, {}).values()
        for id, number in kind.items()
    }
    writer = Writer(chapter_of(page), numbers, f"{site}/{page}.html" if site else "")
    notebook = _as_run(app, page)
    notebook.cells = [
        *_opening(app, writer.address),
        *_cells(tree, notebook, writer, app.config.with_keys),
        *_works_cited(app, page),
    ]
    for position, cell in enumerate(notebook.cells, start=1):
        cell.id = f"cell-{position}"
    notebook.nbformat_minor = 5  # the first that has ids
    path = Path(app.outdir, "_sources", context["sourcename"])
    path.parent.mkdir(parents=True, exist_ok=True)
    nbformat.write(notebook, path)
    # The button is made already. With a name, Sphinx would copy the source over ours.
    context["sourcename"] = ""


def setup(app: Sphinx) -> None:
    app.connect("html-page-context", _write, priority=900)
