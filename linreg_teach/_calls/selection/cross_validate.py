"""`cross_validate`: the held-out error of a fit, or of the procedure that made it."""

from collections.abc import Iterator
from dataclasses import dataclass
from functools import partial
from itertools import chain
from typing import Any

import numpy as np
import pandas as pd

from linreg_teach._calls.selection._small_folds import refitting_seldom
from linreg_teach._display import Printed, Report, number
from linreg_teach._errors import RegressionError, counted, listing, warn
from linreg_teach._model.access import (
    design_of,
)
from linreg_teach._model.design import Design
from linreg_teach._model.fit import Fit
from linreg_teach._model.folds import fold_numbers, hold_out
from linreg_teach._model.require import require_fit
from linreg_teach._model.score_scale import scale_lines
from linreg_teach._types import Mask, Matrix, Positions, Vector
from linreg_teach.computation.solve import least_squares
from linreg_teach.selection.validation import held_out_predictions, mean_and_se


@dataclass(frozen=True, eq=False, repr=False, kw_only=True)
class CrossValidation(Printed):
    """What `cross_validate` returns.

    - `.formula`: the model as text.
    - `.mse`: the mean of the squared errors of prediction, each times its row's weight.
    - `.se`: the standard error of `mse`, from its spread over the folds.
    - `.n`: how many rows could be predicted, and so are in that mean.
    - `.predictions`: each row's prediction from the other folds.
    - `.folds`: each row's fold, numbered from 0.
    - `.notes`: the cautions that are printed with it.
    """

    formula: str
    mse: float
    se: float
    n: int
    predictions: pd.Series
    folds: pd.Series
    notes: tuple[str, ...]
    _scale: tuple[str, ...] = ()

    def _report(self) -> Report:
        title = f"{self.folds.nunique()}-fold cross-validation: {self.formula}"
        lines = (
            f"Mean squared error {number(self.mse)}, standard error {number(self.se)}\n"
            f"Root mean squared error {number(self.mse**0.5)}, n = {self.n}"
        )
        return Report(title, ["\n".join([lines, *self._scale])], self.notes)


def cross_validate(fit: Any, folds: Any = 10, seed: int | None = 0) -> CrossValidation:
    """Estimate the squared error of a prediction, by holding out each fold in turn.

    A label for each row in `folds` keeps related rows together. Fits to the same rows
    get the same folds from the same seed.

    Each squared error is multiplied by its row's weight. A row that the other folds
    cannot predict, such as one with a level they lack, gets NaN and a warning.

    - `fit`: a least-squares fit is repeated with its terms fixed, so if these data
      chose the terms the error is too small. Pass the result of the search or penalised
      fit itself, and its scaling, tuning and choosing are repeated in each fold. Only
      the formula's knots and bases, which never see the response, stay those of all the
      rows. Leaving out one row at a time, or a few, takes least squares no refits.

    Taught in Chapter 10. Mathematics: `held_out_predictions`, `fold_misses` and
    `mean_and_se` in selection/validation.py.

    >>> from linreg_teach import lm, load
    >>> cross_validate(lm("y ~ x1 + x2", load("cement")), folds=13)
    13-fold cross-validation: y ~ x1 + x2
    <BLANKLINE>
    Mean squared error 7.222, standard error 1.686
    Root mean squared error 2.687, n = 13
    """
    if not isinstance(fit, Fit) and getattr(fit, "_refit", None) is None:
        raise RegressionError(
            "cross_validate needs a fit that it can repeat on some of the rows, such "
            "as lm, step or lasso returns, but got "
            f"{getattr(fit, 'method', type(fit).__name__)}."
        )
    if isinstance(fit, Fit):
        require_fit(fit, "cross_validate")
    design: Design = design_of(fit)
    numbers = fold_numbers(design, folds, seed)
    notes: list[str] = []

    if isinstance(fit, Fit):
        gather = partial(refitting_seldom, fit)
        predictions = hold_out(design, numbers, _least_squares, gather=gather)
    else:
        work = partial(_repeated, fit, notes)
        predictions = hold_out(design, numbers, work, gather=held_out_predictions)

    made = ~np.isnan(predictions)
    if len(np.unique(numbers[made])) < 2:
        raise RegressionError(
            "Too few rows can be predicted from the other folds, which lack their "
            "levels or have too few rows for the model. Use more folds or fewer terms."
        )
    if not made.all():
        notes.append(
            f"The error leaves out {counted(int((~made).sum()), 'row')} that the other "
            f"folds cannot predict: {listing(design.index[~made])}. Those folds lack a "
            "level, or leave a coefficient unsettled. Merge rare levels or use more "
            "folds before comparing this error with another model's."
        )
    notes = list(dict.fromkeys(notes))
    warn(notes)
    squared = design.weights * (design.y - predictions) ** 2
    mse, se = mean_and_se(squared[made], numbers[made])
    return CrossValidation(
        formula=design.recipe.formula.text,
        mse=mse,
        se=se,
        n=int(made.sum()),
        predictions=pd.Series(predictions, design.index, name="prediction"),
        folds=pd.Series(numbers, design.index, name="fold"),
        notes=(*design.cautions, *notes),
        _scale=scale_lines(design.weights[made] if design.weighted else None),
    )


def _least_squares(train: Design, test: Design) -> Vector:
    intercept = train.recipe.formula.intercept
    solution = least_squares(train.X, train.y, train.weights, intercept)
    return np.where(solution.estimable(test.X), solution.estimate(test.X), np.nan)


def _repeated(fit: Any, notes: list[str], train: Design, test: Design) -> Vector:
    result, X = fit._refit(train), test.X
    notes += [f"In a fold: {note}" for note in result._warnings]
    if hasattr(result, "_predict_rows"):  # a curve or a tree, which has no coefficients
        predictions = result._predict_rows(X)
    else:
        coef = result.coef
        used = train.recipe.names.get_indexer(coef.index)
        predictions = X[:, used] @ coef.fillna(0).to_numpy()
        if coef.isna().any():
            predictions[~_settled(train.X[:, used], X[:, used], train)] = np.nan
    # A penalty gives an absent level the coefficient 0, as if it were the baseline.
    for columns in _factor_columns(train):
        predictions[~_settled(train.X[:, columns], X[:, columns], train)] = np.nan
    return predictions


def _settled(seen: Matrix, new: Matrix, train: Design) -> Mask:
    """Whether each new row obeys the dependencies among the columns of those seen."""
    seen, new = (np.column_stack([np.ones(len(X)), X]) for X in (seen, new))
    return least_squares(seen, train.y, train.weights, True).estimable(new)


def _factor_columns(design: Design) -> Iterator[Positions]:
    """For each term with a factor, its columns and those of the terms within it."""
    recipe = design.recipe
    terms = list(zip(recipe.formula.terms, recipe.terms.values(), strict=True))
    for (term, _), codings in zip(terms, recipe.codings, strict=True):
        if any(coding.levels is not None for coding in codings):
            within = (names for other, names in terms if set(other) <= set(term))
            yield recipe.names.get_indexer(pd.Index(list(chain(*within))))
