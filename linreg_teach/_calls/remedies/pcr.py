"""`pcr`: principal components regression."""

from dataclasses import dataclass
from functools import partial
from typing import Any

import numpy as np
import pandas as pd

from linreg_teach._calls.remedies._ridge_and_pcr import HeldOut, inner_folds, spectrum
from linreg_teach._calls.selection._tuning import BY_FOLDS
from linreg_teach._display.progress import progress
from linreg_teach._errors import (
    RegressionError,
    counted,
    require_choice,
    require_count,
    require_probability,
)
from linreg_teach._model.design import Design, build_design
from linreg_teach._model.estimate import Estimate
from linreg_teach._model.fitted_model import announced
from linreg_teach._model.score_scale import scale_lines, with_scale
from linreg_teach.remedies.filtering import component_shares, filtered_inflation

_RULES = {
    "cv": "cross-validation",
    "1se": "cross-validation, within 1 standard error",
    "cp": "Cp",
    "variance": "their share of variance",
}
_NO_TESTS = (
    "Its slopes are biased by whatever lies along the components left out, so the "
    "usual standard errors and tests do not apply. Test with lm."
)


@dataclass(frozen=True, eq=False, repr=False, kw_only=True)
class ComponentsFit(Estimate):
    """The `Estimate` that `pcr` returns.

    - `.components`: how many were kept.
    - `.vif`: each slope's variance, over what least squares would give it if the
      predictors were uncorrelated.
    - `.eigenvectors`: a row for each component, of the weights that it gives the scaled
      predictors. Its largest entry is positive.
    - `.explained`: a table with a row for each component, kept or not.
      - [eigenvalue]: its eigenvalue of the predictors' correlation matrix.
      - [variance]: the share of the predictors' variance in the components up to this
        one.
      - [r2]: the share of the response's variation that those components explain.
    - `.criterion`: the rule that chose how many, or None if that was given.
    - `.components_1se`: after cross-validation, the fewest whose score is within one
      standard error of the best. Otherwise it is None.
    - `.tuning`: a table of the choices tried, if a score chose, and otherwise None.
      - [components]: how many are kept, from 0.
      - [score]: the cross-validated mean squared error, with any weights as given, or
        Cp. The least is chosen, except by "1se".
      - [se]: after cross-validation, the score's standard error, from its spread over
        the folds.
    """

    components: int
    vif: pd.Series
    eigenvectors: pd.DataFrame
    explained: pd.DataFrame
    criterion: str | None
    components_1se: int | None
    tuning: pd.DataFrame | None


def pcr(
    formula: Any,
    data: Any = None,
    components: int | str = "cv",
    *,
    target: float | None = None,
    weights: Any = None,
    intercept: bool = True,
    folds: Any = 10,
    seed: int | None = 0,
) -> ComponentsFit:
    """Least squares on the leading principal components of the scaled predictors.

    `.coef` has a slope for every predictor, on the original scale. Columns may
    outnumber rows. R's `pls::pcr` gives the same fit with `scale = TRUE`.

    - `components`: how many to keep, or a rule. "cv" minimises the error over `folds`,
      finding the components afresh in each, and "1se" takes the fewest within one
      standard error of that. "cp" minimises Mallows's statistic. "variance" ignores the
      response, and takes the fewest that reach `target`.
    - `target`: for "variance", the share of the predictors' variance to hold: 0.95
      unless given.

    Taught in Chapter 21. Mathematics: `decompose`, `component_shares` and
    `filtered_slopes` in remedies/filtering.py.

    >>> rows = {"x": [-3, -1, 1, 3], "z": [-1, -3, 3, 1], "y": [0, 4, 6, 10]}
    >>> pcr("y ~ x + z", rows, components=1).coef.round(6).to_dict()
    {'Intercept': 5.0, 'x': 0.75, 'z': 0.75}
    """
    if isinstance(components, str):
        require_choice("components", components, list(_RULES))
    elif isinstance(components, float) and 0 < components < 1:
        raise RegressionError(
            "components is a count. To keep a share of the variance, use "
            f"components='variance' with target={components:g}."
        )
    else:
        require_count("components", components, least=0)
    if target is not None:
        require_probability("target", target)
        if components != "variance":
            raise RegressionError("target goes with components='variance'.")
    design = build_design(formula, data, weights, intercept)
    return announced(_fit(design, components, float(target or 0.95), folds, seed))


@progress("Fitting the components")
def _fit(
    design: Design, components: int | str, target: float, folds: Any, seed: int | None
) -> ComponentsFit:
    parts, rule = spectrum(design), components if isinstance(components, str) else None
    Q, eigenvalues, V = parts.axes
    y, notes = parts.data.y, list(parts.cautions)
    variance = np.cumsum(eigenvalues) / eigenvalues.sum()
    r2 = np.cumsum((y @ Q) ** 2) / (y @ y)

    tuning, one_se = None, None
    if rule in BY_FOLDS:
        held = HeldOut(design, folds, seed)
        counts = np.arange(min(held.rank, parts.rank) + 1)
        score, se = held.errors(component_shares, counts)
        tuning = pd.DataFrame({"components": counts, "score": score, "se": se})
        m = int(score.argmin())
        one_se = int(np.argmax(score <= score[m] + se[m]))
        m = one_se if rule == "1se" else m
    elif rule == "cp":
        parts.require_residuals(rule)
        counts = np.arange(parts.rank + 1)
        score = parts.cp(component_shares(eigenvalues, counts))
        tuning = pd.DataFrame({"components": counts, "score": score})
        m = int(score.argmin())
    elif rule == "variance":
        m = int(np.argmax(variance >= target - 1e-12)) + 1
    elif (m := int(components)) > parts.rank:
        raise RegressionError(
            f"components is {m}, but these predictors have only "
            f"{counted(parts.rank, 'component')} on {parts.n} rows. Ask for fewer."
        )
    if 0 < m < parts.rank and eigenvalues[m] > (1 - 1e-8) * eigenvalues[m - 1]:
        notes.append(
            f"Components {m} and {m + 1} have the same eigenvalue, so which is kept is "
            "arbitrary. Keep both or neither."
        )

    f = component_shares(eigenvalues, m)
    names = design.recipe.names[parts.data.columns]
    index = pd.RangeIndex(1, parts.rank + 1, name="component")
    signs = np.sign(V[abs(V).round(10).argmax(axis=0), np.arange(parts.rank)])
    explained = {"eigenvalue": eigenvalues, "variance": variance, "r2": r2}
    scale = scale_lines(design.given_weights) if rule in BY_FOLDS else ()
    return ComponentsFit(
        method="Principal components regression",
        _design=design,
        _coef=parts.data.original(parts.standardised(f)),
        _why_no_tests=_NO_TESTS,
        components=m,
        vif=pd.Series(filtered_inflation(parts.axes, f), names, name="vif"),
        eigenvectors=pd.DataFrame((V * signs).T, index, names),
        explained=pd.DataFrame(explained, index),
        criterion=rule,
        tuning=None if tuning is None else with_scale(tuning, scale),
        components_1se=one_se,
        _lines=(
            f"{m} of {counted(parts.rank, 'component')}"
            + (f", chosen by {_RULES[rule]}" if rule else ""),
            f"Accounting for {variance[m - 1] if m else 0:.1%} of the predictors and "
            f"{r2[m - 1] if m else 0:.1%} of the response",
            *scale,
        ),
        _warnings=tuple(notes),
        _refit=partial(
            _again, components=components, target=target, folds=folds, seed=seed
        ),
    )


def _again(design: Design, *, folds: Any, **options: Any) -> ComponentsFit:
    inner = inner_folds(design, folds) if options["components"] in BY_FOLDS else folds
    return _fit(design, folds=inner, **options)
