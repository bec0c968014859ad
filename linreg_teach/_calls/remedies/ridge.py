"""`ridge`: ridge regression at one penalty, given or chosen."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import partial
from typing import Any

import numpy as np
import pandas as pd

from linreg_teach._calls.remedies._ridge_and_pcr import (
    HeldOut,
    inner_folds,
    spectrum,
)
from linreg_teach._calls.remedies._ridge_rules import (
    least_score,
    meeting_target,
    path_score,
)
from linreg_teach._calls.remedies.ridge_path import (
    NO_TESTS,
    ridge_cautions,
    ridge_grid,
    scored_path,
)
from linreg_teach._calls.selection._paths import PenaltyPath
from linreg_teach._calls.selection._tuning import BY_FOLDS
from linreg_teach._display.progress import progress
from linreg_teach._errors import (
    RegressionError,
    require_choice,
    require_not_negative,
    require_number,
)
from linreg_teach._model.design import Design, build_design
from linreg_teach._model.estimate import Estimate
from linreg_teach._model.fitted_model import announced
from linreg_teach._model.score_scale import scale_lines, with_scale
from linreg_teach._types import Vector
from linreg_teach.remedies.filtering import (
    filtered_inflation,
    ridge_shares,
)

_RULES = {
    "gcv": "GCV",
    "press": "PRESS",
    "cp": "Ck",
    "bic": "BIC",
    "cv": "cross-validation",
    "1se": "cross-validation, within 1 standard error",
    "vif": "the largest VIF",
    "df": "the degrees of freedom",
}


@dataclass(frozen=True, eq=False, repr=False, kw_only=True)
class RidgeFit(Estimate):
    """The `Estimate` that `ridge` returns.

    - `.penalty`: the penalty used, whether given or chosen.
    - `.df`: the slopes' effective degrees of freedom, Σ λ/(λ + penalty) over the
      eigenvalues λ of the correlation matrix. The intercept is not counted.
    - `.vif`: each slope's variance, over what least squares would give it if the
      predictors were uncorrelated.
    - `.path`: the fits along a falling sequence of penalties, as from `ridge_path`.
    - `.criterion`: the rule that chose the penalty, or None if it was given.
    - `.penalty_1se`: after cross-validation, the largest penalty whose score is within
      one standard error of the best. Otherwise it is None.
    - `.tuning`: a table of the penalties tried, if a score was minimised, and otherwise
      None.
      - [penalty, df]: each penalty, and the effective degrees of freedom that it
        leaves.
      - [score]: the value of the rule's score, with any weights as given. For "cv" and
        "1se" it is the mean squared error.
      - [se]: after cross-validation, the score's standard error, from its spread over
        the folds.
    """

    penalty: float
    df: float
    vif: pd.Series
    path: PenaltyPath
    criterion: str | None
    penalty_1se: float | None
    tuning: pd.DataFrame | None


def ridge(
    formula: Any,
    data: Any = None,
    penalty: float | str = "gcv",
    *,
    target: float | None = None,
    weights: Any = None,
    intercept: bool = True,
    folds: Any = 10,
    seed: int | None = 0,
) -> RidgeFit:
    """Minimise SSE + penalty * sum slope², on centred columns of length 1.

    The intercept is not penalised, and `.coef` is on the original scale. Columns may
    outnumber rows. R's `lm.ridge` gives the same fit at lambda = n * penalty.

    - `penalty`: a number or a rule. "gcv", "press", "cp" and "bic" minimise that column
      of `ridge_path`'s scores. "cv" minimises the error over `folds`, scaling afresh in
      each, and "1se" takes the largest penalty within one standard error of that. Two
      rules, "vif" and "df", ignore the response and aim at `target`.
    - `target`: "vif" takes the least penalty that leaves no VIF above this (10 unless
      given), and "df" the one that leaves the slopes this many effective degrees of
      freedom.

    Taught in Chapter 21. Mathematics: `decompose`, `ridge_shares` and `filtered_slopes`
    in remedies/filtering.py.

    >>> rows = {"x": [-1, -1, 1, 1], "z": [-1, 1, -1, 1], "y": [0, 6, 2, 8]}
    >>> ridge("y ~ x + z", rows, penalty=1).coef.round(6).to_dict()
    {'Intercept': 4.0, 'x': 0.5, 'z': 1.5}
    >>> round(ridge("y ~ x + z", rows, "df", target=0.5).penalty, 6)
    3.0
    """
    if isinstance(penalty, str):
        require_choice("penalty", penalty, list(_RULES))
    else:
        require_not_negative("penalty", penalty)
    if target is not None:
        require_number("target", target, positive=True)
        if penalty not in ("vif", "df"):
            raise RegressionError("target goes with penalty='vif' or penalty='df'.")
    elif penalty == "df":
        raise RegressionError(
            "penalty='df' needs the degrees of freedom to leave, as in target=1."
        )
    design = build_design(formula, data, weights, intercept)
    return announced(_fit(design, penalty, float(target or 10), folds, seed))


@progress("Fitting ridge regression")
def _fit(
    design: Design, penalty: float | str, target: float, folds: Any, seed: int | None
) -> RidgeFit:
    parts, rule = spectrum(design), penalty if isinstance(penalty, str) else None
    eigenvalues, grid = parts.axes.eigenvalues, ridge_grid(parts)
    held = HeldOut(design, folds, seed) if rule in BY_FOLDS else None
    score: Callable[[Vector], Vector] | None = None
    notes: tuple[str, ...] = ()
    if rule is None:
        k = float(penalty)
    elif rule in ("vif", "df"):
        k = meeting_target(parts, rule, target)
    else:
        if rule in ("cp", "bic"):
            parts.require_residuals(rule)
        score = partial(_held_out, held) if held else partial(path_score, parts, rule)
        k, notes = least_score(parts, score, _RULES["cv" if held else rule])
    if k > 0:
        grid = np.unique(np.append(grid, k))[::-1]
    path = scored_path(parts, grid)

    tuning, one_se = None, None
    if score:
        df = path_score(parts, "df", grid)
        tuning = path.penalties.to_frame().assign(df=df, score=score(grid))
    if held and tuning is not None:
        tuning["se"] = held.errors(ridge_shares, grid)[1]
        best = tuning.iloc[int(np.argmax(grid == k))]
        one_se = float(grid[tuning["score"] <= best["score"] + best["se"]].max())
        if rule == "1se" and one_se > k:
            k, notes = one_se, ()  # they were about the least score
    scale = scale_lines(design.given_weights) if score else ()

    f = ridge_shares(eigenvalues, k)
    names = design.recipe.names[parts.data.columns]
    vif = pd.Series(filtered_inflation(parts.axes, f), names, name="vif")
    return RidgeFit(
        method="Ridge",
        _design=design,
        _coef=parts.data.original(parts.standardised(f)),
        _why_no_tests=NO_TESTS,
        penalty=k,
        df=float(f.sum()),
        vif=vif,
        path=path,
        criterion=rule,
        tuning=None if tuning is None else with_scale(tuning, scale),
        penalty_1se=one_se,
        _lines=(
            f"Penalty {k:.3g}" + (f", chosen by {_RULES[rule]}" if rule else ""),
            f"{f.sum():.2f} effective df in the slopes, largest VIF {vif.max():.2f}",
            *scale,
        ),
        _warnings=(*ridge_cautions(parts, k), *notes),
        _refit=partial(_again, penalty=penalty, target=target, folds=folds, seed=seed),
    )


def _again(design: Design, *, folds: Any, **options: Any) -> RidgeFit:
    inner = inner_folds(design, folds) if options["penalty"] in BY_FOLDS else folds
    return _fit(design, folds=inner, **options)


def _held_out(held: HeldOut, penalties: Vector) -> Vector:
    return held.errors(ridge_shares, penalties)[0]
