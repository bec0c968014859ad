"""Formulas, typeset by KaTeX during the build, with MathML for screen readers."""

import base64
import re
from functools import cache
from html import unescape
from pathlib import Path
from typing import Any

from docutils import nodes
from py_mini_racer import MiniRacer
from sphinx.application import Sphinx
from sphinx.util import logging
from sphinx.util.math import get_node_equation_number

_LOG = logging.getLogger(__name__)
_KATEX = Path(__file__).parents[2] / "_static/katex"
_RENDER = """function render(tex, displayMode) {
  try { return katex.renderToString(tex, {displayMode, strict: "ignore"}); }
  catch (error) { return error.message; }
}"""
# The fonts that before-paint.js loads. Arriving late, they would move the text.
_FIRST_FONTS = re.compile(
    r"fonts/KaTeX_((Main|AMS|Caligraphic|Size\d)-Regular|Main-Bold|Math-Italic)\.woff2"
)
_POWERS = {"2": "²", "3": "³", "⊤": "′"}
_engines: list[MiniRacer] = []


@cache
def _render(tex: str, display: bool) -> str:
    """HTML, or else KaTeX's complaint."""
    if not _engines:
        _engines.append(MiniRacer())
        _engines[0].eval((_KATEX / "katex.min.js").read_text("utf-8") + _RENDER)
    return str(_engines[0].call("render", tex, display))


def _typeset(node: nodes.Element) -> str:
    html = _render(node.astext(), isinstance(node, nodes.math_block))
    if html.startswith("<"):
        return html
    _LOG.warning("bad TeX: %s", html, location=node)
    return ""


def in_words(formula: nodes.Element) -> str:
    """As near as plain text comes: R² for R^2, and βj for \\beta_j."""
    mathml = _render(formula.astext(), isinstance(formula, nodes.math_block))
    mathml = re.sub(r"<annotation.*", "", mathml, flags=re.DOTALL)
    for power, raised in _POWERS.items():
        mathml = re.sub(
            rf"{power}(?=</m[nio]></ms(ub)?sup>|</m[nio]></msup>)", raised, mathml
        )
    mathml = re.sub(r"<mfrac>.*</mfrac>|<mtable.*</mtable>", " … ", mathml)
    mathml = re.sub(r"<mo>([=<>≤≥≠≈+]|&[lg]t;)</mo>", r" \1 ", mathml)
    return unescape(re.sub(r"<[^>]*>|[\u2062-\u2064]", "", mathml)).replace(
        "\u2061", " "
    )


def _inline(writer: Any, node: nodes.math) -> None:
    start = writer.starttag(node, "span", "", CLASS="math notranslate")
    writer.body.append(f"{start}{_typeset(node)}</span>")
    raise nodes.SkipNode


def _displayed(writer: Any, node: nodes.math_block) -> None:
    writer.body.append(writer.starttag(node, "div", CLASS="math notranslate"))
    if node.get("number"):
        writer.body.append(
            f'<span class="eqno">({get_node_equation_number(writer, node)})'
        )
        writer.add_permalink_ref(node, "Link to this equation")
        writer.body.append("</span>")
    writer.body.append(f"{_typeset(node)}</div>\n")
    raise nodes.SkipNode


def _finish(app: Sphinx, failure: Exception | None) -> None:
    while _engines:
        _engines.pop().close()
    if failure:
        return

    def inlined(font: re.Match[str]) -> str:
        content = base64.b64encode((_KATEX / font[0]).read_bytes()).decode()
        return f"data:font/woff2;base64,{content}"

    sheet = Path(app.outdir, "_static/katex/katex.min.css")
    sheet.write_text(_FIRST_FONTS.sub(inlined, sheet.read_text("utf-8")), "utf-8")


def setup(app: Sphinx) -> None:
    app.add_html_math_renderer("katex", (_inline, None), (_displayed, None))
    app.add_css_file("katex/katex.min.css")
    app.connect("build-finished", _finish)
