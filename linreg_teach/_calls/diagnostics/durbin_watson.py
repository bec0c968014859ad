"""`durbin_watson`: the test of whether neighbouring errors are correlated."""

import numpy as np
from scipy import stats

from linreg_teach._calls.diagnostics._assumption_tests import (
    NEGLIGIBLE,
    noted,
    require_testable,
)
from linreg_teach._calls.diagnostics._serial_tests import (
    fitted_rho_notes,
    order_notes,
    sided_p_value,
)
from linreg_teach._errors import require_choice
from linreg_teach._model.fit import Fit
from linreg_teach._model.hypothesis_test import ALTERNATIVES, HypothesisTest
from linreg_teach._model.rows import orthonormal_basis, scaled_residuals
from linreg_teach._types import Matrix
from linreg_teach.diagnostics import serial

_MOST_EXACT_DF = 500
_CORRELATION = {"greater": "positively ", "less": "negatively ", "two-sided": ""}


def durbin_watson(fit: Fit, alternative: str = "greater") -> HypothesisTest:
    """Test whether neighbouring errors are correlated.

    With normal errors and fixed predictors the p-value is exact, up to 500 residual
    degrees of freedom. Beyond that it is from the normal distribution with the exact
    mean and variance of d.

    A lagged response is not a fixed predictor. With one in the model the p-value is too
    large, although the result still says "exact". Use the Breusch-Godfrey test there:
    add the previous residual to the model, and test its coefficient.

    - `alternative`: "greater", "less" or "two-sided". It is about the errors'
      correlation, so "greater" goes with a small d.

    Taught in Chapter 15. Mathematics: `durbin_watson_statistic`,
    `durbin_watson_eigenvalues` and `chance_negative` in diagnostics/serial.py.

    >>> from linreg_teach import lm, load
    >>> durbin_watson(lm("level ~ year", load("lakehuron")))
    Durbin-Watson test, exact
    <BLANKLINE>
    Null hypothesis: the errors are uncorrelated
    Alternative: neighbouring errors are positively correlated
    d = 0.4395, p < 0.0001
    """
    require_testable(fit, "durbin_watson", whitened=True)
    require_choice("alternative", alternative, list(ALTERNATIVES))
    d = serial.durbin_watson_statistic(scaled_residuals(fit))
    exact = fit.df_resid <= _MOST_EXACT_DF
    below, above = (_exact_tails if exact else _normal_tails)(d, orthonormal_basis(fit))
    kind = "exact" if exact else "normal approximation"
    kind = "ρ taken as known" if fitted_rho_notes(fit) else kind
    test = HypothesisTest(
        name=f"Durbin-Watson test, {kind}",
        null="the errors are uncorrelated",
        alternative=f"neighbouring errors are {_CORRELATION[alternative]}correlated",
        symbol="d",
        statistic=d,
        df=None,
        p_value=sided_p_value(alternative, greater=below, less=above),
    )
    return noted(test, fitted_rho_notes(fit) + order_notes(fit))


def _exact_tails(d: float, Q: Matrix) -> tuple[float, float]:
    c = serial.durbin_watson_eigenvalues(Q) - d
    if np.ptp(c) <= NEGLIGIBLE:
        return 1.0, 1.0  # this design gives the same d whatever the response
    # One integral serves for both tails. Take the far one, whose digits matter.
    if c.sum() >= 0:
        below = serial.chance_negative(c)
        return below, 1 - below
    above = serial.chance_negative(-c)
    return 1 - above, above


def _normal_tails(d: float, Q: Matrix) -> tuple[float, float]:
    mean, variance = serial.durbin_watson_moments(Q)
    z = (d - mean) / variance**0.5
    return stats.norm.cdf(z), stats.norm.sf(z)
