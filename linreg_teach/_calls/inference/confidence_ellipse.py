"""`confidence_ellipse`: the joint confidence region for two coefficients."""

from collections.abc import Sequence

import numpy as np
import pandas as pd

from linreg_teach._calls.inference.confint import named_coefficients
from linreg_teach._display import Table
from linreg_teach._errors import (
    RegressionError,
    require_probability,
)
from linreg_teach._model.access import (
    column_names,
    solution_of,
)
from linreg_teach._model.fit import Fit
from linreg_teach._model.require import require_estimates
from linreg_teach.inference.simultaneous import (
    ellipse,
    scheffe_multiplier,
)

_ELLIPSE_POINTS = 361


def confidence_ellipse(
    fit: Fit, coefficients: str | Sequence[str], level: float = 0.95
) -> pd.DataFrame:
    """The boundary of the joint confidence region for two coefficients.

    Each row is a point, in order round the curve, and each column a coefficient.

    - `coefficients`: the pair of their names.

    Taught in Chapter 7. Mathematics: `ellipse` and `scheffe_multiplier` in
    inference/simultaneous.py.
    """
    require_estimates(fit, "confidence_ellipse", whitened=True)
    require_probability("level", level)
    names = named_coefficients(fit, coefficients)
    if len(names) != 2:
        raise RegressionError(
            f"An ellipse is for two different coefficients, but got {len(names)}."
        )
    if aliased := [name for name in names if name in fit.aliased]:
        raise RegressionError(f"{aliased[0]} is aliased, so it has no estimate.")
    C = np.array([column_names(fit) == name for name in names], dtype=float)
    radius = fit.sigma * scheffe_multiplier(level, fit.df_resid, 2)
    centre, Z = solution_of(fit).estimate(C), solution_of(fit).coordinates(C)
    return Table(ellipse(centre, Z, radius, _ELLIPSE_POINTS), columns=names)
