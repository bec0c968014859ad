"""`extrapolation`: whether new rows lie beyond the fitted ones."""

from typing import Any

import pandas as pd

from linreg_teach._display import Table
from linreg_teach._model.access import (
    design_of,
    estimable_rows,
    solution_of,
)
from linreg_teach._model.fit import Fit
from linreg_teach._model.require import require_fit
from linreg_teach.inference.prediction import new_leverage


def extrapolation(fit: Fit, new: Any) -> pd.DataFrame:
    """Whether new rows lie beyond the fitted ones.

    - [leverage]: the new row's x'(X'WX)⁻¹x, or NaN if it cannot be predicted at all.
    - [limit]: the largest value of that among the fitted rows.
    - [outside]: True if the leverage is above the limit, or NaN. A row can be outside
      although each predictor is within its own range. It can also pass although one
      is beyond its range, so check the ranges too.

    Taught in Chapter 7. Mathematics: `new_leverage` in inference/prediction.py.
    """
    require_fit(fit, "extrapolation")
    X, index = estimable_rows(fit, new)
    leverage = new_leverage(solution_of(fit).coordinates(X))
    limit = new_leverage(solution_of(fit).coordinates(design_of(fit).X)).max()
    inside = leverage <= limit * (1 + 1e-9)  # the farthest fitted row is itself inside
    return Table({"leverage": leverage, "limit": limit, "outside": ~inside}, index)
