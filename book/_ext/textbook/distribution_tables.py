"""The directives `distribution-table`, for paper, and `calculator`, for the screen."""

from collections.abc import Callable, Sequence

import numpy as np
from docutils import nodes
from scipy import stats
from sphinx.application import Sphinx
from sphinx.util.docutils import SphinxDirective

from textbook.boxes import Block
from textbook.data_sets import table

_DEGREES = [*range(1, 31), 35, 40, 50, 60, 80, 100, 120]
_NUMERATORS = [1, 2, 3, 4, 5, 6, 8, 10, 15, 20]


def _grid(
    corner: str, rows: Sequence[float], columns: Sequence[float], entry: Callable
) -> nodes.Element:
    headings = [corner, *(f"{column:g}" for column in columns)]
    body = [
        [f"{row:g}".replace("inf", "∞"), *(entry(row, column) for column in columns)]
        for row in rows
    ]
    return table(headings, body, "distribution-table")


def _normal() -> nodes.Element:
    tenths, hundredths = np.arange(36) / 10, np.arange(10) / 100
    return _grid(
        "z", [*tenths], [*hundredths], lambda a, b: f"{stats.norm.cdf(a + b):.4f}"
    )


def _t() -> nodes.Element:
    levels = [0.75, 0.8, 0.9, 0.95, 0.975, 0.99, 0.995, 0.9995]
    return _grid(
        "df", [*_DEGREES, np.inf], levels, lambda df, p: f"{stats.t.ppf(p, df):.4f}"
    )


def _chi_squared() -> nodes.Element:
    levels = [0.005, 0.025, 0.05, 0.1, 0.9, 0.95, 0.975, 0.99, 0.995]
    return _grid("df", _DEGREES, levels, lambda df, p: f"{stats.chi2.ppf(p, df):#.5g}")


def _f(level: float) -> nodes.Element:
    def entry(below: float, above: float) -> str:
        return f"{stats.f.ppf(level, above, below):#.5g}"

    return _grid("df", _DEGREES, _NUMERATORS, entry)


TABLES: dict[str, Callable[..., nodes.Element]] = {
    "normal": _normal,
    "t": _t,
    "chi-squared": _chi_squared,
    "F": _f,
}


class DistributionTable(SphinxDirective):
    """Its arguments are the distribution and, for F, the probability in per cent."""

    required_arguments, optional_arguments = 1, 1

    def run(self) -> list[nodes.Node]:
        name, *level = self.arguments
        if name not in TABLES or bool(level) != (name == "F"):
            raise self.error("a table is normal, t, chi-squared, or F with a level")
        return [TABLES[name](*(float(each) / 100 for each in level))]


class Calculator(SphinxDirective):
    def run(self) -> list[nodes.Node]:
        return [Block(classes=["calculator-here", "online"], scripts=["calculator"])]


def setup(app: Sphinx) -> None:
    app.add_directive("distribution-table", DistributionTable)
    app.add_directive("calculator", Calculator)
