"""The `published-figures` and `errata` directives, which print the records."""

import importlib
from decimal import Decimal
from types import ModuleType

from docutils import nodes
from docutils.statemachine import StringList
from sphinx.application import Sphinx
from sphinx.util.docutils import SphinxDirective

from published import Figure, rounds_to
from textbook.boxes import box


class _FromRecord(SphinxDirective):
    required_arguments = 1

    def load(self, name: str) -> ModuleType:
        try:
            return importlib.import_module(f"published.{name}")
        except ModuleNotFoundError as error:
            raise self.error(f"there is no record published.{name}: {error}") from error

    def filled(self, parent: nodes.Element, lines: list[str]) -> nodes.Element:
        self.state.nested_parse(StringList(lines), 0, parent)
        return parent


class PublishedFigures(_FromRecord):
    """One example: the figures that differ, and then, folded, those that agree."""

    def run(self) -> list[nodes.Node]:
        figures = self.load(self.arguments[0]).FIGURES
        for figure in figures:
            claimed = figure.erratum[0] if figure.erratum else figure.printed
            if not rounds_to(figure.computed, claimed):
                raise self.error(f"{figure.what} is {figure.computed}, not {claimed}")
        differ = [figure for figure in figures if figure.erratum]
        agree = [figure for figure in figures if not figure.erratum]
        title = f"The {len(agree)} figures that agree"
        folded = self.filled(box(title, ["published"], folded=True), _table(agree))
        if not differ:
            return [folded]
        return [self.filled(nodes.container(), _table(differ)), folded]


class Errata(_FromRecord):
    """One source's wrong formulas and statements."""

    def run(self) -> list[nodes.Node]:
        lines = []
        for erratum in self.load(f"errata.{self.arguments[0]}").ERRATA:
            lines += [
                erratum.place,
                f": *Printed:* {erratum.printed}",
                f": *Right:* {erratum.right} See {erratum.see}.",
                "",
            ]
        return [self.filled(nodes.container(classes=["errata"]), lines)]


def _table(figures: list[Figure]) -> list[str]:
    return ["| Figure | Printed | Computed |", "|---|--:|--:|", *map(_row, figures)]


def _row(figure: Figure) -> str:
    if figure.erratum:
        computed, cause = figure.erratum
        return f"| {figure.what}: {cause} | {figure.printed} | {computed} |"
    return f"| {figure.what} | {figure.printed} | {_two_more_digits(figure)} |"


def _two_more_digits(figure: Figure) -> str:
    if figure.computed == float(figure.printed):
        return figure.printed
    digits, _, exponent = figure.printed.partition("e")
    decimals = len(digits.partition(".")[2]) + 2
    value = Decimal(float(figure.computed))
    return f"{value:.{decimals}{'e' if exponent else 'f'}}".replace("e+", "e")


def setup(app: Sphinx) -> None:
    app.add_directive("published-figures", PublishedFigures)
    app.add_directive("errata", Errata)
