"""The book's own Sphinx extension. docs/chapters.md says how a chapter uses it."""

from typing import Any

from sphinx.application import Sphinx

from textbook import (
    anchors,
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
    icons,
    labs,
    launch,
    listings,
    mathematics,
    numbering,
    progress,
    published,
    python,
    scripts,
    search,
    slide_tags,
    theme,
)


def setup(app: Sphinx) -> dict[str, Any]:
    for part in (
        anchors,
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
        icons,
        labs,
        launch,
        listings,
        mathematics,
        numbering,
        progress,
        published,
        python,
        scripts,
        search,
        slide_tags,
        theme,
    ):
        part.setup(app)
    return {"parallel_read_safe": False}
