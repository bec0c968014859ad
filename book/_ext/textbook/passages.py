"""A resolved page as the passages that search can find, each in plain words."""

from collections.abc import Iterator
from dataclasses import dataclass

from docutils import nodes
from sphinx import addnodes

from textbook.mathematics import in_words

_UNREAD = {"solution", "exercise-hint", "exercise-about", "listing", "online"}
_UNREAD |= {"toctree-wrapper", "api-index", "distribution-table", "cell_input"}
_NOT_PROSE = nodes.raw | nodes.Invisible | nodes.system_message | nodes.math_block


@dataclass(frozen=True)
class Passage:
    kind: str  # "section", "exercise" or "term"
    page: str
    anchor: str  # empty for the opening of a page
    heading: str
    text: str
    results: list[str]  # the titles of its theorems and labs
    stressed: list[str]  # its words in italics, or linked to the glossary

    @property
    def address(self) -> str:
        return f"{self.page}.html" + (f"#{self.anchor}" if self.anchor else "")


def passages(page: str, tree: nodes.document) -> Iterator[Passage]:
    for node in tree.findall(nodes.Element):
        if not _stands_alone(node):
            continue
        heading, *body = node.children
        if isinstance(heading, nodes.term):
            kind, anchor = "term", heading["ids"][0]
        else:
            kind = "section" if isinstance(node, nodes.section) else "exercise"
            anchor = "" if node.parent is tree else node["ids"][0]
        parts = [part for child in body for part in _parts(child)]
        results = [part for part in parts if _names_a_result(part)]
        stressed = [part for part in parts if _is_stressed(part)]
        text = " ".join(map(words, body))
        named = [[words(part) for part in each] for each in (results, stressed)]
        yield Passage(
            kind, page, anchor, words(heading).strip(), " ".join(text.split()), *named
        )


def _stands_alone(node: nodes.Element) -> bool:
    if isinstance(node, nodes.definition_list_item):
        return isinstance(node.parent.parent, addnodes.glossary)
    titled = bool(node.children) and isinstance(node[0], nodes.title)
    return titled and (isinstance(node, nodes.section) or "exercise" in node["classes"])


def _is_read(node: nodes.Node) -> bool:
    if not isinstance(node, nodes.Element) or isinstance(
        node, _NOT_PROSE | nodes.literal_block
    ):
        return False
    return not (_stands_alone(node) or _UNREAD.intersection(node["classes"]))


def _parts(node: nodes.Node) -> Iterator[nodes.Element]:
    if isinstance(node, nodes.Element) and _is_read(node):
        yield node
        for child in node.children:
            yield from _parts(child)


def _names_a_result(node: nodes.Element) -> bool:
    statement = isinstance(node, nodes.title) and "realtype" in node.parent
    return statement or "lab-title" in node["classes"]


def _is_stressed(node: nodes.Element) -> bool:
    return isinstance(node, nodes.emphasis) or "std-term" in node["classes"]


def words(node: nodes.Node) -> str:
    if isinstance(node, nodes.Text):
        return node.astext()
    if isinstance(node, nodes.math):
        return in_words(node)
    if isinstance(node, nodes.math_block):
        return " … "
    if not _is_read(node):
        return ""
    inside = "".join(map(words, node.children))
    return inside if isinstance(node, nodes.Inline) else f"{inside.strip()} "
