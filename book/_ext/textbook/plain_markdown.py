"""A resolved page as the Markdown that Jupyter and Colab show: without MyST."""

import re
from collections.abc import Iterable
from dataclasses import dataclass
from urllib.parse import urljoin, urlsplit

from docutils import nodes
from sphinx.util import logging

from textbook.boxes import Fold

_LOG = logging.getLogger(__name__)
_MARKUP = re.compile(r"[\\`*\[\]<|~]|(?<![^\W_])_|_(?![^\W_])|&(?=#?\w+;)")
_OPENS_A_BLOCK = re.compile(r"^(\d+(?=[.)]\s)|(?=[-+#]+\s|>))")


@dataclass(frozen=True)
class Writer:
    chapter: int | str | None
    numbers: dict[str, str]  # "2.1", by the id of a result, figure or equation
    address: str  # of the page on the published site, or empty

    def blocks(self, children: Iterable[nodes.Node]) -> str:
        return "\n\n".join(filter(None, map(self.block, children)))

    def block(self, node: nodes.Node) -> str:
        match node:
            # Raw HTML is a comment for the checks, or a lab's picture.
            case nodes.raw() | nodes.Invisible() | nodes.system_message():
                return ""
            case nodes.title():
                return self._heading(node)
            case nodes.paragraph():
                return self._paragraph(node)
            case nodes.math_block():
                return self._display(node)
            case nodes.literal_block():
                return _fenced(node.astext().rstrip(), node.get("language", "none"))
            case nodes.bullet_list() | nodes.enumerated_list():
                return self._list(node)
            case nodes.table():
                return self._table(node)
            case nodes.block_quote():
                return _quoted(self.blocks(node.children))
            case nodes.transition():
                return "---"
            case nodes.Element() if isinstance(node, nodes.Admonition | Fold):
                return self._box(node)
            case nodes.section() | nodes.container() | nodes.compound():
                return self.blocks(node.children)
            case nodes.Element() if node.tagname == "Block":  # a lab, or a step of one
                return self._lab(node)
        return _unknown(node)

    def line(self, parent: nodes.Element) -> str:
        return "".join(map(self._inline, parent.children)).strip()

    def number(self, node: nodes.Element) -> str:
        return next((self.numbers[id] for id in node["ids"] if id in self.numbers), "")

    def _inline(self, node: nodes.Node) -> str:
        match node:
            case nodes.Text():
                return escaped(node.astext())
            case nodes.math():
                return f"${_tex(node)}$"
            case nodes.math_block():
                return self._display(node)
            case nodes.literal():
                code = node.astext()
                return f"`` {code} ``" if "`" in code else f"`{code}`"
            case nodes.strong():
                return f"**{self.line(node)}**"
            case nodes.inline() if "lab-step" in node["classes"]:
                return f"**{self.line(node).replace('it.', 'it in the online book.')}**"
            case nodes.emphasis():
                return f"*{self.line(node)}*"
            case nodes.reference():
                return self._link(node)
            case nodes.raw() | nodes.target():
                return ""
            case nodes.inline():
                return "".join(map(self._inline, node.children))
        return _unknown(node)

    def _link(self, node: nodes.reference) -> str:
        # Within the page, the words are enough: the target is in this notebook.
        target = node.get("refuri", "#")
        address = "" if target.startswith("#") else urljoin(self.address, target)
        words = self.line(node)
        return f"[{words}](<{address}>)" if urlsplit(address).scheme else words

    def _heading(self, title: nodes.title) -> str:
        level, parent = 0, title.parent
        while isinstance(parent, nodes.section):
            level, parent = level + 1, parent.parent
        number = ""
        if self.chapter and level == 1:
            number = f"{self.chapter}. "
        elif self.chapter and level == 2:
            sections: list[nodes.Node] = [
                s for s in title.parent.parent if isinstance(s, nodes.section)
            ]
            number = f"{self.chapter}.{sections.index(title.parent) + 1}. "
        return f"{'#' * level} {number}{self.line(title)}"

    def _paragraph(self, node: nodes.paragraph) -> str:
        if "listing-module" in node["classes"]:
            return f"From `{node.astext()}`:"
        if "lab-title" in node["classes"]:
            return f"**{self.line(node)}**"
        return _OPENS_A_BLOCK.sub(r"\1\\", self.line(node))

    def _display(self, node: nodes.math_block) -> str:
        tag = rf" \tag{{{number}}}" if (number := self.number(node)) else ""
        return f"$${_tex(node)}{tag}$$"

    def _list(self, node: nodes.Element) -> str:
        items = []
        for position, item in enumerate(node.children, start=node.get("start", 1)):
            mark = "- " if isinstance(node, nodes.bullet_list) else f"{position}. "
            text = self.blocks(item.children)
            items.append(mark + re.sub(r"\n(?!\n)", "\n" + " " * len(mark), text))
        return ("\n\n" if "\n" in "".join(items) else "\n").join(items)

    def _table(self, node: nodes.table) -> str:
        head, *body = (
            [_without_bars(self.blocks(entry.children)) for entry in row.children]
            for row in node.findall(nodes.row)
        )
        rows = [head, ["---"] * len(head), *body]
        return "\n".join(f"| {' | '.join(row)} |" for row in rows)

    def _box(self, node: nodes.Element) -> str:
        content = list(node.children)
        title = node.get("summary", node.tagname.title())
        if isinstance(content[0], nodes.title):
            title = self.line(content[0])
            del content[0]
        if kind := node.get("realtype"):
            title = " ".join(filter(None, [kind.title(), self.number(node), title]))
        text = self.blocks(content)
        if title == "Proof":
            # The mark cannot share a line with a formula, a list or a table.
            ends_in_words = isinstance(content[-1], nodes.paragraph)
            return _led_by("*Proof.*", text) + (" ∎" if ends_in_words else "\n\n∎")
        if "lab-seen" in node["classes"]:
            return _led_by(f"**{title}.**", text)
        return _quoted(f"**{title}**\n\n{text}")

    def _lab(self, node: nodes.Element) -> str:
        text = self.blocks(node.children)
        if "lab" not in node["classes"]:
            return text
        link = f"\n\n[Open the lab](<{self.address}#{node['ids'][0]}>)"
        return _quoted(text + (link if self.address else ""))


def escaped(text: str) -> str:
    text = _MARKUP.sub(r"\\\g<0>", text.replace("\n", " "))
    # MathJax reads the page after the backslash is gone, but never pairs across a tag.
    return text.replace("$", r"<span>\$</span>")


def _tex(node: nodes.Element) -> str:
    """On one line, since Jupyter would take a quotation's > for part of the formula."""
    return re.sub(r"\s*\n\s*", " ", node.astext().strip())


def _without_bars(text: str) -> str:
    """A bar would end a table's cell, even in code or in a formula."""

    def replace(match: re.Match[str]) -> str:
        if match[0].startswith("`"):
            return match[0].replace("|", r"\|")
        return match[0].replace(r"\|", r"\Vert{}").replace("|", r"\vert{}")

    return re.sub(r"`[^`]+`|(?<!\\)\$[^$]+\$", replace, text)


def _fenced(code: str, language: str) -> str:
    fence = "`" * max([3, *(len(run) + 1 for run in re.findall("`+", code))])
    return f"{fence}{'' if language == 'none' else language}\n{code}\n{fence}"


def _quoted(text: str) -> str:
    return "\n".join(f"> {line}".rstrip() for line in text.split("\n"))


def _led_by(words: str, text: str) -> str:
    own_line = re.match(r"\$\$|- |\d+\. |\||```|>", text)
    return words + ("\n\n" if own_line else " ") + text


def _unknown(node: nodes.Node) -> str:
    _LOG.warning(
        "a downloaded notebook cannot show a %s: add a case to plain_markdown.py",
        type(node).__name__,
        location=node,
    )
    return node.astext()
