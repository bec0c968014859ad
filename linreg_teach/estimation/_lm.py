"""Fitting a linear model by least squares."""

from dataclasses import replace
from typing import Any

from linreg_teach._errors import RegressionError, counted, require_flag, warn
from linreg_teach.computation import refinement
from linreg_teach.computation.solve import Solution, least_squares
from linreg_teach.computation.whitened import whitened_solution
from linreg_teach.estimation._design import Design, build_design
from linreg_teach.estimation._fit import Fit
from linreg_teach.estimation._limits import MOST_LEAST_SQUARES_COLUMNS, widest_term
from linreg_teach.estimation._whitening import Whitening


def lm(
    formula: Any,
    data: Any = None,
    weights: Any = None,
    refine: bool = False,
    *,
    intercept: bool = True,
) -> Fit:
    """Fit a linear model by least squares, from `(formula, data)` or from `(X, y)`.

    Formulas read as in R, and their names are columns of `data`. With arrays an
    intercept is added unless `intercept=False`. `weights` are inverse variances.

    Rows with a missing value or a weight of zero are dropped, and a column that is a
    combination of earlier ones gets the coefficient NaN. One warning reports both.

    - `refine`: whether to correct the coefficients and residuals until they are those
      of exact arithmetic on the stored numbers. It is slower, and matters only when
      columns are very nearly dependent. Standard errors gain only through s.

    >>> fit = lm("y ~ x", {"x": [1, 2, 3, 4, 5, 6], "y": [2, 1, 4, 3, 7, 5]})
    >>> fit.coef.round(4).to_dict()
    {'Intercept': 0.4667, 'x': 0.9143}
    """
    require_flag("refine", refine)
    fit = fit_design(build_design(formula, data, weights, intercept))
    if refine:
        fit = _refined(fit)
    warn(fit._cautions)
    return fit


def fit_design(design: Design) -> Fit:
    """Solve a design, without issuing its warnings."""
    intercept = design.recipe.formula.intercept
    require_narrow(design)
    solution = least_squares(design.X, design.y, design.weights, intercept)
    require_solvable(design, solution, len(design.y))
    return Fit(design, solution)


def require_narrow(design: Design) -> None:
    """Refuse more columns than least squares can factor in reasonable memory."""
    if (p := design.X.shape[1]) > MOST_LEAST_SQUARES_COLUMNS:
        advice = _widest(design) or "Use fewer terms, or lasso or ridge."
        raise RegressionError(
            f"The design has {p:,} columns, and the limit for least squares is "
            f"{MOST_LEAST_SQUARES_COLUMNS:,}. {advice}"
        )


def _widest(design: Design) -> str:
    return widest_term({term: len(each) for term, each in design.recipe.terms.items()})


def require_solvable(design: Design, solution: Solution, n: int) -> None:
    """Refuse a solution on n rows that has no columns, or no rows to spare."""
    p = design.X.shape[1]
    if len(solution.kept) >= n:
        raise RegressionError(
            f"Least squares needs more rows than coefficients, but there "
            f"{'is' if n == 1 else 'are'} {counted(n, 'row')} for "
            f"{counted(p, 'coefficient')}. Use fewer terms or more data. "
            f"{' '.join([*design.cautions, _widest(design)])}".strip()
        )
    if not solution.kept.size:
        raise RegressionError("Every column is zero, so there is nothing to fit.")


def whitened_fit(ordinary: Fit, whitening: Whitening) -> Fit:
    """The generalised fit of the same design as an unweighted one."""
    design = ordinary._design
    solution = whitened_solution(ordinary._solution, design.X, whitening.apply)
    return Fit(design, solution, _whitening=whitening)


def _refined(fit: Fit) -> Fit:
    design, solution = fit._design, fit._solution
    b, e, settled = refinement.refine(
        design.X[:, solution.kept],
        design.y,
        design.weights,
        solution.estimate(fit._kept_rows),
        solution.residuals,
        solution.coordinates(fit._kept_rows),
    )
    if not settled:
        caution = (
            "Refinement did not converge, so the fit is not refined. The columns are "
            "too nearly dependent for double precision: centre them, or use fewer."
        )
        return Fit(replace(design, cautions=(*design.cautions, caution)), solution)
    centred = b.copy()
    if fit.has_intercept:  # centring leaves the slopes as they are
        centred[0] = solution.centred_coef[0]
    residuals = solution.residuals if solution.exact else e
    return Fit(
        design, replace(solution, refined=b, centred_coef=centred, residuals=residuals)
    )
