"""The `progress` directive: each chapter's exercises, for the page to tick off."""

from docutils import nodes
from sphinx.application import Sphinx
from sphinx.util.docutils import SphinxDirective

import linreg_teach as lt
from textbook.boxes import Block
from textbook.contents import link
from textbook.numbering import chapter_of
from textbook.scripts import embedded


class Progress(SphinxDirective):
    def run(self) -> list[nodes.Node]:
        bank = lt.exercises()
        pages = {chapter_of(page): page for page in self.env.found_docs}
        chapters = []
        for chapter, exercises in bank.groupby("chapter", sort=False):
            if page := pages.get(chapter):  # type: ignore[arg-type]
                title = link("doc", f"/{page}", nodes.Text(""))
                title["refexplicit"] = False
                heading = nodes.paragraph("", f"{chapter}. ", title)
                listed = embedded(list(exercises["title"].items()), "progress-ids")
                chapters.append(
                    Block("", heading, listed, classes=["progress-chapter"])
                )
        classes = ["progress-book", "online"]
        return [Block("", *chapters, classes=classes, scripts=["progress"])]


def setup(app: Sphinx) -> None:
    app.add_directive("progress", Progress)
