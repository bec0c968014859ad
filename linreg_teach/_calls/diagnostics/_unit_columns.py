"""What the measures of collinearity share: the columns scaled to length 1."""

import numpy as np
import pandas as pd

from linreg_teach._errors import RegressionError, listing
from linreg_teach._model.access import (
    column_names,
    solution_of,
)
from linreg_teach._model.fit import Fit
from linreg_teach._model.require import require_fit
from linreg_teach._types import Matrix


def unit_columns(fit: Fit, centred: bool) -> tuple[Matrix, pd.Index]:
    """A small matrix with the inner products of the kept, weighted, scaled columns."""
    solution = solution_of(fit)
    R, names = solution.R, column_names(fit)[solution.kept]
    if centred:
        R, names = R[1:, 1:], names[1:]
    else:
        R = R + R[:, :1] * solution.x_centre[solution.kept]  # put the means back
    return R / np.linalg.norm(R, axis=0), names


def aliasing_notes(fit: Fit) -> list[str]:
    if not fit.aliased:
        return []
    return [
        f"Left out as aliased: {listing(fit.aliased)}. That is exact collinearity, "
        "which these figures do not show: they describe the remaining columns."
    ]


def require_predictors(fit: Fit, function: str) -> None:
    require_fit(fit, function, whitened=True)
    if fit.rank == fit.has_intercept:
        raise RegressionError(
            f"{function} compares predictors, but {fit.formula} has none with a "
            "coefficient. Add a predictor that varies."
        )
