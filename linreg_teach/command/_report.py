"""A fit as one HTML page that needs no other file, no script and no network."""

import base64
import io
import re
import warnings
from collections.abc import Callable, Sequence
from dataclasses import replace
from functools import partial
from html import escape
from importlib.metadata import version

import matplotlib.style
import pandas as pd
from matplotlib.figure import Figure

from linreg_teach import plots
from linreg_teach._calls.diagnostics.influence import influence_table
from linreg_teach._calls.inference.anova import anova
from linreg_teach._calls.inference.confint import confint
from linreg_teach._display import Report, Table, number
from linreg_teach._display.report import Paragraphs
from linreg_teach._errors import RegressionWarning, counted
from linreg_teach._model.fit import Fit

_STYLE = """
:root { color-scheme: light dark; --ink: #1d2329; --soft: #56616b; --page: #fff;
  --rule: #d9dee3; --tint: #f2f6f9; --accent: #0072b2 }
@media screen and (prefers-color-scheme: dark) { :root { --ink: #e4e8ec;
  --soft: #a5b0ba; --page: #15191d; --rule: #39424a; --tint: #1f262c;
  --accent: #56b4e9 } }
body { max-width: 52rem; margin: 0 auto; padding: 2rem 1.25rem; color: var(--ink);
  background: var(--page); font: 1rem/1.55 system-ui, sans-serif;
  overflow-wrap: break-word }
header { border-bottom: 3px solid var(--accent) }
header p, figcaption, footer, .guide { color: var(--soft) }
h1 { margin: 0 0 1rem; font: 600 1.6rem/1.3 ui-monospace, Consolas, monospace }
h2 { margin: 2.4rem 0 .5rem; font-size: 1.2rem; color: var(--accent);
  break-after: avoid }
.table { overflow-x: auto }
table { border-collapse: collapse; border: solid var(--ink); border-width: 1.5px 0;
  font-variant-numeric: tabular-nums }
th, td { padding: .3rem .8rem; border: 0; text-align: right; white-space: nowrap }
th { font-weight: 600 }
thead tr { border-bottom: 1px solid var(--ink) }
tbody th { text-align: left; font-weight: 400 }
tbody tr:nth-child(even), .finding { background: var(--tint) }
.finding { margin: .8rem 0; padding: .4rem 1rem; break-inside: avoid }
.finding p { margin: .4rem 0 }
.finding p:first-child { font-weight: 600 }
.note { padding-left: .8rem; border-left: 3px solid #e69f00 }
.plots { display: grid; gap: 1.5rem;
  grid-template-columns: repeat(auto-fit, minmax(min(20rem, 100%), 1fr)) }
figure { margin: 0; break-inside: avoid }
img { width: 100%; border-radius: 4px }
figcaption, footer { font-size: .875rem }
footer { margin-top: 2.5rem; padding-top: .6rem; border-top: 1px solid var(--rule) }
@media (max-width: 30rem) { th, td { padding: .3rem .4rem; font-size: .875rem } }
"""
_HEADINGS = {
    "estimate": "Estimate",
    "se": "Std. error",
    "p_value": "p-value",
    "lower": "Lower",
    "upper": "Upper",
    "ss": "Sum of squares",
    "ms": "Mean square",
    "f": "F",
}


def page(
    fit: Fit,
    summary: Report,
    diagnosis: Report,
    source: str,
    reading: Sequence[str],
    about: Sequence[str],
) -> str:
    """The whole page. `reading` has the notes on the file called `source`."""
    # First, because a wrong guess about the file spoils every number below.
    sections = {"Reading the file": _notes(reading)} if reading else {}
    sections["Summary"] = _body(summary)
    if fit.sse:
        sections["95% confidence intervals"] = _paragraph(
            "Each holds for its own coefficient, if the model is right.", "guide"
        ) + _table(confint(fit))
        sections["Analysis of variance"] = _paragraph(
            "Each term is credited with what it adds to the terms above it.", "guide"
        ) + _table(anova(fit))
        sections["Findings"] = _body(diagnosis)
        sections["Diagnostic plots"] = _plots(fit)
    else:
        absent = "With no residuals there are no intervals, ANOVA, findings or plots."
        sections["Findings"] = _body(replace(diagnosis, parts=[absent]))
    sections["The data"] = "\n".join(map(_paragraph, about))
    body = "\n".join(
        f"<section>\n<h2>{title}</h2>\n{content}\n</section>"
        for title, content in sections.items()
    )
    method = "Least squares" if fit.weights is None else "Weighted least squares"
    return f"""<!DOCTYPE html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<title>{escape(fit.formula)} ({escape(source)})</title>
<style>{_STYLE}</style>
</head>
<body>
<header>
<p>{method} on {counted(fit.n, "row")} of {escape(source)}</p>
<h1>{escape(fit.formula)}</h1>
</header>
<main>
{body}
</main>
<footer>Made by linreg-teach {version("linreg-teach")}. The chapters are those of its
textbook.</footer>
</body>
</html>
"""


def _paragraph(text: str, kind: str = "") -> str:
    start = f'<p class="{kind}">' if kind else "<p>"
    return start + escape(text).replace("\n", "<br>") + "</p>"


def _notes(notes: Sequence[str]) -> str:
    return "\n".join(_paragraph(note, "note") for note in notes)


def _body(report: Report) -> str:
    blocks = []
    for part in report.parts:
        if isinstance(part, Table):
            blocks.append(_table(part))
        elif isinstance(part, Paragraphs):
            lines = "".join(map(_paragraph, [part.lead, *part.others]))
            blocks.append(f'<div class="finding">{lines}</div>')
        else:
            blocks.append(_paragraph(part))
    return "\n".join([*blocks, _notes(report.notes)])


def _table(table: pd.DataFrame) -> str:
    assert isinstance(table, Table)
    with pd.option_context("display.max_rows", None):  # a page has room for them all
        cells = table._as_text().rename(columns=_HEADINGS)
    return f'<div class="table">{cells.to_html(border=0)}</div>{_notes(table._notes)}'


def _plots(fit: Fit) -> str:
    rows = influence_table(fit)
    size = rows["studentized"].abs()
    panels: list[tuple[Callable[..., object], str, str]] = [
        (
            plots.residuals_vs_fitted,
            f"Residuals of {counted(fit.n, 'row')} against fitted values of "
            f"{fit.y.name}, which run from {number(fit.fitted.min())} to "
            f"{number(fit.fitted.max())}.",
            "A bend shows that the model has the wrong shape.",
        ),
        (
            partial(plots.qq, envelope=False),
            "Normal Q-Q plot of the studentized residuals, which run from "
            f"{rows['studentized'].min():.2f} to {rows['studentized'].max():.2f}.",
            "Normal errors keep the points near the dashed line.",
        ),
        (
            plots.scale_location,
            "Root of the absolute studentized residual against the fitted value. "
            f"Row {size.idxmax()} is highest.",
            "A slope shows that the spread changes with the mean.",
        ),
        (
            plots.residuals_vs_leverage,
            f"Studentized residuals against leverage. Row {rows['cooks_d'].idxmax()} "
            f"has the largest Cook's distance, {number(rows['cooks_d'].max(), 2)}.",
            "A row far to the right and far from zero moves the fit.",
        ),
    ]
    figures = "\n".join(
        f'<figure><img alt="{escape(alt)}" src="{_image(draw, fit)}">'
        f"<figcaption>{caption}</figcaption></figure>"
        for draw, alt, caption in panels
    )
    return f'<div class="plots">\n{figures}\n</div>'


def _image(draw: Callable[..., object], fit: Fit) -> str:
    """A plot as a data address. A bare Figure needs no display."""
    # Text stays text, so that the browser's fonts can show a name in any script.
    settings = {"svg.fonttype": "none", "svg.hashsalt": "report"}
    with matplotlib.style.context(["default", settings]), warnings.catch_warnings():
        warnings.filterwarnings("ignore", "Glyph .* missing|Matplotlib currently does")
        # Rows of leverage 1 are already named among the findings.
        warnings.simplefilter("ignore", RegressionWarning)
        plots.use_style()
        figure = Figure((4.4, 3.5))
        draw(fit, ax=figure.add_subplot())
        figure.savefig(svg := io.StringIO(), format="svg", metadata={"Date": None})
    # XML allows no control characters, which a name may have.
    text = re.sub(r"[\x00-\x08\x0b-\x1f]", " ", svg.getvalue())
    return "data:image/svg+xml;base64," + base64.b64encode(text.encode()).decode()
