"""`additive`: fitting an additive model to a caller's data."""

from collections.abc import Mapping
from functools import partial
from typing import Any

import numpy as np
import pandas as pd

from linreg_teach._calls.remedies._additive_curves import curve_through
from linreg_teach._calls.remedies._additive_result import Additive, numerical_columns
from linreg_teach._display.progress import progress
from linreg_teach._errors import (
    RegressionError,
    counted,
    listing,
    require_count,
    require_number,
    unknown,
)
from linreg_teach._model.design import Design, build_design
from linreg_teach._model.fitted_model import announced
from linreg_teach._released import limit_formerly
from linreg_teach._types import Vector
from linreg_teach.computation.solve import least_squares
from linreg_teach.remedies.backfitting import (
    MOST_KNOTS,
    Smoother,
    backfit,
    bend_smoother,
)


@limit_formerly("cycles")
def additive(
    formula: Any,
    data: Any = None,
    df: float | Mapping[str, float] = 4,
    *,
    weights: Any = None,
    max_iterations: int = 1000,
) -> Additive:
    """A sum of smooth curves, one for each numerical term, fitted by backfitting.

    Each curve is a smoothing spline. Factors, interactions and bases such as `poly`
    enter as in `lm`.

    - `df`: each curve's degrees of freedom besides the constant, as in `s(x, df)` of
      R's gam; 1 gives a straight line. A dictionary sets it for the terms that it
      names, and leaves the others at 4. A term with m different values gets at most
      m - 1, and none gets more than 49.
    - `max_iterations`: the most passes over the terms, with a warning if they have not
      settled.
    - `cycles`: an older name for `max_iterations`.

    Taught in Chapter 23. Mathematics: `backfit` and `bend_smoother` in
    remedies/backfitting.py.

    >>> from linreg_teach import load
    >>> fit = additive("prestige ~ income + education", load("prestige"))
    >>> round(fit.r2, 2), fit.df.round(1).tolist()
    (0.85, [4.0, 4.0])
    """
    require_count("max_iterations", max_iterations)
    result = fit_additive(
        build_design(formula, data, weights, True), df, max_iterations
    )
    return announced(result)


@progress("Backfitting")
def fit_additive(design: Design, df: Any, cycles: int) -> Additive:
    """Fit a design, without issuing its warnings."""
    return Backfitter(design, df, cycles).result(design)


class Backfitter:
    """The smoothers of one design, made once and used for any number of responses."""

    def __init__(self, design: Design, df: Any, cycles: int) -> None:
        _require_fittable(design)
        wanted = _wanted_df(design, df)
        self.refit = partial(fit_additive, df=wanted, cycles=cycles)
        self.cycles, self.root_w = cycles, np.sqrt(design.weights)
        linear = least_squares(design.X, design.y, design.weights, True)
        self.bends = {
            j: bend_smoother(design.X[:, j], wanted[term], self.root_w)
            for term, j in numerical_columns(design).items()
            if j in linear.kept
        }
        self.bends = {j: each for j, each in self.bends.items() if each.shrink.size}
        self.capped = [
            term
            for term, j in numerical_columns(design).items()
            if j in self.bends
            and wanted[term] > MOST_KNOTS - 1
            and len(np.unique(design.X[:, j])) > MOST_KNOTS
        ]
        self.column_df = np.zeros(design.X.shape[1])
        self.column_df[linear.kept] = 1
        for j, bend in self.bends.items():
            self.column_df[j] += bend.shrink.sum()
        if self.column_df.sum() >= len(design.y) - 1e-6:
            raise RegressionError(
                f"The model has {self.column_df.sum():.3g} degrees of freedom, too "
                f"many for {counted(len(design.y), 'row')}. Lower df or drop a term."
            )
        # All the straight parts are one step, so that collinearity costs no cycles.
        Q = self.root_w[:, None] * linear.coordinates(design.X)
        self.smoothers = [Smoother(Q, np.ones(Q.shape[1])), *self.bends.values()]

    def explain(self, y: Vector) -> Vector:
        """The fitted values for a response of mean zero."""
        parts, _ = backfit(self.root_w * y, self.smoothers, self.cycles)
        return parts.sum(axis=0) / self.root_w

    def result(self, design: Design) -> Additive:
        """The fit to this design, which may differ from the first in its response."""
        X, y, w = design.X, design.y, design.weights
        centred = self.root_w * (y - np.average(y, weights=w))
        parts, converged = backfit(centred, self.smoothers, self.cycles)
        bends = parts[1:] / self.root_w
        linear = least_squares(X, y - bends.sum(axis=0), w, True)
        names, notes = design.recipe.names, []
        if linear.aliased.size:
            notes.append(
                "Left out, as combinations of earlier columns: "
                f"{listing(names[linear.aliased])}."
            )
        if self.capped:
            notes.append(
                f"A curve has at most {MOST_KNOTS} knots, so df was lowered to "
                f"{MOST_KNOTS - 1} for: {listing(self.capped)}."
            )
        if not converged:
            notes.append(
                f"Backfitting did not converge in {counted(self.cycles, 'cycle')}. One "
                "predictor may be nearly a curve in another: drop it, or lower df."
            )
        by_name = pd.Series(self.column_df, names)
        return Additive(
            _design=design,
            _linear=linear,
            _bends={
                j: curve_through(X[:, j], bend)
                for j, bend in zip(self.bends, bends, strict=True)
            },
            _df={t: by_name[list(c)].sum() for t, c in design.recipe.terms.items()},
            _warnings=tuple(notes),
            _refit=self.refit,
            converged=converged,
        )


def require_df(name: str, df: Any) -> None:
    """Refuse less freedom than a straight line has."""
    require_number(name, df)
    if df < 1:
        raise RegressionError(f"{name} must be at least 1, a line, but is {df}.")


def _wanted_df(design: Design, df: Any) -> dict[str, float]:
    terms = numerical_columns(design)
    if not isinstance(df, Mapping):
        require_df("df", df)
        return dict.fromkeys(terms, df)
    for term, value in df.items():
        if term not in terms:
            raise unknown("numerical term", term, terms)
        require_df(f"df for {term}", value)
    return {term: df.get(term, 4) for term in terms}


def _require_fittable(design: Design) -> None:
    formula = design.recipe.formula
    if not formula.intercept or not formula.terms:
        raise RegressionError(
            "An additive model needs an intercept and at least one term, as in y ~ x, "
            f"but got {formula.text}."
        )
    if np.ptp(design.y) == 0:
        raise RegressionError(
            f"{formula.response.label} is the same in every row used, so there is no "
            "curve to find."
        )
