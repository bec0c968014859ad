"""`sigma_interval`: the confidence interval for σ."""

import pandas as pd

from linreg_teach._calls.inference.confint import intervals_title
from linreg_teach._display import Table
from linreg_teach._errors import (
    require_probability,
)
from linreg_teach._model.fit import Fit
from linreg_teach._model.require import require_estimates
from linreg_teach.inference.coefficients import sigma_limits


def sigma_interval(fit: Fit, level: float = 0.95) -> pd.DataFrame:
    """The interval for σ, as a table of one row. It needs normal errors.

    - [estimate]: s, the root of SSE/(n - p).
    - [lower, upper]: √(SSE/χ²), at the upper and lower points of χ² on n - p degrees of
      freedom.

    Taught in Chapter 5. Mathematics: `sigma_limits` in inference/coefficients.py.
    """
    require_estimates(fit, "sigma_interval", whitened=True)
    require_probability("level", level)
    row = [fit.sigma, *sigma_limits(fit.sse, fit.df_resid, level)]
    table = Table([row], ["sigma"], ["estimate", "lower", "upper"])
    table._title = intervals_title("confidence interval", level)
    return table
