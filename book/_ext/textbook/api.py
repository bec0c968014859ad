"""The directives that write the reference to the package from the package itself."""

import inspect
import re
from collections.abc import Container
from typing import Any

from docutils import nodes
from sphinx.application import Sphinx
from sphinx.environment import BuildEnvironment
from sphinx.util.docutils import SphinxDirective

import linreg_teach as lt
from textbook import names, pointers, source_pages
from textbook.contents import Page, joined, link, page_link, pages_of
from textbook.docstrings import (
    caption,
    entry_link,
    items,
    meanings,
    rendered,
    signature,
)
from textbook.source_pages import source_link

_PLAIN_RESULTS = {"DataFrame", "Series", "Axes", "Figure", "float"}


class Api(SphinxDirective):
    """The entries of one group, in the order of the pages that teach them."""

    required_arguments = 1

    def run(self) -> list[nodes.Node]:
        pages = pages_of(self.env)
        things = names.public()
        homes = {}
        for name in things:
            if (page := names.home(name, pages)) is None:
                raise self.error(
                    f"{name} names no page that teaches it: see docs/code.md"
                )
            if names.group(name, page) == self.arguments[0]:
                homes[name] = page
        order = sorted(
            (name for name in homes if callable(things[name])),
            key=lambda name: (pages.index(homes[name]), inspect.isclass(things[name])),
        )
        colours = {name: things[name] for name in homes if name not in order}
        entries, listed = [], _listed(pages)
        for name in order:
            entries.append(_entry(self.env, name, things[name], homes[name], listed))
            entries += [
                _entry(self.env, f"lt.{kind.__name__}", kind, homes[name], listed)
                for kind in names.brought_by(name)
            ]
        return [*_colours(colours), *entries]


class ApiArguments(SphinxDirective):
    """The arguments that the package's own docstring explains for every function."""

    def run(self) -> list[nodes.Node]:
        table = meanings(items(lt), names.public())
        for name in [each for term in table.findall(nodes.term) for each in term]:
            if isinstance(name, nodes.literal):
                name["ids"] = [f"argument-{name.astext()}"]
        return [table]


class ApiIndex(SphinxDirective):
    """Every public name, in alphabetical order."""

    def run(self) -> list[nodes.Node]:
        order = sorted(names.public(), key=lambda name: (name.count("."), name.lower()))
        links = [entry_link(name, name.removeprefix("lt.")) for name in order]
        return [nodes.paragraph("", "", *joined(links, " "), classes=["api-index"])]


class TeachingFunctions(SphinxDirective):
    """A line for each module, with a link for each function that a page lists."""

    def run(self) -> list[nodes.Node]:
        listed = _listed(pages_of(self.env))
        index = nodes.definition_list(classes=["api-modules"])
        for each in pointers.modules():
            module = each.__name__
            full = {f"{module}.{name}": name for name in pointers.defined_in(each)}
            term = nodes.term("", module.split(".", 1)[1])
            if pages := dict.fromkeys(listed[name] for name in full if name in listed):
                links = joined(map(page_link, pages))
                term += nodes.inline("", " ", *links, classes=["api-pages"])
            # A page that has this list and no entries brings no pages of source.
            if source_pages.any_linked(self.env):
                source = source_link(self.env, module)
                term += nodes.inline("", "", source, classes=["api-pages"])
            functions = [
                link("ref", name, nodes.Text(short))
                if name in listed
                else nodes.Text(short)
                for name, short in full.items()
            ]
            line = nodes.definition("", nodes.paragraph("", "", *joined(functions)))
            index += nodes.definition_list_item("", term, line)
        return [index]


def _listed(pages: list[Page]) -> dict[str, Page]:
    """The page that prints each function of the mathematics, if one does."""
    return {
        name: page
        for page in pages
        for name in re.findall(r"\{source\} (\S+)", page.text)
    }


def _mathematics(thing: Any, listed: Container[str]) -> list[nodes.Node]:
    """A call's functions, each linked to the place where a chapter prints it."""
    if not (said := pointers.lesson(thing)) or not said.functions:
        return []
    shown = {name: nodes.literal("", name.split(".", 3)[3]) for name in said.functions}
    links = [link("ref", n, text) if n in listed else text for n, text in shown.items()]
    return [nodes.Text(" Mathematics: "), *joined(links), nodes.Text(".")]


def _entry(
    env: BuildEnvironment, name: str, thing: Any, page: Page, listed: Container[str]
) -> nodes.Element:
    title = name if name in names.public() else thing.__name__
    entry = nodes.section("", nodes.title("", title), ids=[name], classes=["api-entry"])
    known = {*names.public(), *(f"lt.{k.__name__}" for k in names.unexported(thing))}
    about = nodes.paragraph(classes=["api-about"])
    if inspect.isclass(thing):
        # What an exported base class brings is in that class's own entry.
        inherited = thing.__base__ in names.public().values()
        members = {} if inherited else names.members(thing)
        own, calls = _attribute_names(thing), list(members.values())
    else:
        call = signature(name, thing)
        entry += nodes.literal_block(call, call, language="python", classes=["call"])
        members, own, calls = {}, set(inspect.signature(thing).parameters), [thing]
        result = names.returned(thing)
        kind = getattr(result, "__name__", "")
        if f"lt.{kind}" in known:
            returns = entry_link(f"lt.{kind}", kind)
            about += [nodes.Text("Returns "), returns, nodes.Text(". ")]
            own |= _attribute_names(result)
        elif kind in _PLAIN_RESULTS:
            about += [nodes.Text("Returns "), nodes.literal("", kind), nodes.Text(". ")]
    about += [nodes.Text("Taught in "), page_link(page), nodes.Text(".")]
    about += _mathematics(thing, listed)
    about += source_link(env, thing.__module__, thing.__name__)
    # In the entry for `lp`, `power` is its argument and not the function of that name.
    linked = known - {name} - {f"lt.{each}" for each in own}
    entry += [about, *_shared(calls), *rendered(thing, linked)]
    if members:
        _add_members(entry, members, linked)
    return entry


def _attribute_names(kind: type) -> set[str]:
    return {*names.members(kind), *(n for item in items(kind) for n in item.names)}


def _shared(calls: list[Any]) -> list[nodes.Element]:
    """A link for each argument that a function leaves to the package's docstring."""
    shared = {name for item in items(lt) for name in item.names}
    left = dict.fromkeys(
        name
        for call in filter(inspect.isfunction, calls)
        for name in inspect.signature(call).parameters
        if name in shared
        and not any(i.kind == "argument" and name in i.names for i in items(call))
    )
    links = joined(entry_link(f"argument-{name}", name) for name in left)
    line = nodes.paragraph("", "Arguments that recur: ", *links, classes=["api-about"])
    return [line] if left else []


def _add_members(
    entry: nodes.Element, members: dict[str, Any], linked: set[str]
) -> None:
    """Properties and methods go on from the fields: to a reader they are one list."""
    if isinstance(last := entry[-1], nodes.definition_list):
        table: nodes.Element = last
    else:
        table = meanings([], linked)
        entry += [caption("Attributes"), table]
    for name, member in members.items():
        text = signature(name, member) if inspect.isfunction(member) else name
        term = nodes.term("", "", nodes.literal("", f".{text}"))
        meaning = nodes.definition("", *rendered(member, linked))
        table += nodes.definition_list_item("", term, meaning)


def _colours(colours: dict[str, str]) -> list[nodes.Element]:
    if not colours:
        return []
    items = [
        nodes.inline("", "", nodes.literal("", name), nodes.Text(f" {hue}"), ids=[name])
        for name, hue in colours.items()
    ]
    start = "The book's colours are "
    return [nodes.paragraph("", start, *joined(items), nodes.Text("."))]


def setup(app: Sphinx) -> None:
    app.add_directive("api", Api)
    app.add_directive("api-arguments", ApiArguments)
    app.add_directive("api-index", ApiIndex)
    app.add_directive("teaching-functions", TeachingFunctions)
    source_pages.setup(app)
