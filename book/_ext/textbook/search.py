"""Search by section: Pagefind for the words of the text, after the book's own index."""

import re
import subprocess
import sys
import textwrap
from html import escape
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any

from docutils import nodes
from sphinx.application import Sphinx

from textbook import scripts, terms
from textbook.numbering import chapter_of
from textbook.passages import Passage, passages

_LENGTH_OF_AN_EXCERPT = 220
_found: dict[str, list[Passage]] = {}


def _replace_sphinxs_search(app: Sphinx) -> None:
    builder: Any = app.builder
    builder.search = False


def _collect(app: Sphinx, tree: nodes.document, docname: str) -> None:
    _found[docname] = list(passages(docname, tree))


def _names(app: Sphinx, passage: Passage) -> dict[str, str]:
    """What a result is called, and the page that it is on."""
    numbers = app.env.toc_secnumbers.get(passage.page, {}).get(f"#{passage.anchor}", ())
    title = f"{'.'.join(map(str, numbers))} {passage.heading}".strip()
    place = _found[passage.page][0].heading
    if (chapter := chapter_of(passage.page)) is not None:
        kind = "Chapter" if isinstance(chapter, int) else "Appendix"
        place = f"{kind} {chapter}. {place}"
    return {"title": title, "place": place, "address": passage.address}


def _record(app: Sphinx, passage: Passage) -> str:
    names = "".join(
        f'<meta data-pagefind-meta="{key}[content]" content="{escape(value)}">'
        for key, value in _names(app, passage).items()
    )
    return f"""<html lang="en"><head>{names}</head><body>
<p data-pagefind-weight="4" data-pagefind-filter="teaches:{terms.teaches(passage)}">
{escape(passage.heading.rstrip("."))}.</p>
<p>{escape(passage.text)}</p></body></html>"""


def _excerpt(passage: Passage, words: str) -> str:
    """From the first sentence that has the words."""
    sentences = re.split(r"(?<=[.?!]) (?=[A-Z])", passage.text)
    wanted = f" {terms.simplified(words)} "
    having = (
        i for i, s in enumerate(sentences) if wanted in f" {terms.simplified(s)} "
    )
    text = " ".join(sentences[next(having, 0) :])
    return textwrap.shorten(text, _LENGTH_OF_AN_EXCERPT, placeholder=" …")


def _write_indexes(app: Sphinx, failure: Exception | None) -> None:
    if failure:
        return
    everything = [passage for page in sorted(_found) for passage in _found[page]]
    entries = terms.index(everything)
    places: dict[tuple[str, ...], int] = {}  # each once, since many names share one
    for entry in entries.values():
        shown = [
            (*_names(app, p).values(), _excerpt(p, entry["words"]))
            for p in entry["places"]
        ]
        entry["places"] = [places.setdefault(each, len(places)) for each in shown]
    index = {"entries": entries, "places": list(places), "spellings": terms.SPELLINGS}
    scripts.write_on_demand(app.outdir, "terms", index)
    with TemporaryDirectory() as folder:
        for number, passage in enumerate(everything):
            Path(folder, f"{number}.html").write_text(_record(app, passage), "utf-8")
        output = Path(app.outdir, "_static/pagefind")
        command = [
            "-m",
            "pagefind",
            "--silent",
            "--site",
            folder,
            "--output-path",
            output,
        ]
        subprocess.run([sys.executable, *command], check=True)  # type: ignore[list-item]
    for unused in [*output.glob("*-ui.*"), *output.glob("*-highlight.js")]:
        unused.unlink()


def setup(app: Sphinx) -> None:
    app.connect("builder-inited", _replace_sphinxs_search)
    app.connect("doctree-resolved", _collect, priority=950)
    app.connect("html-collect-pages", lambda app: [("search", {}, "search.html")])
    app.connect("build-finished", _write_indexes)
