"""What `ace` and `avas` share: the fitting, and its result."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import partial
from typing import Any

import numpy as np
import pandas as pd

from linreg_teach._calls.remedies._additive_curves import Curve, curve_through
from linreg_teach._calls.remedies._additive_result import Additive
from linreg_teach._calls.remedies.additive import Backfitter
from linreg_teach._display import Report
from linreg_teach._display.progress import counting, progress
from linreg_teach._errors import (
    RegressionError,
    counted,
    require_choice,
)
from linreg_teach._model.access import (
    design_of,
)
from linreg_teach._model.design import Design
from linreg_teach._model.fitted_model import FittedModel
from linreg_teach._types import Matrix, Vector
from linreg_teach.remedies.alternating import alternate, stabilise, standardised
from linreg_teach.remedies.backfitting import spline_smoother

_CYCLES = 1000
_BACK_DF = 4
_NOTHING = 1e-7  # of a standard deviation, as backfitting stops near 1e-9


@dataclass(frozen=True, eq=False, repr=False, kw_only=True)
class TransformedAdditive(FittedModel):
    """What `ace` and `avas` return: an additive model for a transformed response.

    As after `lm("log(y) ~ x")`, fitted values and residuals are on the new scale.

    - `.method`: which was used, "ACE" or "AVAS".
    - `.converged`: whether the alternation settled within `max_iterations`.
    """

    method: str
    converged: bool
    _model: Additive
    _back: Curve  # the mean response, as a curve in the fitted value
    _refit: Callable[[Design], "TransformedAdditive"]

    _why_no_tests = (
        "Its response was transformed to suit the predictors, so the t and F tests "
        "would find effects in noise. Compare models with cross_validate."
    )

    @property
    def transformed(self) -> pd.Series:
        """The transformed response of each row, with mean 0 and mean square 1."""
        g = design_of(self._model).y
        return pd.Series(g, self._design.index, name="transformed", copy=True)

    @property
    def fitted(self) -> pd.Series:
        """The sum of the components."""
        return self._model.fitted

    @property
    def residuals(self) -> pd.Series:
        """The transformed response less the fitted values."""
        return self._model.residuals

    @property
    def components(self) -> pd.DataFrame:
        """Each term's contribution to each row. Every column has mean zero."""
        return self._model.components

    @property
    def r2(self) -> float:
        """R² for the transformed response, not comparable with one for y itself."""
        return self._model.r2

    def curve(self, term: str) -> pd.Series:
        """A numerical term's component, indexed by 200 values across its range.

        - `term`: the term's name, as the formula writes it.
        """
        return self._model.curve(term)

    def predict(self, new: Any = None, scale: str = "transformed") -> pd.Series:
        """The prediction for each new row; NaN if the row has a missing value.

        - `scale`: "transformed" is that of the fitted values. "response" gives the mean
          of y, read from a smoothing spline of y against the fitted values. That is the
          scale on which `cross_validate` scores.
        """
        require_choice("scale", scale, ["transformed", "response"])
        fit = self._model.predict(new)
        if scale == "transformed":
            return fit
        return pd.Series(self._back(fit.to_numpy()), fit.index, name="fit")

    def _predict_rows(self, X: Matrix) -> Vector:
        return self._back(self._model._predict_rows(X))

    def _report(self) -> Report:
        lines = f"n = {self.n}, R² = {self.r2:.3f} for the transformed response"
        title = f"{self.method}: {self.formula}"
        notes = (*self.notes, *self._design.unit_notes(slopes=False))
        return Report(title, [self._model._table(), lines], notes)


@progress("Transforming")
def fit_transformed(
    design: Design, df: Any, response_df: float | None, steps: int
) -> TransformedAdditive:
    """ACE, or AVAS if the response has no smoother."""
    method, y = "AVAS" if response_df is None else "ACE", design.y
    fitter = Backfitter(design, df, _CYCLES)

    def explain(g: Vector) -> Vector:
        fitted = fitter.explain(g)
        if fitted.std() < _NOTHING:
            raise RegressionError(
                f"The terms explain none of the response, so {method} has nothing to "
                "choose a transformation by. Use other predictors."
            )
        if method == "AVAS" and np.std(g - fitted) < _NOTHING:
            raise RegressionError(
                "The fit is perfect, so AVAS has no spread to stabilise. Use additive."
            )
        return fitted

    with progress(method) as report:
        step = counting(explain, report, "step {:,}")
        if response_df is None:
            _require_three_values(y)
            g, settled = stabilise(y, step, steps)
        else:
            g, settled = alternate(y, step, spline_smoother(y, response_df), steps)
    model = fitter.result(replace(design, y=g if g @ standardised(y) >= 0 else -g))
    notes = model._warnings
    if not settled:
        notes += (
            f"{method} did not converge in {counted(steps, 'step')}, so the data may "
            "not favour any one transformation. Raise max_iterations, or lower df.",
        )
    fitted = model.fitted.to_numpy()
    mean_y = y.mean() + spline_smoother(fitted, _BACK_DF)(y - y.mean())
    return TransformedAdditive(
        method=method,
        converged=settled and model.converged,
        _design=design,
        _model=model,
        _back=curve_through(fitted, mean_y),
        _warnings=notes,
        _refit=partial(fit_transformed, df=df, response_df=response_df, steps=steps),
    )


def _require_three_values(y: Vector) -> None:
    if len(np.unique(y)) < 3:
        raise RegressionError(
            "The response has only two values, which no transformation can do more "
            "than rescale. Use additive."
        )
