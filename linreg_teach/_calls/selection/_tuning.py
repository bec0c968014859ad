"""Fitting the lasso or a relative at one penalty, given or chosen from the data."""

from dataclasses import dataclass, replace
from functools import partial
from typing import Any

import numpy as np
import pandas as pd

from linreg_teach._calls.selection._paths import (
    NO_TESTS,
    NOT_CONVERGED,
    cautions,
    path_record,
    penalty_grid,
    prepared,
    unpenalised_cautions,
)
from linreg_teach._calls.selection._penalty_problem import Method, Solved
from linreg_teach._display.progress import progress
from linreg_teach._errors import (
    RegressionError,
    require_choice,
    require_not_negative,
)
from linreg_teach._model.design import Design
from linreg_teach._model.estimate import Estimate
from linreg_teach._model.folds import fold_numbers, pooled
from linreg_teach._model.parts import with_rows
from linreg_teach._model.scaled import Scaled, scaled
from linreg_teach._types import Positions, Vector
from linreg_teach.selection import scores

_SCORES = {"bic": scores.bic, "gcv": scores.gcv}


@dataclass(frozen=True)
class Plan:
    """All that a caller asked for, apart from the data."""

    name: str
    method: Method
    penalty: float | str
    folds: Any
    seed: int | None


def fit_penalised(design: Design, plan: Plan) -> Estimate:
    """Carry out the plan, without issuing its warnings."""
    data = prepared(design)
    problem = plan.method(design, data)
    grid = penalty_grid(problem.largest, data)
    if isinstance(plan.penalty, str):
        require_choice("penalty", plan.penalty, ["cv", *_SCORES])
    else:
        require_not_negative("penalty", plan.penalty)
        # SCAD and the gamma lasso depend on the way there, so all take the same one.
        grid = np.append(grid[grid > plan.penalty], float(plan.penalty))
    solved = problem.solve(grid)
    best, converged, how = len(grid) - 1, solved.converged, ""
    details: dict[str, Any] = {"criterion": None, "tuning": None, "penalty_1se": None}
    notes = []
    if isinstance(criterion := plan.penalty, str):
        table = pd.DataFrame({"penalty": grid, "size": solved.sizes})
        if criterion == "cv":
            fold = fold_numbers(design, plan.folds, plan.seed)
            table["score"], table["se"], held = _held_out(
                design, plan.method, grid, fold
            )
            plan = replace(plan, folds=int(fold.max()) + 1)
            converged &= held
            how = f", chosen by {plan.folds}-fold cross-validation"
            score, se = table["score"], table["se"]
            near = score <= score.min() + se.iloc[int(score.argmin())]
            details["penalty_1se"] = float(grid[near.argmax()])
        else:
            table["score"] = _scored(criterion, data, solved)
            how = f", chosen by {criterion.upper()}"
        best = int(table["score"].argmin())
        details |= {"criterion": criterion, "tuning": table.rename_axis("step")}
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
    details |= {"penalty": float(grid[best]), "selected": selected, "path": path}
    return Estimate(
        method=plan.name,
        _design=design,
        _coef=coef,
        _why_no_tests=NO_TESTS,
        _details=details,
        _lines=(f"penalty = {grid[best]:.4g}{how}",),
        _warnings=tuple(notes),
        _refit=partial(_refit, plan=plan),
    )


def _refit(design: Design, plan: Plan) -> Estimate:
    """On other rows, as many folds as before are dealt afresh."""
    if plan.penalty == "cv":
        plan = replace(plan, folds=min(plan.folds, len(design.y)))
    return fit_penalised(design, plan)


def _held_out(
    design: Design, method: Method, grid: Vector, fold: Positions
) -> tuple[Vector, Vector, bool]:
    """Each penalty's mean squared error, its standard error, and if all converged."""
    weights, count = design.weights, fold.max() + 1
    errors, converged = np.empty((count, len(grid))), True
    with progress("Cross-validating") as report:
        for number in range(count):
            report(f"fold {number + 1} of {count}")
            out = fold == number
            rest = with_rows(design, ~out)
            try:
                data = scaled(rest)
            except RegressionError as error:
                raise RegressionError(
                    f"Fold {number + 1} cannot be left out. {error} Choose the penalty "
                    "by 'bic' or 'gcv', or give a number."
                ) from error
            solved = method(rest, data).solve(grid)
            misses = design.y[out] - data.original(solved.slopes) @ design.X[out].T
            errors[number] = np.average(misses**2, axis=1, weights=weights[out])
            converged &= solved.converged
    return *pooled(errors, np.bincount(fold, weights)), converged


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
