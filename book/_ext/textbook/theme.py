"""What every page gets beyond the theme: a footer that is of use, and less to load."""

import re
from pathlib import Path
from typing import Any
from urllib.parse import urlencode

from sphinx.application import Sphinx
from sphinx.config import Config
from sphinx.errors import ExtensionError

# Jupyter Book adds these to every page. The book uses none, and some fail.
_UNUSED = re.compile("thebe|toggle(button|Hint|Open)|design|sphinx_highlight")
_TAB_STOP = "e.tabIndex=e.scrollWidth>e.clientWidth||e.scrollHeight>e.clientHeight?0:-1"
_REMOVED = "/* see reading.js */"


def _add_templates(app: Sphinx, config: Config) -> None:
    own = str(Path(__file__).parents[1] / "templates")
    config.templates_path = [own, *config.templates_path]


def _drop_unused(
    app: Sphinx, page: str, template: str, context: Any, tree: Any
) -> None:
    for kind in "script_files", "css_files":
        context[kind] = [
            file
            for file in context[kind]
            if file.attributes.get("type") == "application/json"
            or not _UNUSED.search(f"{file.filename}{file.attributes}")
        ]


def _offer_a_report(
    app: Sphinx, page: str, template: str, context: Any, tree: Any
) -> None:
    if repository := app.config.repository_address:
        body = f"Page: {page}.html\n\nWhere on the page:\n\nWhat is wrong:\n"
        query = urlencode({"title": f"Error in {page}", "body": body}).replace(
            "&", "&amp;"
        )
        address = f"{repository}/issues/new?{query}"
        link = f'<a href="{address}">Report an error on this page</a>'
        context["theme_extra_footer"] = f"{context['theme_extra_footer']} {link}"


def _leave_tab_stops(app: Sphinx, failure: Exception | None) -> None:
    """The theme lays out the whole page again for each one. reading.js sets them."""
    if not failure:
        script = Path(app.outdir, "_static/scripts/pydata-sphinx-theme.js")
        text = script.read_text(encoding="utf-8").replace(_TAB_STOP, _REMOVED)
        if _REMOVED not in text:
            raise ExtensionError(
                "the theme's script has changed: see textbook/theme.py"
            )
        script.write_text(text, encoding="utf-8")


def setup(app: Sphinx) -> None:
    app.connect("config-inited", _add_templates)
    app.connect("html-page-context", _drop_unused, priority=900)
    app.connect("html-page-context", _offer_a_report)
    app.connect("build-finished", _leave_tab_stops)
