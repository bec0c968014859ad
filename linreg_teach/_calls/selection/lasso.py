"""`lasso`: the lasso at one penalty, given or chosen."""

from typing import Any

import numpy as np

from linreg_teach._calls.selection._penalty_problem import (
    Problem,
    Solved,
    within_accuracy,
)
from linreg_teach._calls.selection._tuning import Plan, SparseFit, fit_penalised
from linreg_teach._display.progress import progress
from linreg_teach._model.design import Design, build_design
from linreg_teach._model.fitted_model import announced
from linreg_teach._model.scaled import Scaled
from linreg_teach._types import Matrix, Vector
from linreg_teach.selection import least_angle, shrinkage


def lasso(
    formula: Any,
    data: Any = None,
    penalty: float | str = "cv",
    *,
    weights: Any = None,
    intercept: bool = True,
    folds: Any = 10,
    seed: int | None = 0,
) -> SparseFit:
    """Minimise SSE/(2n) + penalty * sum |slope|, on columns standardised (divisor n).

    The intercept is not penalised, and `.coef` is on the original scale.
    Cross-validation standardises inside each fold. BIC and GCV count the coefficients
    that are not zero, and if there are enough columns to fit every row they stop before
    that count passes n/2.

    Weights are rescaled to mean 1, and enter the means and standard deviations as well
    as SSE. With no intercept nothing is centred, and each column is divided by its root
    mean square.

    - `penalty`: a number, or "cv", "bic" or "gcv" to choose among the 100 of
      `lasso_path`. "1se" takes the largest whose cross-validated error is within one
      standard error of the least.

    Taught in Chapter 12. Mathematics: `corners` and `between_corners` in
    selection/least_angle.py.

    >>> rows = {"x": [-1, -1, 1, 1], "z": [-1, 1, -1, 1], "y": [0, 6, 2, 8]}
    >>> lasso("y ~ x + z", rows, penalty=2).coef.round(6).to_dict()
    {'Intercept': 4.0, 'x': 0.0, 'z': 1.0}
    """
    plan = Plan("Lasso", lasso_problem, penalty, folds, seed)
    design = build_design(formula, data, weights, intercept)
    return announced(fit_penalised(design, plan))


def follow(data: Scaled, lasso: bool, smallest: float) -> tuple[Vector, Matrix, bool]:
    """The corners' penalties and slopes, and whether the path got to its end."""
    found = []
    with progress("Following the path") as report:
        for corner in least_angle.corners(data.Z, data.y, lasso, smallest):
            found.append(corner)
            report(f"{len(found)} corners")
    at, slopes = map(np.array, zip(*found, strict=True))
    # Errors accumulate along the path, so its end is the place to look for them.
    Z, y, b = data.Z, data.y, slopes[-1]
    if lasso:
        missed = shrinkage.violations(Z, y, b, smallest)
    else:
        missed = np.abs((y - Z @ b) @ Z / len(y)) - smallest
    return at, slopes, within_accuracy(missed, data)


def lasso_problem(design: Design, data: Scaled) -> Problem:
    def solve(penalties: Vector) -> Solved:
        at, corners, converged = follow(data, True, penalties.min())
        slopes = least_angle.between_corners(at, corners, penalties)
        return Solved(slopes, np.count_nonzero(slopes, axis=1), converged)

    return Problem(shrinkage.largest_penalty(data.Z, data.y), solve)
