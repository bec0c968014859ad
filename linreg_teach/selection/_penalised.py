"""The lasso and its relatives, at one penalty."""

from functools import partial
from typing import Any

from linreg_teach._errors import (
    RegressionError,
    require_not_negative,
    require_number,
    warn,
)
from linreg_teach.estimation._design import Design, build_design
from linreg_teach.estimation._estimate import Estimate
from linreg_teach.selection import _solvers
from linreg_teach.selection._tuning import Plan, fit_penalised


def lasso(
    formula: Any,
    data: Any = None,
    penalty: float | str = "cv",
    *,
    weights: Any = None,
    intercept: bool = True,
    folds: Any = 10,
    seed: int | None = 0,
) -> Estimate:
    """Minimise SSE/(2n) + penalty * sum |slope|, on columns standardised (divisor n).

    The intercept is not penalised, and `.coef` is on the original scale.
    Cross-validation standardises inside each fold. BIC and GCV count the coefficients
    that are not zero, and if there are enough columns to fit every row they stop before
    that count passes n/2.

    Weights are rescaled to mean 1, and enter the means and standard deviations as well
    as SSE. With no intercept nothing is centred, and each column is divided by its root
    mean square.

    - `penalty`: a number, or "cv", "bic" or "gcv" to choose among the 100 of
      `lasso_path`.

    - `.penalty`: the penalty used, whether given or chosen.
    - `.selected`: the names of the terms that have a slope other than zero.
    - `.path`: the fits along a falling sequence of penalties, as from `lasso_path`.
    - `.criterion`: the rule that chose the penalty, or None if it was given.
    - `.penalty_1se`: after "cv", the largest penalty whose score is within one standard
      error of the best. Otherwise it is None.
    - `.tuning`: a table of the penalties tried, or None if one was given.
      - [penalty]: the penalty tried, from the largest down.
      - [size]: how many slopes it leaves other than zero.
      - [score]: the cross-validated mean squared error, BIC or GCV. The least is
        chosen.
      - [se]: after "cv", the score's standard error, from its spread over the folds.

    >>> rows = {"x": [-1, -1, 1, 1], "z": [-1, 1, -1, 1], "y": [0, 6, 2, 8]}
    >>> lasso("y ~ x + z", rows, penalty=2).coef.round(6).to_dict()
    {'Intercept': 4.0, 'x': 0.0, 'z': 1.0}
    """
    plan = Plan("Lasso", _solvers.lasso_problem, penalty, folds, seed)
    return _fit(build_design(formula, data, weights, intercept), plan)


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
) -> Estimate:
    """As `lasso`, but a standardised slope beyond `a` times the penalty is not shrunk.

    The objective can have several local minima. This is the stationary point reached
    by lowering the penalty step by step from where all slopes are zero.

    - `penalty`: as in `lasso`.
    - `a`: where the shrinking ends, in multiples of the penalty. It must exceed 2.

    - `.penalty`, `.selected`, `.path`, `.criterion`, `.penalty_1se`, `.tuning`: as in
      `lasso`.
    """
    require_number("a", a)
    if a <= 2:
        raise RegressionError(f"a must be above 2, but is {a}. The usual value is 3.7.")
    plan = Plan(
        f"SCAD (a = {float(a):g})",
        partial(_solvers.scad_problem, a=float(a)),
        penalty,
        folds,
        seed,
    )
    return _fit(build_design(formula, data, weights, intercept), plan)


def group_lasso(
    formula: Any,
    data: Any = None,
    penalty: float | str = "cv",
    *,
    weights: Any = None,
    intercept: bool = True,
    folds: Any = 10,
    seed: int | None = 0,
) -> Estimate:
    """As `lasso`, but the columns of each term are kept or dropped together.

    A term of rank m costs penalty * sqrt(m) * the root mean square of its centred
    contribution to the fit, so a factor's baseline and a curve's basis do not matter.
    With arrays each column is a term, and this is the lasso.

    - `penalty`: as in `lasso`.

    - `.penalty`, `.selected`, `.path`, `.criterion`, `.penalty_1se`, `.tuning`: as in
      `lasso`.
    """
    plan = Plan("Group lasso", _solvers.group_problem, penalty, folds, seed)
    return _fit(build_design(formula, data, weights, intercept), plan)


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
) -> Estimate:
    """As `lasso`, but each column's penalty is divided by 1 + gamma |slope|.

    The slope is that of the step before, in standard deviations of the response per
    standard deviation of the column, so units do not matter.

    - `penalty`: as in `lasso`.
    - `gamma`: how fast a column's penalty falls as its slope grows; 0 is the lasso.

    - `.penalty`, `.selected`, `.path`, `.criterion`, `.penalty_1se`, `.tuning`: as in
      `lasso`.
    """
    require_not_negative("gamma", gamma)
    plan = Plan(
        f"Gamma lasso (gamma = {float(gamma):g})",
        partial(_solvers.gamma_problem, gamma=float(gamma)),
        penalty,
        folds,
        seed,
    )
    return _fit(build_design(formula, data, weights, intercept), plan)


def _fit(design: Design, plan: Plan) -> Estimate:
    estimate = fit_penalised(design, plan)
    warn(estimate.notes)
    return estimate
