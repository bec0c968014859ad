"""`lasso_path`: the lasso at many penalties."""

from typing import Any

from linreg_teach._calls.selection._paths import (
    PenaltyPath,
    cautions,
    path_record,
    penalty_grid,
    prepared,
    read_penalties,
    unpenalised_cautions,
)
from linreg_teach._calls.selection.lasso import lasso_problem
from linreg_teach._model.design import build_design
from linreg_teach._model.fitted_model import announced


def lasso_path(
    formula: Any,
    data: Any = None,
    penalties: Any = None,
    *,
    weights: Any = None,
    intercept: bool = True,
) -> PenaltyPath:
    """The lasso at many penalties, each solution exact to rounding.

    - `penalties`: a list of numbers. By default there are 100, evenly spaced in
      logarithm from the least that makes all slopes zero to a ten-thousandth of it (a
      hundredth, if columns outnumber rows).

    Taught in Chapter 12. Mathematics: `corners` and `between_corners` in
    selection/least_angle.py.

    >>> rows = {"x": [-1, -1, 1, 1], "y": [0, 2, 5, 5]}
    >>> lasso_path("y ~ x", rows, [3, 1.5, 0]).coefs["x"].tolist()
    [0.0, 0.5, 2.0]
    """
    design = build_design(formula, data, weights, intercept)
    ready = prepared(design)
    problem = lasso_problem(design, ready)
    grid = (
        penalty_grid(problem.largest, ready)
        if penalties is None
        else read_penalties(penalties)
    )
    solved = problem.solve(grid)
    notes = cautions(design, ready, solved.slopes, solved.converged)
    notes += unpenalised_cautions(ready, grid.min())
    return announced(
        path_record("Lasso path", design, ready, grid, solved.slopes, notes)
    )
