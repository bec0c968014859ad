"""What the book's pages say, read from their files, for the pages that index them."""

import json
import re
from collections.abc import Iterable
from dataclasses import dataclass
from pathlib import Path

from docutils import nodes
from sphinx import addnodes
from sphinx.application import Sphinx
from sphinx.environment import BuildEnvironment

from textbook.numbering import chapter_of

# These name nearly everything and teach none of it.
_LOOK_UP = {
    "api",
    "bibliography",
    "data-sets",
    "from-r-and-statsmodels",
    "glossary",
    "index",
    "notation",
    "progress",
    "published-results",
    "source-map",
    "tables",
}


@dataclass(frozen=True)
class Page:
    docname: str
    text: str  # prose and code, without outputs

    @property
    def folder(self) -> str:
        return Path(self.docname).parent.name

    @property
    def chapter(self) -> int | str | None:
        return chapter_of(self.docname)

    @property
    def label(self) -> str:
        """As in "Chapter 2" or "Appendix A", or else the page's title."""
        if self.chapter is None:
            title = re.search(r"^# (.*)", self.text, re.MULTILINE)
            return title[1] if title else self.docname
        kind = "Chapter" if isinstance(self.chapter, int) else "Appendix"
        return f"{kind} {self.chapter}"


def read_pages(root: Path, paths: Iterable[Path]) -> list[Page]:
    """The chapters in order, then the appendices, then the other pages."""
    pages = [
        Page(path.relative_to(root).with_suffix("").as_posix(), _text(path))
        for path in paths
        if path.stem not in _LOOK_UP
    ]
    return sorted(pages, key=_place)


def pages_of(env: BuildEnvironment) -> list[Page]:
    """The whole book's pages, even in notes that hold only some of them."""
    paths = [Path(env.doc2path(docname)) for docname in env.found_docs]
    paths += [Path(env.srcdir, name) for name in env.config.files_left_out]
    # So that an incremental build reads the index again when any page is edited.
    for path in paths:
        env.note_dependency(str(path))
    return read_pages(Path(env.srcdir), paths)


def link(kind: str, target: str, label: nodes.Node) -> nodes.Element:
    """A link to a "doc" or a "ref", which fails the build if there is none."""
    return addnodes.pending_xref(
        "",
        nodes.inline("", "", label),
        refdomain="std",
        reftype=kind,
        reftarget=target,
        refexplicit=True,
        refwarn=True,
    )


def page_link(page: Page) -> nodes.Element:
    return link("doc", f"/{page.docname}", nodes.Text(page.label))


def joined(items: Iterable[nodes.Node], between: str = ", ") -> list[nodes.Node]:
    return [node for item in items for node in (nodes.Text(between), item)][1:]


def _text(path: Path) -> str:
    text = path.read_text(encoding="utf-8")
    if path.suffix != ".ipynb":
        return text
    return "\n".join("".join(cell["source"]) for cell in json.loads(text)["cells"])


def _place(page: Page) -> tuple[int, int, str]:
    if isinstance(page.chapter, int):
        return 0, page.chapter, page.docname
    return 1 if page.folder == "appendices" else 2, 0, page.docname


def setup(app: Sphinx) -> None:
    app.add_config_value("files_left_out", [], "env")
