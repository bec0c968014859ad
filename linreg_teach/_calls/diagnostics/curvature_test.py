"""`curvature_test`: Tukey's test of the squared fitted values."""

import numpy as np
from scipy import stats

from linreg_teach._calls.diagnostics._assumption_tests import (
    NEGLIGIBLE,
    fitted_pattern,
    require_testable,
)
from linreg_teach._errors import RegressionError
from linreg_teach._model.access import (
    design_of,
    whitened,
    whitening_of,
)
from linreg_teach._model.fit import Fit
from linreg_teach._model.hypothesis_test import HypothesisTest
from linreg_teach._model.rows import scaled_residuals
from linreg_teach._types import Vector
from linreg_teach.computation.solve import least_squares
from linreg_teach.computation.whitened import whitened_solution
from linreg_teach.diagnostics.linearity import added_column_t


def curvature_test(fit: Fit) -> HypothesisTest:
    """Tukey's t test of the squared fitted values, added as one more predictor.

    The statistic is positive if the response bends upwards. Its p-value comes from t,
    which is exact; R's car::residualPlots refers the same statistic to the normal.

    Taught in Chapter 15. Mathematics: `added_column_t` in diagnostics/linearity.py.

    >>> from linreg_teach import lm, load
    >>> round(curvature_test(lm("dist ~ speed", load("cars"))).p_value, 4)
    0.1364
    """
    require_testable(fit, "curvature_test", whitened=True)
    design, squares = design_of(fit), _squared_fitted(fit)
    outside = least_squares(design.X, squares, design.weights, fit.has_intercept)
    if whitening := whitening_of(fit):
        outside = whitened_solution(outside, design.X, whitening.apply)
    u, e = whitened(fit, outside.residuals), scaled_residuals(fit)
    if np.linalg.norm(u) <= NEGLIGIBLE * np.linalg.norm(whitened(fit, squares)):
        raise RegressionError(
            "The model can already reproduce the squares of its fitted values, as one "
            "with a single factor can, so there is no curvature to test."
        )
    if np.linalg.norm(e - u * (u @ e) / (u @ u)) <= NEGLIGIBLE * np.linalg.norm(e):
        raise RegressionError(
            "With the squared fitted values added the fit is perfect. The response is "
            "curved, and there is no error left to test that against."
        )
    t, df = added_column_t(e, u, fit.df_resid), fit.df_resid - 1
    return HypothesisTest(
        name="Tukey's test for curvature",
        null="the squared fitted values add nothing to the model",
        symbol="t",
        statistic=t,
        df=df,
        p_value=float(2 * stats.t.sf(abs(t), df)),
    )


def _squared_fitted(fit: Fit) -> Vector:
    """The new column, shifted and scaled in ways that leave its t statistic alone."""
    design, fitted = design_of(fit), fitted_pattern(fit, "curvature_test")
    if not fit.has_intercept:
        # The columns may still add up to a constant, as those of y ~ 0 + group do.
        constant = least_squares(design.X, np.ones(fit.n), design.weights, False)
        if np.abs(constant.residuals).max() <= NEGLIGIBLE:
            fitted = fitted - fitted.mean()
    return (fitted / np.abs(fitted).max()) ** 2
