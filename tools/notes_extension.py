"""The Sphinx extension that tools/notes.py adds to the book's own."""

from typing import Any

from docutils import nodes
from sphinx.addnodes import pending_xref
from sphinx.application import Sphinx
from sphinx.util import docname_join


def _spell_out_references(app: Sphinx, tree: nodes.document) -> None:
    """Turn each reference whose target is left out into plain words."""
    for reference in list(tree.findall(pending_xref)):
        name = app.config.notes_left_out.get(_target(reference, app.env.docname))
        if name and reference.get("refexplicit") and reference.astext():
            reference.replace_self(reference.children)
        elif name:
            reference.replace_self(nodes.inline("", name))


def _target(reference: pending_xref, docname: str) -> str | None:
    """The page that a reference names, or the id of its label in the HTML."""
    target = reference["reftarget"]
    if reference.get("refdomain") == "cite" or reference["reftype"] == "term":
        return None
    if reference.get("refdomain") == "doc":  # a Markdown link to a file
        return target
    if reference["reftype"] == "doc":
        return docname_join(docname, target)
    if reference["reftype"] == "eq":
        return nodes.make_id(f"equation-{target}")
    return nodes.make_id(target)


def _add_notice(app: Sphinx, tree: nodes.document) -> None:
    if app.env.docname != app.config.root_doc:
        return
    *most, last = app.config.notes_chapters
    held = f"{', '.join(most)} and {last}" if most else last
    text = (
        f"These notes hold {held}, without the solutions to the exercises. "
        "Chapters, results and figures have the numbers that the whole book gives them."
    )
    title = next(tree.findall(nodes.title))
    title.parent.insert(1, nodes.note("", nodes.paragraph("", text)))


def setup(app: Sphinx) -> dict[str, Any]:
    app.add_config_value("notes_chapters", [], "env")
    app.add_config_value("notes_left_out", {}, "env")
    app.connect("doctree-read", _spell_out_references)
    app.connect("doctree-read", _add_notice)
    return {"parallel_read_safe": True}
