"""The record of published figures: what a source prints beside what we compute.

Each other module here holds one example's figures in a list called FIGURES. Wrong
formulas are in errata/. book/appendices/published-results.md prints both records.
"""

import importlib
import pkgutil
from dataclasses import dataclass
from decimal import Decimal
from typing import Any

LECTURE_4 = "Lecture 4: Multivariate Linear Regression"
CHAPTER_11 = "Chapter 11. Linear Regression Analysis"
SU = "Su, Yan and Tsai, Linear regression"
DU = "Du, Applied Linear Regression"
SLIDES = "Moradi Rekabdarkolaee, Regression Analysis I"


@dataclass(frozen=True)
class Figure:
    """`printed` is text, as its digits say how closely it must be met.

    A figure that is wrong has an `erratum`: the right value, and what went wrong.
    """

    place: str
    what: str
    printed: str
    computed: Any  # a number, as numpy or pandas gives it
    erratum: tuple[str, str] | None = None


def rounds_to(value: float, printed: str) -> bool:
    exact = Decimal(printed)
    half_unit = Decimal(5).scaleb(int(exact.as_tuple().exponent) - 1)
    return abs(Decimal(float(value)) - exact) <= half_unit


def examples() -> list[str]:
    found = pkgutil.iter_modules(__path__)
    return [m.name for m in found if not m.ispkg]


def record() -> list[Figure]:
    modules = [importlib.import_module(f"{__name__}.{name}") for name in examples()]
    return [figure for module in modules for figure in module.FIGURES]
