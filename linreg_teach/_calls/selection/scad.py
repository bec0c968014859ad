"""`scad`: a penalty that leaves large slopes alone."""

from functools import partial
from typing import Any

import numpy as np

from linreg_teach._calls.selection._penalty_problem import (
    Problem,
    Solved,
    collected,
    compressed,
    within_accuracy,
)
from linreg_teach._calls.selection._tuning import Plan, SparseFit, fit_penalised
from linreg_teach._errors import (
    RegressionError,
    require_number,
)
from linreg_teach._model.design import Design, build_design
from linreg_teach._model.fitted_model import announced
from linreg_teach._model.scaled import Scaled
from linreg_teach._types import Vector
from linreg_teach.selection import reweighting, shrinkage


def scad(
    formula: Any,
    data: Any = None,
    penalty: float | str = "cv",
    *,
    a: float = 3.7,
    weights: Any = None,
    intercept: bool = True,
    folds: Any = 10,
    seed: int | None = 0,
) -> SparseFit:
    """As `lasso`, but a standardised slope beyond `a` times the penalty is not shrunk.

    The objective can have several local minima. This is the stationary point reached
    by lowering the penalty step by step from where all slopes are zero.

    - `penalty`: as in `lasso`.
    - `a`: where the shrinking ends, in multiples of the penalty. It must exceed 2.

    Taught in Chapter 12. Mathematics: `scad_slopes` and `weighted_lasso` in
    selection/reweighting.py.
    """
    require_number("a", a)
    if a <= 2:
        raise RegressionError(f"a must be above 2, but is {a}. The usual value is 3.7.")
    plan = Plan(
        f"SCAD (a = {float(a):g})",
        partial(scad_problem, a=float(a)),
        penalty,
        folds,
        seed,
    )
    design = build_design(formula, data, weights, intercept)
    return announced(fit_penalised(design, plan))


def scad_problem(design: Design, data: Scaled, a: float) -> Problem:
    def solve(penalties: Vector) -> Solved:
        Z, y = compressed(data.Z, data.y)
        slopes = collected(reweighting.scad_slopes(Z, y, penalties, a))
        pairs = zip(slopes, penalties, strict=True)
        rates = np.array([reweighting.scad_rate(b, each, a) for b, each in pairs])
        converged = within_accuracy(shrinkage.violations(Z, y, slopes, rates), data)
        return Solved(slopes, np.count_nonzero(slopes, axis=1), converged)

    return Problem(shrinkage.largest_penalty(data.Z, data.y), solve)
