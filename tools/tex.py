"""Check a page's formulas with KaTeX, without building the site."""

import json
import re

from py_mini_racer import MiniRacer

from tools import myst
from tools.page import ROOT, Page

Formula = tuple[str, bool]  # the TeX, and whether it is displayed

_PARSE = """
formulas => JSON.stringify(formulas.map(([tex, displayMode]) => {
  // A bare % silently swallows the rest of a formula.
  const strict = code => code === "commentAtEnd" ? "error" : "ignore";
  try { katex.renderToString(tex, {displayMode, strict}); return ""; }
  catch (error) { return error.rawMessage || error.message; }
}))
"""
# KaTeX knows these, but MathJax, which draws a download in Jupyter, does not.
_KATEX_ONLY = re.compile(
    r"\\(?:bm|argmin|argmax|plim|R|N|Z|Reals|degree|emph|coloneqq|eqqcolon"
    r"|math[clr]lap|widecheck|llbracket|rrbracket)(?![A-Za-z])"
)
_CODE_OR_MATH = re.compile(
    r"""
      \{math\} `(?P<role>[^`]+)`
    | (?P<ticks>`+) .+? (?P=ticks)
    | (?P<bare> \\begin\{[\w*]+\} )
    | \\.
    | \$\$ (?P<display>.+?) \$\$
    | \$ (?P<inline> (?:\\.|(?!\n\s*\n)[^$\\])+ ) \$
    | (?P<stray>\$)
    """,
    re.VERBOSE | re.MULTILINE | re.DOTALL,
)


def check_tex(page: Page) -> list[str]:
    messages = []
    formulas = []
    for cell in page:
        text = myst.text(cell.markdown)
        for match in _CODE_OR_MATH.finditer(text):
            if tex := match["display"]:
                formulas.append((cell.name, (tex, True)))
            elif tex := match["inline"] or match["role"]:
                formulas.append((cell.name, (tex, False)))
            elif match["bare"]:
                messages.append(f"{cell.name}: {match['bare']} is not inside $$")
            elif match["stray"]:
                messages.append(f"{cell.name}: {stray_dollar(text, match.start())}")
    return messages + tex_faults(formulas)


def tex_faults(formulas: list[tuple[str, Formula]]) -> list[str]:
    """A message for each bad formula, given (place, formula) pairs."""
    if not formulas:
        return []
    katex = ROOT / "book/_static/katex/katex.min.js"
    with MiniRacer() as engine:
        engine.eval(katex.read_text(encoding="utf-8"))
        batch = json.dumps([formula for _, formula in formulas])
        errors = json.loads(str(engine.eval(f"({_PARSE})({batch})")))
    messages = []
    for (place, (tex, _)), error in zip(formulas, errors, strict=True):
        if macro := _KATEX_ONLY.search(tex):
            error = error or f"MathJax has no {macro[0]}"
        if error:
            excerpt = " ".join(tex.split())[:120]
            messages.append(f"{place}: bad TeX ({error}) in {excerpt}")
    return messages


def stray_dollar(text: str, position: int) -> str:
    context = " ".join(text[max(position - 30, 0) : position + 30].split())
    return f"unpaired $ in '{context}'"
