"""Titled boxes that may fold away, and the proof directive, which is one of them."""

from typing import Any, ClassVar

from docutils import nodes
from docutils.parsers.rst import directives
from sphinx.application import Sphinx
from sphinx.util.docutils import SphinxDirective


class Block(nodes.General, nodes.Element):
    """A plain div. The theme restyles docutils' own container."""


class Fold(nodes.General, nodes.Element):
    """HTML's own details element, which needs no script and works by keyboard."""


def box(title: str, classes: list[str], folded: bool = False) -> nodes.Element:
    if folded:
        return Fold(summary=title, classes=["admonition", *classes])
    return nodes.admonition("", nodes.title("", title), classes=classes)


class Proof(SphinxDirective):
    """Replaces sphinx-proof's, which has no title and so cannot fold."""

    has_content = True
    option_spec: ClassVar[dict[str, Any]] = {"class": directives.class_option}

    def run(self) -> list[nodes.Node]:
        self.assert_has_content()
        proof = box("Proof", ["proof"], "dropdown" in self.options.get("class", []))
        self.state.nested_parse(self.content, self.content_offset, proof)
        return [proof]


def _open(writer: Any, node: Fold) -> None:
    summary = f"<summary>{writer.encode(node['summary'])}</summary>"
    writer.body.append(writer.starttag(node, "details") + summary)


def _close(writer: Any, node: Fold) -> None:
    writer.body.append("</details>")


def _open_block(writer: Any, node: Block) -> None:
    writer.body.append(writer.starttag(node, "div"))


def _close_block(writer: Any, node: Block) -> None:
    writer.body.append("</div>")


def setup(app: Sphinx) -> None:
    app.setup_extension("sphinx_proof")
    app.add_node(Block, html=(_open_block, _close_block))
    app.add_node(Fold, html=(_open, _close))
    app.add_directive_to_domain("prf", "proof", Proof, override=True)
