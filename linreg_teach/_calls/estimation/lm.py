"""`lm`: a linear model by least squares."""

from dataclasses import replace
from typing import Any

from linreg_teach._display.progress import progress
from linreg_teach._errors import require_flag, warn
from linreg_teach._model.access import (
    design_of,
    kept_rows,
    solution_of,
)
from linreg_teach._model.describing import cautions_of
from linreg_teach._model.design import build_design
from linreg_teach._model.fit import Fit
from linreg_teach._model.fitting import (
    fit_design,
)
from linreg_teach.computation import refinement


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

    Taught in Chapter 2. Mathematics: `least_squares` in computation/solve.py;
    `sums_of_squares` in estimation/projection.py.

    >>> fit = lm("y ~ x", {"x": [1, 2, 3, 4, 5, 6], "y": [2, 1, 4, 3, 7, 5]})
    >>> fit.coef.round(4).to_dict()
    {'Intercept': 0.4667, 'x': 0.9143}
    """
    require_flag("refine", refine)
    fit = fit_design(build_design(formula, data, weights, intercept))
    if refine:
        fit = _refined(fit)
    warn(cautions_of(fit))
    return fit


@progress("Refining")
def _refined(fit: Fit) -> Fit:
    design, solution = design_of(fit), solution_of(fit)
    b, e, settled = refinement.refine(
        design.X[:, solution.kept],
        design.y,
        design.weights,
        solution.estimate(kept_rows(fit)),
        solution.residuals,
        solution.coordinates(kept_rows(fit)),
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
