"""The package's code as pages of the site, for the links of the API page.

There is a page for each subpackage, and not for each file as with sphinx.ext.viewcode.
The theme is slow to write a page, and a call's mathematics is then on its own page.
"""

import ast
import importlib
import re
from collections.abc import Iterator
from pathlib import Path
from typing import Any, cast

from docutils import nodes
from sphinx.application import Sphinx
from sphinx.builders.html import StandaloneHTMLBuilder
from sphinx.environment import BuildEnvironment
from sphinx.util.osutil import relative_uri

# Names, brackets and operators need no colour, and are most of the markup.
_PLAIN = re.compile(r'<span class="[npow]">([^<]*)</span>')


def source_link(env: BuildEnvironment, module: str, name: str = "") -> nodes.Element:
    """A link to a module, or to a definition in it. It has that page written."""
    package = module.rpartition(".")[0]
    # Sphinx keeps this between builds, and forgets it when the page is read again.
    env.metadata[env.docname].setdefault("source_pages", set()).add(package)
    page = relative_uri(env.docname, f"{_page_name(package)}.html")
    anchor = f"{module}.{name}" if name else module
    link = nodes.reference("", "Source", refuri=f"{page}#{anchor}", internal=True)
    return nodes.inline("", "", nodes.Text(" "), link, classes=["online"])


def any_linked(env: BuildEnvironment) -> bool:
    """Whether the page being read has linked to source so far."""
    return "source_pages" in env.metadata[env.docname]


def _page_name(package: str) -> str:
    return f"_modules/{package.replace('.', '/')}"


def _pages(app: Sphinx) -> Iterator[tuple[str, dict[str, Any], str]]:
    wanted = {
        package: docname
        for docname, facts in sorted(app.env.metadata.items())
        for package in facts.get("source_pages", ())
    }
    builder = cast(StandaloneHTMLBuilder, app.builder)
    for package, docname in sorted(wanted.items()):
        page, title = _page_name(package), f"The code of {package}"
        back = builder.get_relative_uri(page, docname)
        body = _body(builder, package, title, back)
        yield page, {"title": title, "body": body}, "page.html"


def _body(builder: StandaloneHTMLBuilder, package: str, title: str, back: str) -> str:
    folder = Path(importlib.import_module(package).__path__[0])
    paths = sorted(folder.glob("*.py"), key=lambda path: (path.name[0] == "_", path))
    files = {f"{package}.{path.stem}": path for path in paths}
    index = " ".join(f'<a href="#{id}">{path.name}</a>' for id, path in files.items())
    sections = "".join(
        f'<section id="{id}"><h2>{path.name}</h2>'
        f"{_listing(builder, id, path)}</section>"
        for id, path in files.items()
    )
    return (
        f'<section class="api-source"><h1>{title}</h1>'
        f'<p><a href="{back}">The package, name by name</a> says how to call it. '
        "A file whose name starts with an underscore may change in a later release.</p>"
        f'<p class="api-index">{index}</p>{sections}</section>'
    )


def _listing(builder: StandaloneHTMLBuilder, module: str, path: Path) -> str:
    """The whole file, with an anchor at each of its functions and classes."""
    code = path.read_text(encoding="utf-8")
    html = _PLAIN.sub(r"\1", builder.highlighter.highlight_block(code, "python"))
    opening, pre, rest = html.partition("<pre>")
    lines = rest.split("\n")
    starts = {
        node.name: min(each.lineno for each in [node, *node.decorator_list]) - 1
        for node in ast.parse(code).body
        if isinstance(node, ast.FunctionDef | ast.ClassDef)
    }
    for name, line in starts.items():
        lines[line] = f'<span id="{module}.{name}">{lines[line]}</span>'
    return opening + pre + "\n".join(lines)


def setup(app: Sphinx) -> None:
    app.connect("html-collect-pages", _pages)
