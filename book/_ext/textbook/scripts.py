"""Giving a page its scripts from _static/live, and data for them to read."""

import json
from pathlib import Path
from typing import Any

from docutils import nodes
from sphinx.application import Sphinx

from textbook.boxes import Block

# In the order in which they must load. A Block names those it needs in "scripts".
_SCRIPTS = """page store progress typed distributions calculator data runner editor
output cells exercises own-data install words search reading""".split()  # noqa: SIM905
_NEEDS = {
    "progress": ["store"],
    "calculator": ["typed", "distributions"],
    "editor": ["runner", "output"],
    "cells": ["store", "editor"],
    "exercises": ["progress", "calculator", "data", "editor"],
    "search": ["words"],
    "reading": ["words"],
    "own-data": ["runner", "output"],
}
_FOLDER = Path(__file__).parents[2] / "_static/live"


def as_json(value: Any) -> str:
    """JSON that can stand inside a script element."""
    return json.dumps(value, allow_nan=False).replace("<", r"\u003c")


def embedded(value: Any, kind: str) -> nodes.Element:
    text = f'<script type="application/json">{as_json(value)}</script>'
    return Block("", nodes.raw("", text, format="html"), classes=[kind, "online"])


def write_on_demand(site: str | Path, name: str, value: Any) -> None:
    """A file for `Book.load(name)`. It is a script, since a disk allows no fetch."""
    path = Path(site, "_static", f"{name}.js")
    path.parent.mkdir(parents=True, exist_ok=True)
    path.write_text(f"Book.deliver({as_json(value)});\n", encoding="utf-8")


def add_script(app: Sphinx, path: str) -> None:
    """The page is drawn only after it has run, so its controls push no text aside."""
    app.add_js_file(path, loading_method="defer", blocking="render")


def _use(app: Sphinx, wanted: set[str]) -> None:
    """Add these scripts, and those that they need, to the page being written."""
    for script in reversed(_SCRIPTS):
        if script in wanted:
            wanted = wanted | {"page", *_NEEDS.get(script, [])}
    app.add_css_file("live/live.css", priority=900)
    for script in filter(wanted.__contains__, _SCRIPTS):
        add_script(app, f"live/{script}.js")


def _add(app: Sphinx, page: str, template: str, context: Any, tree: Any) -> None:
    elements = tree.findall(nodes.Element) if tree else []
    wanted = {script for each in elements for script in each.get("scripts", [])}
    _use(app, wanted | {"reading", *["search"] * (page == "search")})
    context["before_paint"] = (_FOLDER / "before-paint.js").read_text(encoding="utf-8")
    guard = (_FOLDER / "refused-storage.js").read_text(encoding="utf-8")
    context["metatags"] = f"{context.get('metatags', '')}<script>{guard}</script>"


def setup(app: Sphinx) -> None:
    app.connect("html-page-context", _add)
