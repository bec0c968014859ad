"""`lars`: least angle regression."""

from typing import Any

import numpy as np

from linreg_teach._calls.selection._paths import (
    PenaltyPath,
    cautions,
    path_record,
    prepared,
    unpenalised_cautions,
)
from linreg_teach._calls.selection.lasso import follow
from linreg_teach._errors import require_flag
from linreg_teach._model.design import build_design
from linreg_teach._model.fitted_model import announced


def lars(
    formula: Any,
    data: Any = None,
    *,
    lasso: bool = False,
    weights: Any = None,
    intercept: bool = True,
) -> PenaltyPath:
    """Least angle regression, from no slopes to least squares.

    The result is a path with a row for each step, from step 0.

    - `lasso`: if True, a column leaves when its slope reaches zero, and the steps are
      the corners of the lasso's path.

    Taught in Chapter 12. Mathematics: `corners` in selection/least_angle.py.

    >>> rows = {"x": [-1, -1, 1, 1], "z": [-1, 1, -1, 1], "y": [0, 6, 2, 8]}
    >>> path = lars("y ~ x + z", rows)
    >>> path.order, path.penalties.tolist()
    (('z', 'x'), [3.0, 1.0, 0.0])
    """
    require_flag("lasso", lasso)
    design = build_design(formula, data, weights, intercept)
    ready = prepared(design)
    at, slopes, converged = follow(ready, bool(lasso), 0.0)
    first = (slopes != 0).argmax(axis=0)
    entered = np.argsort(first, kind="stable")[np.count_nonzero(first == 0) :]
    order = tuple(design.recipe.names[ready.columns[entered]])
    path = path_record(
        "Least angle regression" + " for the lasso" * bool(lasso),
        design,
        ready,
        at,
        slopes,
        cautions(design, ready, slopes, converged) + unpenalised_cautions(ready, 0),
        order,
    )
    return announced(path)
