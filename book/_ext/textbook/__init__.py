"""The book's own Sphinx extension. docs/chapters.md says how a chapter uses it."""

from typing import Any

from sphinx.application import Sphinx

from textbook import (
    api,
    boxes,
    cells,
    citations,
    contents,
    data_sets,
    data_tables,
    distribution_tables,
    downloads,
    exercises,
    labs,
    launch,
    listings,
    numbering,
    progress,
    published,
    python,
    scripts,
    slide_tags,
)


def _drop_thebe(app: Sphinx, page: str, template: str, context: Any, tree: Any) -> None:
    """Jupyter Book adds these scripts twice, which is an error, and we use neither."""
    context["script_files"] = [
        script
        for script in context["script_files"]
        if "thebe" not in f"{script.filename}{script.attributes}".lower()
    ]


def setup(app: Sphinx) -> dict[str, Any]:
    for part in (
        api,
        boxes,
        cells,
        citations,
        contents,
        data_sets,
        data_tables,
        distribution_tables,
        downloads,
        exercises,
        labs,
        launch,
        listings,
        numbering,
        progress,
        published,
        python,
        scripts,
        slide_tags,
    ):
        part.setup(app)
    app.connect("html-page-context", _drop_thebe, priority=900)
    return {"parallel_read_safe": False}
