"""The `source` directive: the package's own code, included by name."""

import inspect
import pkgutil
import re
import textwrap
from typing import Any, cast

from docutils import nodes
from sphinx.application import Sphinx
from sphinx.domains.std import StandardDomain
from sphinx.util.docutils import SphinxDirective

_LINES = r'(?:\n +(?!""")\S.*)'
_DERIVATION = re.compile(rf"\n{_LINES}+\n\n +(?:Proved|Explained) in .*{_LINES}*")


def listed(thing: Any) -> str:
    """The code, less a docstring's derivation and pointers: the page has the proof.

    The decorator that accepts an argument's older name is left out too.
    """
    code = textwrap.dedent(inspect.getsource(thing))
    code = re.sub(r"@limit_formerly.*\n", "", _DERIVATION.sub("", code))
    return re.sub(r'^( *""".+)\n *"""$', r'\1"""', code, flags=re.MULTILINE)


class Source(SphinxDirective):
    required_arguments = 1

    def run(self) -> list[nodes.Node]:
        name = self.arguments[0]
        try:
            found = pkgutil.resolve_name(name)
            code = listed(found)
        except (ImportError, AttributeError, TypeError, ValueError) as error:
            raise self.error(f"there is no source for {name}: {error}") from error
        module = getattr(found, "__module__", name)
        caption = nodes.paragraph("", module, classes=["listing-module"])
        block = nodes.literal_block(code, code, language="python")
        listing = nodes.container("", caption, block, classes=["listing"], ids=[name])
        labels = cast(StandardDomain, self.env.get_domain("std"))
        labels.note_hyperlink_target(name, self.env.docname, name, name)
        return [listing]


def setup(app: Sphinx) -> None:
    app.add_directive("source", Source)
