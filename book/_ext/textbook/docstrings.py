"""Signatures and docstrings as parts of a page.

Docstrings are plain text and not Markdown: in them `*` multiplies and `|` is a size.
"""

import inspect
import re
from collections.abc import Container, Iterable
from dataclasses import dataclass
from typing import Any

from docutils import nodes

from textbook.contents import joined

_CODE = re.compile(r'`([^`]+)`|("[^"]+")')
_ITEM = re.compile(r"(`\.?\w+`(?:, `\.?\w+`)*|\[[\w, ]+\]): (.+)")


@dataclass(frozen=True)
class Item:
    """A list item that explains an `argument`, an `.attribute` or a [column]."""

    kind: str
    names: tuple[str, ...]
    words: str
    columns: tuple["Item", ...]  # set in beneath it, if it is a table


def items(thing: Any) -> list[Item]:
    """All that a docstring's lists explain."""
    return [item for block in _blocks(thing) for item in _items(block)]


def signature(name: str, function: Any) -> str:
    """The call with its defaults, as a reader would type it."""
    whole = inspect.signature(function)
    shown = [
        parameter.replace(annotation=parameter.empty)
        for parameter in whole.parameters.values()
        if parameter.name != "self"
    ]
    text = str(whole.replace(parameters=shown, return_annotation=whole.empty))
    text = re.sub(r"\d\.\d{8,}", lambda long: f"{float(long[0]):.4g}", text)
    return name + text.replace("'", '"')


def rendered(thing: Any, linked: Container[str] = ()) -> list[nodes.Element]:
    """Paragraphs, lists and examples. A `name` in `linked` leads to its entry."""
    parts: list[nodes.Element] = []
    for block in _blocks(thing):
        if block.startswith(">>>"):
            parts.append(nodes.literal_block(block, block, language="pycon"))
        elif found := _items(block):
            parts += [caption(_heading(found[0].kind, thing)), meanings(found, linked)]
        elif block and not block.startswith("Taught in "):  # the entry says that
            parts.append(_paragraph(block, linked))
    return parts


def meanings(found: Iterable[Item], linked: Container[str]) -> nodes.Element:
    """Names on the left, and what they mean on the right."""
    table = nodes.definition_list(classes=["api-members"])
    for item in found:
        dot = "." * (item.kind == "attribute")
        names = joined(nodes.literal("", dot + name) for name in item.names)
        meaning = nodes.definition("", _paragraph(_sentence(item.words), linked))
        if item.columns:
            meaning += [caption("Columns"), meanings(item.columns, linked)]
        table += nodes.definition_list_item("", nodes.term("", "", *names), meaning)
    return table


def caption(text: str) -> nodes.Element:
    return nodes.paragraph("", text, classes=["api-caption"])


def entry_link(name: str, text: str) -> nodes.Element:
    return nodes.reference("", "", nodes.literal("", text), refid=name)


def _blocks(thing: Any) -> list[str]:
    return re.split(r"\n{2,}", inspect.getdoc(thing) or "")


def _items(block: str) -> list[Item]:
    if not block.startswith("- "):
        return []
    return [_item(*text.split("\n  - ")) for text in block[2:].split("\n- ")]


def _item(text: str, *columns: str) -> Item:
    if not (match := _ITEM.fullmatch(" ".join(text.split()))):
        raise ValueError(f"a list item must be `name`, `.name` or [name]: {text}")
    names, words = match.groups()
    kind = "column" if names[0] == "[" else "attribute" if "." in names else "argument"
    each = tuple(re.findall(r"\w+", names))
    return Item(kind, each, words, tuple(map(_item, columns)))


def _heading(kind: str, thing: Any) -> str:
    if not inspect.isfunction(thing) or kind == "argument":
        return f"{kind.capitalize()}s"
    if kind == "attribute":
        return "The result adds"
    series = getattr(inspect.signature(thing).return_annotation, "__name__", "")
    return "Entries" if series == "Series" else "Columns"


def _sentence(words: str) -> str:
    """With a capital, like the docstrings beside it, unless it starts with a symbol."""
    plain = re.match(r"(a|[a-z]{2,})[ ,']", words)
    return words[0].upper() + words[1:] if plain else words


def _paragraph(text: str, linked: Container[str]) -> nodes.Element:
    words = _inline(" ".join(text.split()), linked)
    # Curling would spoil the primes of X'X.
    return nodes.paragraph("", "", *words, support_smartquotes=False)


def _inline(text: str, linked: Container[str]) -> list[nodes.Node]:
    pieces: list[nodes.Node] = []
    start = 0
    for match in _CODE.finditer(text):
        code = match[1] or match[2]
        pieces.append(nodes.Text(text[start : match.start()]))
        if (name := f"lt.{code.removeprefix('lt.')}") in linked:
            pieces.append(entry_link(name, code))
        else:
            pieces.append(nodes.literal("", code))
        start = match.end()
    return [*pieces, nodes.Text(text[start:])]
