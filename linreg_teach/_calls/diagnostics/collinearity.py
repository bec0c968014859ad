"""`collinearity`: eigenvalues, condition indices and variance proportions."""

from dataclasses import dataclass

import numpy as np
import pandas as pd

from linreg_teach._calls.diagnostics._unit_columns import (
    aliasing_notes,
    require_predictors,
    unit_columns,
)
from linreg_teach._display import Printed, Report, Table
from linreg_teach._display.progress import progress
from linreg_teach._errors import RegressionError, require_flag, warn
from linreg_teach._model.fit import Fit
from linreg_teach.diagnostics import inflation


@dataclass(frozen=True, eq=False, repr=False)
class Collinearity(Printed):
    """What `collinearity` returns. Each row is an axis, numbered from the widest.

    - `.eigenvalues`: those of Z'Z, for the scaled columns Z. One near 0 marks a near
      dependence.
    - `.condition_indices`: for each axis, √(largest eigenvalue / its own).
    - `.eigenvectors`: each row weights the scaled columns, with its largest weight
      positive.
    - `.proportions`: each column shares out one coefficient's variance among the axes,
      and adds to 1.
    - `.centred`: whether the columns were centred, and the intercept left out.
    - `.notes`: the cautions that are printed with it.
    """

    eigenvalues: pd.Series
    condition_indices: pd.Series
    eigenvectors: pd.DataFrame
    proportions: pd.DataFrame
    centred: bool
    notes: tuple[str, ...]

    @property
    def condition_number(self) -> float:
        """The largest condition index: √(largest eigenvalue / smallest)."""
        return float(self.condition_indices.max())

    def _report(self) -> Report:
        axes = Table(pd.concat([self.eigenvalues, self.condition_indices], axis=1))
        axes._decimals = {"condition_index": 1}
        shares = Table(self.proportions)
        shares._decimals = dict.fromkeys(shares.columns, 3)
        kind = "centred" if self.centred else "uncentred"
        title = f"Collinearity of the {kind} columns, scaled to length 1"
        return Report(title, [axes, "Variance proportions", shares], self.notes)


def collinearity(fit: Fit, centred: bool | None = None) -> Collinearity:
    """Eigenvalues, condition indices and variance proportions of the design.

    Columns are weighted as in the fit and scaled to length 1. Aliased columns are left
    out, with a warning.

    - `centred`: whether to centre the columns and leave out the intercept, so that the
      eigenvalues are those of the predictors' correlation matrix. That is the default
      if there is an intercept. False is the convention of Belsley, Kuh and Welsch: the
      intercept is a column like any other, and a shift of a predictor changes the
      answer.

    Taught in Chapter 17. Mathematics: `principal_axes`, `condition_indices` and
    `variance_proportions` in diagnostics/inflation.py.

    >>> from linreg_teach import lm, load
    >>> fit = lm("y ~ .", load("cement"))
    >>> round(collinearity(fit).condition_number, 1)
    37.1
    >>> round(collinearity(fit, centred=False).condition_number, 1)
    249.6
    """
    require_predictors(fit, "collinearity")
    centred = fit.has_intercept if centred is None else centred
    require_flag("centred", centred)
    if centred and not fit.has_intercept:
        raise RegressionError(
            "Centring the columns would change a model that has no intercept. Use "
            "centred=False, or fit an intercept."
        )
    Z, names = unit_columns(fit, centred)
    with progress("Finding the axes"):
        eigenvalues, V = inflation.principal_axes(Z)
    # Rounded, so that weights tied in theory give the same signs on every machine.
    V = V * np.sign(V[abs(V).round(8).argmax(axis=0), np.arange(len(V))])
    indices = inflation.condition_indices(eigenvalues)
    proportions = inflation.variance_proportions(eigenvalues, V)
    axes, notes = pd.RangeIndex(1, len(names) + 1), aliasing_notes(fit)
    warn(notes)
    return Collinearity(
        eigenvalues=pd.Series(eigenvalues, axes, name="eigenvalue"),
        condition_indices=pd.Series(indices, axes, name="condition_index"),
        eigenvectors=pd.DataFrame(V.T, axes, names),
        proportions=pd.DataFrame(proportions, axes, names),
        centred=bool(centred),
        notes=tuple(notes),
    )
