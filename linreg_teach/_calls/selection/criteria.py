"""`criteria`: all the scores of one fit."""

import numpy as np
import pandas as pd

from linreg_teach._calls.inference.compare import same_rows
from linreg_teach._errors import RegressionError, listing, warn
from linreg_teach._model.access import (
    design_of,
)
from linreg_teach._model.fit import Fit
from linreg_teach._model.require import require_fit
from linreg_teach._model.rows import row_facts
from linreg_teach.selection.scores import aic, aicc, bic, gcv, mallows_cp
from linreg_teach.selection.validation import press


def criteria(fit: Fit, full: Fit | None = None) -> pd.Series:
    """The scores by which fits to the same rows and response are compared.

    Every sum of squares uses the fit's weights. The Series is named by the formula.
    With no intercept the name adds that each R² is uncentred, and so not comparable
    with that of a model that has one. Larger is better for each R², and smaller for the
    others.

    - `full`: the largest fit in the comparison, from which Cp takes its s².

    - [sse]: the sum of the squared residuals.
    - [r2]: the share of the variation that is explained, 1 - SSE/SST.
    - [adj_r2]: R² charged for its coefficients, 1 - (SSE/(n - p)) / (SST/(n - 1)). With
      no intercept, n replaces n - 1.
    - [cp]: Mallows's SSE/s² - n + 2p, which is near p for a model without bias. It is
      NaN with no larger fit to give s².
    - [aic]: Akaike's criterion, n log(SSE/n) + 2p, as in R's `extractAIC`.
    - [aicc]: AIC corrected for a small sample, by adding 2(p + 1)(p + 2)/(n - p - 2).
    - [bic]: Schwarz's Bayesian criterion, n log(SSE/n) + p log n.
    - [press]: the sum of the squared errors when each row is predicted from the others.
    - [pred_r2]: the predicted R², 1 - PRESS/SST.
    - [gcv]: generalised cross-validation, (SSE/n) / (1 - p/n)².

    Taught in Chapter 10. Mathematics: `mallows_cp`, `aic`, `aicc`, `bic` and `gcv` in
    selection/scores.py; `press` in selection/validation.py.

    >>> from linreg_teach import lm, load
    >>> cement = load("cement")
    >>> scores = criteria(lm("y ~ x1 + x2", cement), full=lm("y ~ .", cement))
    >>> scores[["cp", "aic", "press"]].round(2).to_dict()
    {'cp': 2.68, 'aic': 25.42, 'press': 93.88}
    """
    _require_errors(fit, "the fit")
    sse, n, p = fit.sse, fit.n, fit.rank
    s2_full = np.nan if full is None else _yardstick(fit, full)
    rows, notes = row_facts(fit), []
    if (alone := np.isnan(rows.h)).any():
        notes.append(
            f"PRESS and predicted R² are NaN, because these rows have leverage 1 and "
            f"cannot be predicted from the others: "
            f"{listing(design_of(fit).index[alone])}."
        )
    if n <= p + 2:
        notes.append("AICc is infinite, because it needs more than p + 2 rows.")
    warn(notes)
    left_out = press(rows.e, rows.h)
    scores = {
        "sse": sse,
        "r2": fit.r2,
        "adj_r2": fit.adj_r2,
        "cp": mallows_cp(sse, n, p, s2_full),
        "aic": aic(sse, n, p),
        "aicc": aicc(sse, n, p),
        "bic": bic(sse, n, p),
        "press": left_out,
        "pred_r2": 1 - left_out / fit.sst,
        "gcv": gcv(sse, n, p),
    }
    name = fit.formula if fit.has_intercept else f"{fit.formula} (R² uncentred)"
    return pd.Series(scores, name=name, dtype=float)


def _require_errors(fit: Fit, which: str) -> None:
    require_fit(fit, "criteria")
    if not fit.sse:
        raise RegressionError(
            f"The scores divide by SSE or take its logarithm, but {which} is perfect: "
            "every residual is zero. See whether the response is constant, or is "
            "among the predictors in another form."
        )


def _yardstick(fit: Fit, full: Fit) -> float:
    _require_errors(full, "the full model")
    same_rows(fit, full)
    if full.rank < fit.rank:
        raise RegressionError(
            f"The full model has fewer coefficients ({full.rank}) than the one being "
            f"scored ({fit.rank}). Call criteria(fit, full), with the largest second."
        )
    return full.sigma**2
