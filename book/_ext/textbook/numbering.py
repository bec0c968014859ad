"""Chapter and section numbers from file names, and links from "Chapter 2".

Sphinx would count the pages, so a site of some chapters would renumber them.
"""

import re
from typing import Any

from docutils import nodes
from sphinx.application import Sphinx
from sphinx.environment import BuildEnvironment
from sphinx.environment.collectors.toctree import TocTreeCollector
from sphinx.util.nodes import make_refnode

_MENTION = re.compile(r"\b(?:Chapter|Appendix)\s(\d+|[A-Z])\b")


def chapter_of(docname: str) -> int | str | None:
    """2 for book/estimation/02-projection, and "A" for book/appendices/a-matrices."""
    if not (prefix := re.search(r"/(\d+|[a-z])-[^/]*$", docname)):
        return None
    return int(prefix[1]) if prefix[1].isdigit() else prefix[1].upper()


def _depth(node: nodes.Node) -> int:
    return 1 + _depth(node.parent) if node.parent else 0


def _number_chapters(app: Sphinx, env: BuildEnvironment) -> list[str]:
    for docname, toc in env.tocs.items():
        if (chapter := chapter_of(docname)) is not None:
            title, *sections = toc.findall(nodes.reference)
            title["secnumber"] = env.titles[docname]["secnumber"] = [chapter]
            numbers: dict[str, Any] = {each["anchorname"]: () for each in sections}
            depth = min(map(_depth, sections), default=0)
            main = [each for each in sections if _depth(each) == depth]
            for position, section in enumerate(main, start=1):
                section["secnumber"] = [chapter, position]
                numbers[section["anchorname"]] = (chapter, position)
            numbers[""] = (chapter,)
            env.toc_secnumbers[docname] = numbers
    return TocTreeCollector().assign_figure_numbers(env)


def _link_mentions(app: Sphinx, tree: nodes.document, docname: str) -> None:
    pages = {str(chapter_of(page)): page for page in app.env.found_docs - {docname}}
    for text in list(tree.findall(nodes.Text)):
        if not isinstance(text.parent, nodes.paragraph | nodes.caption):
            continue
        if isinstance(text.parent.parent, nodes.citation):
            continue  # a chapter of the work cited
        pieces: list[nodes.Node] = []
        start = 0
        for mention in _MENTION.finditer(text):
            if page := pages.get(mention[1]):
                label = nodes.Text(mention[0])
                link = make_refnode(app.builder, docname, page, None, label)
                pieces += [nodes.Text(text[start : mention.start()]), link]
                start = mention.end()
        if pieces:
            # Text nodes compare as strings, so find this one by identity.
            at = next(i for i, node in enumerate(text.parent.children) if node is text)
            text.parent[at : at + 1] = [*pieces, nodes.Text(text[start:])]


def setup(app: Sphinx) -> None:
    # After Sphinx's own numbering, which starts from nothing on each build.
    app.connect("env-get-updated", _number_chapters, priority=900)
    app.connect("doctree-resolved", _link_mentions)
