"""`gamma_lasso`: a penalty that eases as a slope grows."""

from functools import partial
from typing import Any

import numpy as np

from linreg_teach._calls.selection._penalty_problem import (
    Problem,
    Solved,
    collected,
    compressed,
    spread,
    within_accuracy,
)
from linreg_teach._calls.selection._tuning import Plan, SparseFit, fit_penalised
from linreg_teach._errors import (
    require_not_negative,
)
from linreg_teach._model.design import Design, build_design
from linreg_teach._model.fitted_model import announced
from linreg_teach._model.scaled import Scaled
from linreg_teach._types import Vector
from linreg_teach.selection import reweighting, shrinkage


def gamma_lasso(
    formula: Any,
    data: Any = None,
    penalty: float | str = "cv",
    *,
    gamma: float = 10.0,
    weights: Any = None,
    intercept: bool = True,
    folds: Any = 10,
    seed: int | None = 0,
) -> SparseFit:
    """As `lasso`, but each column's penalty is divided by 1 + gamma |slope|.

    The slope is that of the step before, in standard deviations of the response per
    standard deviation of the column, so units do not matter.

    - `penalty`: as in `lasso`.
    - `gamma`: how fast a column's penalty falls as its slope grows; 0 is the lasso.

    Taught in Chapter 12. Mathematics: `gamma_slopes` and `weighted_lasso` in
    selection/reweighting.py.
    """
    require_not_negative("gamma", gamma)
    plan = Plan(
        f"Gamma lasso (gamma = {float(gamma):g})",
        partial(gamma_problem, gamma=float(gamma)),
        penalty,
        folds,
        seed,
    )
    design = build_design(formula, data, weights, intercept)
    return announced(fit_penalised(design, plan))


def gamma_problem(design: Design, data: Scaled, gamma: float) -> Problem:
    def solve(penalties: Vector) -> Solved:
        Z, y = compressed(data.Z, data.y)
        slopes = collected(reweighting.gamma_slopes(Z, y, penalties, gamma))
        before, size = [np.zeros(Z.shape[1]), *slopes[:-1]], spread(data) or 1.0
        pairs = zip(before, penalties, strict=True)
        rates = np.array([reweighting.gamma_rate(*pair, gamma, size) for pair in pairs])
        converged = within_accuracy(shrinkage.violations(Z, y, slopes, rates), data)
        return Solved(slopes, np.count_nonzero(slopes, axis=1), converged)

    return Problem(shrinkage.largest_penalty(data.Z, data.y), solve)
