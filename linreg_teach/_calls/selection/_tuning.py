"""Fitting the lasso or a relative at one penalty, given or chosen from the data."""

from dataclasses import dataclass, replace
from functools import partial
from typing import Any

import numpy as np
import pandas as pd

from linreg_teach._calls.selection._paths import (
    NO_TESTS,
    NOT_CONVERGED,
    PenaltyPath,
    cautions,
    path_record,
    penalty_grid,
    prepared,
    unpenalised_cautions,
)
from linreg_teach._calls.selection._penalty_problem import Method, Solved
from linreg_teach._display.progress import progress
from linreg_teach._errors import (
    require_choice,
    require_not_negative,
)
from linreg_teach._model.design import Design
from linreg_teach._model.estimate import Estimate
from linreg_teach._model.folds import fold_numbers, hold_out
from linreg_teach._model.scaled import Scaled, scaled
from linreg_teach._model.score_scale import scale_lines, with_scale
from linreg_teach._types import Positions, Vector
from linreg_teach.selection import scores
from linreg_teach.selection.validation import pool_folds

BY_FOLDS = ("cv", "1se")  # the rules that cross-validate
_SCORES = {"bic": scores.bic, "gcv": scores.gcv}


@dataclass(frozen=True, eq=False, repr=False, kw_only=True)
class SparseFit(Estimate):
    """The `Estimate` that `lasso`, `scad`, `group_lasso` and `gamma_lasso` return.

    - `.penalty`: the penalty used, whether given or chosen.
    - `.selected`: the names of the terms that have a slope other than zero.
    - `.path`: the fits along a falling sequence of penalties, as from `lasso_path`.
    - `.criterion`: the rule that chose the penalty, or None if it was given.
    - `.penalty_1se`: after cross-validation, the largest penalty whose score is within
      one standard error of the best. Otherwise it is None.
    - `.tuning`: a table of the penalties tried, or None if one was given.
      - [penalty]: the penalty tried, from the largest down.
      - [size]: how many slopes it leaves other than zero.
      - [score]: the cross-validated mean squared error, BIC or GCV, with any weights
        rescaled to mean 1. The least is chosen, except by "1se".
      - [se]: after cross-validation, the score's standard error, from its spread over
        the folds.
    """

    penalty: float
    selected: tuple[str, ...]
    path: PenaltyPath
    criterion: str | None = None
    penalty_1se: float | None = None
    tuning: pd.DataFrame | None = None


@dataclass(frozen=True)
class Plan:
    """All that a caller asked for, apart from the data."""

    name: str
    method: Method
    penalty: float | str
    folds: Any
    seed: int | None


@progress("Fitting")
def fit_penalised(design: Design, plan: Plan) -> SparseFit:
    """Carry out the plan, without issuing its warnings."""
    data = prepared(design)
    problem = plan.method(design, data)
    grid = penalty_grid(problem.largest, data)
    if isinstance(plan.penalty, str):
        require_choice("penalty", plan.penalty, ["cv", *_SCORES, "1se"])
    else:
        require_not_negative("penalty", plan.penalty)
        # SCAD and the gamma lasso depend on the way there, so all take the same one.
        grid = np.append(grid[grid > plan.penalty], float(plan.penalty))
    solved = problem.solve(grid)
    best, converged, how = len(grid) - 1, solved.converged, ""
    choice: dict[str, Any] = {}
    notes = []
    scale: tuple[str, ...] = ()
    if isinstance(criterion := plan.penalty, str):
        table = pd.DataFrame({"penalty": grid, "size": solved.sizes})
        if criterion in BY_FOLDS:
            fold = fold_numbers(design, plan.folds, plan.seed)
            table["score"], table["se"], held = _held_out(
                design, plan.method, grid, fold
            )
            plan = replace(plan, folds=int(fold.max()) + 1)
            converged &= held
            how = f", chosen by {plan.folds}-fold cross-validation"
            score, se = table["score"], table["se"]
            near = score <= score.min() + se.iloc[int(score.argmin())]
            choice["penalty_1se"] = float(grid[near.argmax()])
        else:
            table["score"] = _scored(criterion, data, solved)
            how = f", chosen by {criterion.upper()}"
        best = int(table["score"].argmin())
        if criterion == "1se":
            best, how = int(near.argmax()), f"{how}, within 1 standard error"
        scale = scale_lines(design.given_weights, rescaled=True)
        tuning = with_scale(table.rename_axis("step"), scale)
        choice |= {"criterion": criterion, "tuning": tuning}
        if _can_fit_every_row(data) and best == table["score"].last_valid_index():
            notes.append(
                "The chosen penalty is the smallest that was scored, so the score may "
                "have no minimum in that range. Look at .tuning before trusting it."
            )
    slopes = solved.slopes[best]
    coef = data.original(slopes)
    notes += unpenalised_cautions(data, grid[best])
    notes += cautions(design, data, slopes[None], converged)
    used, terms = set(design.recipe.names[coef != 0]), design.recipe.terms
    selected = tuple(term for term in terms if used.intersection(terms[term]))
    failed = (NOT_CONVERGED,) * (not solved.converged)
    path = path_record(f"{plan.name} path", design, data, grid, solved.slopes, failed)
    return SparseFit(
        method=plan.name,
        _design=design,
        _coef=coef,
        _why_no_tests=NO_TESTS,
        penalty=float(grid[best]),
        selected=selected,
        path=path,
        **choice,
        _lines=(f"penalty = {grid[best]:.4g}{how}", *scale),
        _warnings=tuple(notes),
        _refit=partial(_refit, plan=plan),
    )


def _refit(design: Design, plan: Plan) -> SparseFit:
    """On other rows, as many folds as before are dealt afresh."""
    if plan.penalty in BY_FOLDS:
        plan = replace(plan, folds=min(plan.folds, len(design.y)))
    return fit_penalised(design, plan)


def _held_out(
    design: Design, method: Method, grid: Vector, fold: Positions
) -> tuple[Vector, Vector, bool]:
    """Each penalty's mean squared error, its standard error, and if all converged."""

    def errors_of(train: Design, test: Design) -> tuple[Vector, bool]:
        data = scaled(train)
        solved = method(train, data).solve(grid)
        misses = test.y - data.original(solved.slopes) @ test.X.T
        return np.average(misses**2, axis=1, weights=test.weights), solved.converged

    advice = "Choose the penalty by 'bic' or 'gcv', or give a number."
    errors, converged = zip(*hold_out(design, fold, errors_of, advice), strict=True)
    sizes = np.bincount(fold, design.weights)
    return *pool_folds(np.array(errors), sizes), all(converged)


def _scored(criterion: str, data: Scaled, solved: Solved) -> Vector:
    n, p = len(data.y), solved.sizes + data.intercept
    sse = np.array([np.sum((data.y - data.Z @ b) ** 2) for b in solved.slopes])
    with np.errstate(divide="ignore", invalid="ignore"):
        score = _SCORES[criterion](sse, n, p)
    # As SSE nears zero it outweighs any charge, so the largest fits are not scored.
    too_large = _can_fit_every_row(data) & (np.maximum.accumulate(p) > n / 2)
    return np.where(too_large, np.nan, score)


def _can_fit_every_row(data: Scaled) -> bool:
    return data.Z.shape[1] + data.intercept >= len(data.y)
