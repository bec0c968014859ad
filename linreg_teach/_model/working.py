"""The steps behind a result, kept with it so that `explain` need compute nothing."""

from dataclasses import dataclass

import pandas as pd

from linreg_teach._display import number
from linreg_teach._types import Vector


@dataclass(frozen=True, eq=False)
class TWorking:
    """Of a t test."""

    quantity: str
    null_value: float
    alternative: str
    approximate: bool = False  # the standard error is a sandwich


@dataclass(frozen=True, eq=False)
class FWorking:
    """Of an F test. The reduced model is the one that obeys the null hypothesis."""

    reduced_sse: float
    sse: float
    extra_ss: float
    wording: str = "SSE falls from {reduced} under the null to {full}, by {extra}"

    def __str__(self) -> str:
        reduced, full, extra = map(number, [self.reduced_sse, self.sse, self.extra_ss])
        return self.wording.format(reduced=reduced, full=full, extra=extra)


@dataclass(frozen=True, eq=False)
class IntervalWorking:
    """Of a table of intervals, each of which is estimate ± multiplier × spread."""

    kind: str  # "coefficient", "confidence" or "prediction"
    level: float
    adjust: str | None
    family: int  # the g of Bonferroni or the q of Scheffé
    df: int
    multiplier: float
    estimate: Vector
    spread: Vector  # for a prediction it includes the new case's own error
    sigma: float
    original: pd.DataFrame  # a copy of the table, which its owner may edit
    mean_of: int = 1
    weights: Vector | None = None


@dataclass(frozen=True, eq=False)
class AnovaWorking:
    """Of an ANOVA table, which shows its own steps."""

    kind: str
    centred: bool
    original: pd.DataFrame
