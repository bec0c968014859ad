"""Tell a notebook's page what its cells hold, so that the reader can run them."""

from typing import Any

import nbformat
from docutils import nodes
from sphinx.application import Sphinx

from textbook.scripts import as_json


def _code_cells(tree: nodes.document) -> list[nodes.Element]:
    elements = tree.findall(nodes.Element)
    return [each for each in elements if each.get("nb_element") == "cell_code"]


def _ask_for_the_script(app: Sphinx, tree: nodes.document) -> None:
    for cell in _code_cells(tree):
        cell["scripts"] = ["cells"]


def _describe(app: Sphinx, page: str, template: str, context: Any, tree: Any) -> None:
    if context.get("page_source_suffix") != ".ipynb":
        return
    shown = {
        cell["cell_index"]
        for cell in _code_cells(tree)
        if any(
            "cell_input" in part["classes"] for part in cell.findall(nodes.container)
        )
    }
    notebook = nbformat.read(app.env.doc2path(page), as_version=4)
    cells = [
        {
            "id": cell.get("id", str(index)),
            "source": cell.source,
            "shown": index in shown,
        }
        for index, cell in enumerate(notebook.cells)
        if cell.cell_type == "code"
    ]
    body = as_json({"page": page, "cells": cells})
    app.add_js_file(None, body=body, type="application/json", id="book-cells")


def setup(app: Sphinx) -> None:
    app.connect("doctree-read", _ask_for_the_script)
    app.connect("html-page-context", _describe)
