"""Each id once on a page, so that a link to a theorem lands on the theorem."""

from typing import Any

from docutils import nodes
from sphinx.application import Sphinx
from sphinx.transforms import SphinxTransform


class _SetSectionsApart(SphinxTransform):
    default_priority = 20  # before anything has noted a section's id

    def apply(self, **_: Any) -> None:
        elements = list(self.document.findall(nodes.Element))
        sections = [each for each in elements if isinstance(each, nodes.section)]
        labels = {id for each in elements if "realtype" in each for id in each["ids"]}
        for section in sections:
            for shared in labels.intersection(section["ids"]):
                own = f"section-{shared}"
                section["ids"][section["ids"].index(shared)] = own
                self.document.ids[own] = section
                names = self.document.nameids
                names.update({name: own for name in names if names[name] == shared})


def _unname_statements(app: Sphinx, tree: nodes.document, docname: str) -> None:
    """sphinx-proof gives the body of every statement the same id."""
    bodies = [s for s in tree.findall(nodes.section) if s["ids"] == ["proof-content"]]
    for body in bodies[1:]:
        body["ids"] = []


def setup(app: Sphinx) -> None:
    app.add_transform(_SetSectionsApart)
    app.connect("doctree-resolved", _unname_statements)
