"""`partial_correlation`: each column's correlation, adjusted for the others."""

import pandas as pd

from linreg_teach._errors import (
    RegressionError,
)
from linreg_teach._model.fit import Fit
from linreg_teach._model.require import require_estimates
from linreg_teach.inference.association import (
    correlation_from_t,
)


def partial_correlation(fit: Fit) -> pd.Series:
    """The correlation of each column with the response, both adjusted for the others.

    Its square is the column's partial R², and its test is the column's t test. A
    factor has one for each indicator. An aliased column has NaN, and is not adjusted
    for. The correlations use the fit's weights, and without an intercept are uncentred.

    Taught in Chapter 8. Mathematics: `correlation_from_t` in inference/association.py.

    >>> from linreg_teach import lm, load
    >>> partial_correlation(lm("Volume ~ Girth + Height", load("trees"))).round(3)
    Girth     0.959
    Height    0.442
    Name: partial_correlation, dtype: float64
    """
    require_estimates(fit, "partial_correlation", whitened=True)
    t = (fit.coef / fit.se).iloc[int(fit.has_intercept) :]
    if t.empty:
        raise RegressionError("The model has no predictor to correlate with.")
    values = correlation_from_t(t.to_numpy(), fit.df_resid)
    return pd.Series(values, t.index, name="partial_correlation")
