"""`validate`: trying a fit on rows that had no part in making it."""

from dataclasses import dataclass
from typing import Any

import numpy as np
import pandas as pd

from linreg_teach._calls.inference.correlation import correlation
from linreg_teach._calls.selection.step import Search
from linreg_teach._display import Printed, Report, number
from linreg_teach._errors import RegressionError, counted, listing, warn
from linreg_teach._model.access import (
    design_of,
    solution_of,
)
from linreg_teach._model.columns import as_numbers
from linreg_teach._model.design import Design, response_values
from linreg_teach._model.estimate import Estimate
from linreg_teach._model.evaluation import Evaluation, Learned
from linreg_teach._model.fit import Fit
from linreg_teach._model.hypothesis_test import HypothesisTest
from linreg_teach._model.inputs import (
    has_labels,
    labelled_like,
    per_row,
    read_new_weights,
    select,
)
from linreg_teach._model.require import require_fit
from linreg_teach._model.score_scale import scale_lines
from linreg_teach._types import Vector
from linreg_teach.selection.validation import mean_and_se


@dataclass(frozen=True, eq=False, repr=False, kw_only=True)
class Validation(Printed):
    """What `validate` returns.

    - `.formula`: the model as text.
    - `.mspr`: the mean of the squared errors of prediction, each times its row's
      weight.
    - `.se`: the standard error of `mspr`, from the spread of those squared errors.
    - `.n`: how many rows could be scored, and so are in that mean.
    - `.bias`: the weighted mean of the predictions less the responses.
    - `.r2`: the held-out R², 1 - SSE/SST on the new rows, with SST about their own
      mean. Below 0, that mean would have predicted better. NaN if they do not vary.
    - `.correlation`: the test of the correlation between the responses and their
      predictions, or None if there are under 4 rows or either does not vary.
    - `.predictions`: the prediction for each new row.
    - `.notes`: the cautions that are printed with it.
    """

    formula: str
    mspr: float
    se: float
    n: int
    bias: float = np.nan
    r2: float = np.nan
    correlation: HypothesisTest | None
    predictions: pd.Series
    notes: tuple[str, ...]
    _scale: tuple[str, ...] = ()

    def _report(self) -> Report:
        lines = [
            f"MSPR {number(self.mspr)}, standard error {number(self.se)}",
            f"Root MSPR {number(self.mspr**0.5)}, n = {self.n}",
            *self._scale,
            f"Bias {number(self.bias)} (mean of prediction less response)",
            f"Held-out R² {self.r2:z.4f}"
            + ", so the new rows' own mean would predict better" * (self.r2 < 0),
        ]
        parts = ["\n".join(lines)]
        if (test := self.correlation) and test.estimate is not None:
            parts.append(
                f"Correlation with the predictions {number(test.estimate)}\n"
                "Null hypothesis: the predictions are uncorrelated with the responses\n"
                f"One-sided {test._line()}\n"
                "This test cannot see a bias, or predictions on the wrong scale."
            )
        return Report(f"Validation: {self.formula}", parts, self.notes)


def validate(fit: Any, new: Any, y: Any = None, *, weights: Any = None) -> Validation:
    """The mean squared prediction error on a validation set, and the correlation check.

    Errors are on the scale of the formula's response. The correlation is unweighted,
    and is tested against the alternative that it is positive.

    - `fit`: a result that has coefficients, such as that of `lm`, `step` or `lasso`.
    - `new`: a table of the predictors and the response or, for a fit to arrays, X.
    - `y`: the new responses, for a fit to arrays only.
    - `weights`: those of the new rows, which multiply the squared errors. A weighted
      fit needs them. Give one number, a column's name or a value for each row.

    Taught in Chapter 10. Mathematics: `mean_and_se` in selection/validation.py.

    >>> from linreg_teach import lm, load
    >>> cars = load("cars")
    >>> round(validate(lm("dist ~ speed", cars[::2]), cars[1::2]).mspr)
    164
    """
    if not isinstance(fit, Fit | Estimate | Search):
        raise RegressionError(
            "validate needs a linear model fitted to rows of data, such as lm or lasso "
            f"returns, but got {type(fit).__name__}."
        )
    if isinstance(fit, Fit):
        require_fit(fit, "validate", rows=False)
    design: Design = design_of(fit)
    if design.weighted and weights is None:
        raise RegressionError(
            "The fit is weighted, so its errors have unequal variances. Give the new "
            "rows' weights=, on the same scale."
        )
    table = labelled_like(design.new_table(new), new, y)
    observed = _observed(design, table, y)
    w = read_new_weights(1 if weights is None else weights, table, has_labels(new, y))
    predicted = _predicted(fit, table)
    scored = ~np.isnan(observed - predicted) & (w > 0)
    if (n := int(scored.sum())) < 2:
        raise RegressionError(
            f"validate needs at least 2 rows that it can score, but has {n}."
        )
    notes = []
    if not scored.all():
        notes.append(
            f"Left out {counted(len(table) - n, 'row')} with a missing value, no "
            f"weight or a mean that is not estimable: {listing(table.index[~scored])}."
        )
    a, b, w = observed[scored], predicted[scored], w[scored]
    mspr, se = mean_and_se(w * (a - b) ** 2, np.arange(n))
    spread = float(np.mean(w * (a - np.average(a, weights=w)) ** 2))
    test = None
    if n > 3 and _varies(a) and _varies(b):
        pair = pd.Series(a, name="response"), pd.Series(b, name="prediction")
        test = correlation(*pair, alternative="greater")
    else:
        notes.append(
            "There is no correlation check, which needs at least 4 rows whose "
            "responses and predictions both vary."
        )
    warn(notes)
    if not design.recipe.formula.intercept:
        notes.append("The held-out R² is centred, unlike the fit's uncentred one.")
    return Validation(
        formula=design.recipe.formula.text,
        mspr=mspr,
        se=se,
        n=n,
        bias=float(np.average(b - a, weights=w)),
        r2=1 - mspr / spread if _varies(a) else np.nan,
        correlation=test,
        predictions=pd.Series(predicted, table.index, name="prediction"),
        notes=(*notes, *(test.notes if test else ())),
        _scale=scale_lines(None if weights is None else w),
    )


def _varies(values: Vector) -> bool:
    return bool(np.ptp(values) > 4 * np.spacing(abs(values[0])))


def _predicted(fit: Any, table: pd.DataFrame) -> Vector:
    X, _ = design_of(fit).new_rows(table)
    if isinstance(fit, Fit):
        return np.where(
            solution_of(fit).estimable(X), solution_of(fit).estimate(X), np.nan
        )
    used = design_of(fit).recipe.names.get_indexer(fit.coef.index)
    return X[:, used] @ fit.coef.fillna(0).to_numpy()


def _observed(design: Design, table: pd.DataFrame, y: Any) -> Vector:
    """The new rows' response, transformed as the formula says; NaN where missing."""
    if design.from_arrays != (y is not None):
        raise RegressionError(
            "Call validate(fit, X, y) for a fit to arrays, and validate(fit, new), "
            "with the response among the columns, for a fit to a formula."
        )
    if design.from_arrays:
        values = as_numbers(per_row(y, table.index, "y"))
        if (odd := np.isinf(values)).any():
            raise RegressionError(f"y is infinite in row {table.index[odd][0]}.")
        return values
    formula = design.recipe.formula
    rows = select(table, list(formula.response.columns))
    present = np.flatnonzero(rows.notna().all(axis="columns"))
    values, learned = np.full(len(rows), np.nan), Learned()
    if present.size:
        values[present] = response_values(formula, rows.iloc[present])
        Evaluation(formula.response, rows.iloc[present], learned, fitting=True).values()
    if learned.transforms:
        raise RegressionError(
            f"{formula.response.label} would be on another scale in the new rows. Make "
            "it a column of both tables, using the training rows' centre and scale."
        )
    return values
