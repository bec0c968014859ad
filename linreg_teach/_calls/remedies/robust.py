"""`robust`: Huber and bisquare regression."""

from dataclasses import dataclass
from functools import partial
from typing import Any

import numpy as np
import pandas as pd

from linreg_teach._calls.remedies._robust_scaling import Problem, prepare
from linreg_teach._calls.remedies.lms import DRAWS, search
from linreg_teach._display import number
from linreg_teach._display.progress import counting, progress
from linreg_teach._errors import (
    RegressionError,
    counted,
    listing,
    random_generator,
    require_choice,
    require_count,
    require_number,
)
from linreg_teach._model.design import Design, build_design
from linreg_teach._model.estimate import Estimate
from linreg_teach._model.fitted_model import announced
from linreg_teach._types import Vector
from linreg_teach.remedies import m_estimation as m
from linreg_teach.remedies.least_median import lms_scale

_LOSSES = {
    "huber": (m.huber_weights, m.HUBER),
    "bisquare": (m.bisquare_weights, m.BISQUARE),
}
_STARTS = {"least-squares": "least squares", "huber": "Huber's fit", "lms": "LMS"}


@dataclass(frozen=True, eq=False, repr=False, kw_only=True)
class ReweightedFit(Estimate):
    """The `Estimate` that `robust` returns.

    - `.weights`: each row's robustness weight alone, from 0 to 1.
    - `.scale`: the median absolute residual over 0.6745, estimated afresh at each step
      as in R's `MASS::rlm`, unless the start fixed it.
    - `.loss`, `.tuning`: the loss and the constant that were used.
    - `.converged`: whether the fit settled within `max_iterations`.
    """

    weights: pd.Series
    scale: float
    loss: str
    tuning: float
    converged: bool


def robust(
    formula: Any,
    data: Any = None,
    loss: str = "huber",
    *,
    tuning: float | None = None,
    start: str = "least-squares",
    max_iterations: int = 1000,
    weights: Any = None,
    intercept: bool = True,
    seed: int | None = 0,
) -> ReweightedFit:
    """An M-estimate, by iteratively reweighted least squares.

    `weights` are inverse variances, as for `lm`. A scale of zero is an error. If the
    rows are independent, `bootstrap(fit, "case").confint("percentile")` gives
    intervals. Prefer them to its standard errors, which a few wild draws can inflate.

    - `loss`: "huber" limits the pull of a large residual, and "bisquare" takes it to
      zero.
    - `tuning`: the size of residual, in units of the scale, at which that happens: by
      default 1.345 or 4.685.
    - `start`: the first fit, on which the bisquare's answer depends: "least-squares",
      "huber" or "lms". Only the bisquare from "lms" resists outliers of high leverage.
      That start uses `seed`, covers (n + p + 1) // 2 rows, and also fixes the scale.
    - `max_iterations`: the most reweightings to make before giving up, with a warning.

    Taught in Chapter 22. Mathematics: `irls`, `huber_weights` and `bisquare_weights` in
    remedies/m_estimation.py.

    >>> from linreg_teach import load
    >>> fit = robust("calls ~ year", load("phones"), loss="bisquare")
    >>> print(f"{fit.coef['year']:.3f}", (fit.weights == 0).sum())
    1.098 7
    """
    require_choice("loss", loss, list(_LOSSES))
    require_choice("start", start, list(_STARTS))
    require_count("max_iterations", max_iterations)
    tuning = _LOSSES[loss][1] if tuning is None else tuning
    require_number("tuning", tuning, positive=True)
    random_generator(seed)  # refuses a bad seed, even if this start needs none
    design = build_design(formula, data, weights, intercept)
    return announced(_fit(design, loss, float(tuning), start, max_iterations, seed))


def _fit(
    design: Design, loss: str, tuning: float, start: str, limit: int, seed: int | None
) -> ReweightedFit:
    problem = prepare(design)
    X, y = problem.X, problem.y
    weigh = partial(_LOSSES[loss][0], a=tuning)
    with progress("Reweighting") as report:
        b, fixed = _start(problem, start, limit, seed)
        step = counting(weigh, report, "iteration {:,}")
        b, scale, converged = m.irls(
            X, y, b, step, fixed, limit, negligible=problem.negligible
        )
    if scale == 0:
        raise RegressionError(
            f"The robust scale is zero: at least half of the {len(y)} rows are fitted "
            "exactly, so there is no spread to judge the others by. Look for a "
            "response that is constant, heavily tied or computed from the predictors, "
            "or for too many terms. lad needs no scale."
        )
    w = weigh((y - X @ b) / scale)
    notes = []
    if not converged:
        other = (
            ", or try start='lms', whose fixed scale cannot cycle or drift towards zero"
        )
        notes.append(
            f"Reweighting did not converge in {counted(limit, 'iteration')}, and these "
            f"are its last values. Raise max_iterations{other * (start != 'lms')}."
        )
    if not w.any():
        raise RegressionError(f"With tuning={tuning:g} every weight is 0. Raise it.")
    if not w.all() and np.linalg.matrix_rank(X[w > 0]) < X.shape[1]:
        notes.append(
            "The rows that keep some weight do not determine every coefficient, as "
            "when all the rows of one level are rejected. Look at the rows with weight "
            f"0 ({listing(design.index[w == 0])}), or use loss='huber'."
        )
    lines = [
        f"Scale {number(scale * problem.unit)}, tuning constant {tuning:g}, "
        f"started from {_STARTS[start]}"
    ]
    if (w < 0.5).any():
        lines.append(f"Rows with weight below 0.5: {listing(design.index[w < 0.5])}")
    return problem.estimate(
        ReweightedFit,
        b,
        notes,
        method=f"{loss.capitalize()} regression",
        weights=problem.per_row(w, "weights"),
        scale=scale * problem.unit,
        loss=loss,
        tuning=tuning,
        converged=converged,
        _lines=tuple(lines),
        _refit=partial(
            _fit, loss=loss, tuning=tuning, start=start, limit=limit, seed=seed
        ),
    )


def _start(
    problem: Problem, start: str, limit: int, seed: int | None
) -> tuple[Vector, float | None]:
    """The first coefficients, and the scale if it is to be held fixed."""
    X, y = problem.X, problem.y
    if start == "lms":
        h = (sum(X.shape) + 1) // 2
        b, _ = search(problem, h, DRAWS, seed)
        return b, lms_scale(y - X @ b, h, X.shape[1])
    b = np.linalg.lstsq(X, y, rcond=None)[0]
    if start == "huber":
        b = m.irls(X, y, b, m.huber_weights, None, limit, 1e-9, problem.negligible)[0]
    return b, None
